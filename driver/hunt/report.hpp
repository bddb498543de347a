#pragma once

#include "driver/hunt/findings_folder.hpp"

#include <optional>
#include <string>

namespace esokit::hunt {

// What a hunt or a shrink came to.
struct HuntResult {
    const Reference& reference;
    const Hunter& hunter;
    const FindingsFolder& folder;
    std::string against;
    std::string library_form;
    std::optional<std::uint64_t> seed; // A shrink has none.
    double seconds;
    bool was_interrupted;
};

// One sentence, such as "The output differs."
std::string headline(const Finding& finding, const Reference& reference);

std::string text_report(const HuntResult& result);
std::string json_report(const HuntResult& result);

} // namespace esokit::hunt
