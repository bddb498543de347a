#pragma once

#include <algorithm>
#include <string>
#include <string_view>
#include <vector>

namespace esokit {

// One way in which an original interpreter departs from its language's document.
struct Quirk {
    std::string_view name;
    std::string_view summary;
};

struct QuirkSet {
    bool all = false; // The `original` dialect.
    std::vector<std::string> names = {};

    bool has(const Quirk& quirk) const { return all || std::ranges::find(names, quirk.name) != names.end(); }
};

} // namespace esokit
