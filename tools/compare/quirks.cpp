#include "tools/compare/quirks.hpp"

#include <algorithm>

namespace esokit::compare {
namespace {

QuirkSet all_but(const Quirk& left_out, std::span<const Quirk> quirks) {
    QuirkSet set;
    for (const Quirk& quirk : quirks)
        if (&quirk != &left_out) set.names.emplace_back(quirk.name);
    return set;
}

} // namespace

QuirkSet only(const Quirk& quirk) {
    return {false, {std::string(quirk.name)}};
}

std::vector<const Quirk*> quirks_that_matter(std::span<const Quirk> quirks, const ResultsDiffer& differ) {
    const QuirkSet none, all{true};
    std::vector<const Quirk*> found;
    if (quirks.empty()) return found;
    for (const Quirk& quirk : quirks)
        if (differ(none, only(quirk))) found.push_back(&quirk);
    if (found.size() <= 1 && !differ(found.empty() ? none : only(*found.front()), all)) return found;

    // Some quirks matter only beside others. Those are found by leaving each out of the whole set.
    for (const Quirk& quirk : quirks)
        if (std::ranges::find(found, &quirk) == found.end() && differ(all, all_but(quirk, quirks)))
            found.push_back(&quirk);
    std::ranges::sort(found);
    return found;
}

} // namespace esokit::compare
