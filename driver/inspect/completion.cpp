#include "driver/inspect/completion.hpp"

#include "common/text.hpp"

#include <algorithm>

namespace esokit::inspect {
namespace {

Completion complete_prefix(std::string_view prefix, const std::vector<std::string>& names) {
    Completion completion;
    for (const std::string& name : names)
        if (name.starts_with(prefix)) completion.matches.push_back(name);
    if (completion.matches.empty()) return completion;

    const std::string& first = completion.matches.front();
    std::size_t shared = std::ranges::mismatch(first, completion.matches.back()).in1 - first.begin();
    while (shared > prefix.size() && is_continuation_byte(first[shared])) --shared;
    completion.addition = first.substr(prefix.size(), shared - prefix.size());
    return completion;
}

} // namespace

Completion complete(std::string_view line, std::vector<std::string> names) {
    constexpr std::string_view separators = "[]{}()$&,;.\"'=";
    std::ranges::sort(names);
    names.erase(std::unique(names.begin(), names.end()), names.end());

    std::string_view word = line.substr(line.find_last_of(" \t") + 1);
    for (;;) {
        Completion completion = complete_prefix(word, names);
        const std::size_t separator = word.find_first_of(separators);
        if (!completion.matches.empty() || separator == std::string_view::npos) return completion;
        word.remove_prefix(separator + 1);
    }
}

} // namespace esokit::inspect
