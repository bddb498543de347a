#include "tools/compare/agreement.hpp"

namespace esokit::compare {
namespace {

bool is_whole(const Result& result) {
    return result.end == Result::End::Exited || result.end == Result::End::Failed;
}

bool end_alike(const Result& left, const Result& right) {
    const Result& ours = left.is_foreign ? right : left;
    const Result& other = left.is_foreign ? left : right;
    if (other.is_foreign && is_whole(other) && (is_whole(ours) || ours.status == limit_status))
        return foreign_status_fits(ours.status, other.status);
    return is_whole(left) == is_whole(right) && (!is_whole(left) || left.status == right.status);
}

// What a stopped run had yet to print is no difference.
std::string_view comparable_output(const Result& result, const Result& other) {
    return other.end == Result::End::Stopped ? result.output.substr(0, other.output.size()) : result.output;
}

} // namespace

Comparison compare_results(const Result& left, const Result& right) {
    Comparison comparison;
    comparison.difference = first_difference(comparable_output(left, right), comparable_output(right, left));
    comparison.endings_differ = !end_alike(left, right);
    if (comparison.difference || comparison.endings_differ)
        comparison.agreement = Agreement::Different;
    else if (!is_whole(left) || !is_whole(right))
        comparison.agreement = Agreement::Unknown;
    else if (left.end == Result::End::Failed || right.end == Result::End::Failed)
        comparison.agreement = Agreement::Failed;
    return comparison;
}

const char* name_of(Agreement agreement) {
    switch (agreement) {
    case Agreement::Same: return "same";
    case Agreement::Failed: return "failed";
    case Agreement::Unknown: return "unknown";
    case Agreement::Different: break;
    }
    return "different";
}

} // namespace esokit::compare
