#include "driver/compare/agreement.hpp"

#include "common/format.hpp"
#include "common/text.hpp"
#include "driver/suite/diff.hpp"
#include "driver/suite/judge.hpp"

#include <algorithm>

namespace esokit::compare {
namespace {

constexpr std::size_t characters_before = 30;
constexpr std::size_t characters_after = 40;

std::string visible_lead(std::string_view lead) {
    const std::size_t count = count_characters(lead);
    for (std::size_t left = count; left > characters_before; --left) lead.remove_prefix(decode_utf8(lead).size);
    return formatted("{}{}", count > characters_before ? "..." : "", suite::spelled_out(lead));
}

// The newline is shown too, since it is often all that differs.
std::string visible_rest(std::string_view rest) {
    std::size_t size = 0;
    for (std::size_t count = 0; count < characters_after; ++count) {
        if (size == rest.size()) return suite::spelled_out(rest) + "<end of output>";
        if (rest[size] == '\n') return suite::spelled_out(rest.substr(0, size + 1));
        size += decode_utf8(rest.substr(size)).size;
    }
    return suite::spelled_out(rest.substr(0, size)) + "...";
}

// Another implementation need not number its failures as esokit does.
bool endings_agree(const Run& left, const Run& right) {
    if (left.has_finished() != right.has_finished()) return false;
    if (!left.has_finished()) return true;
    const Run& ours = left.is_foreign() ? right : left;
    const Run& other = left.is_foreign() ? left : right;
    return suite::accepts_status({suite::Ending::Kind::Exit, ours.trial.status}, other.trial.status,
                                 other.is_foreign() ? suite::Subject::Foreign : suite::Subject::Esokit);
}

} // namespace

std::optional<Difference> first_difference(std::string_view left, std::string_view right) {
    if (left == right) return {};
    const std::size_t offset = suite::common_prefix_size(left, right);
    const std::string_view common = left.substr(0, offset);
    const std::string_view lead = common.substr(common.rfind('\n') + 1);
    const std::string shown = visible_lead(lead);
    return Difference{offset,
                      static_cast<std::size_t>(std::ranges::count(common, '\n')) + 1,
                      count_characters(lead) + 1,
                      shown + visible_rest(left.substr(offset)),
                      shown + visible_rest(right.substr(offset)),
                      count_characters(shown)};
}

Comparison compare_runs(const Run& left, const Run& right) {
    std::string left_output = left.output.contents();
    std::string right_output = right.output.contents();
    // What a stopped run had yet to print is not a difference.
    if (left.trial.was_stopped()) right_output.resize(std::min(left_output.size(), right_output.size()));
    if (right.trial.was_stopped()) left_output.resize(std::min(left_output.size(), right_output.size()));

    Comparison comparison{Agreement::Same, first_difference(left_output, right_output), !endings_agree(left, right)};
    if (!left.has_finished()) comparison.agreement = Agreement::Unknown;
    if (comparison.difference || comparison.endings_differ) comparison.agreement = Agreement::Different;
    return comparison;
}

} // namespace esokit::compare
