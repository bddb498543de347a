#include "driver/compare/agreement.hpp"

#include "driver/suite/judge.hpp"

#include <algorithm>

namespace esokit::compare {
namespace {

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
