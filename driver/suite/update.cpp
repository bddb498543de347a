#include "driver/suite/update.hpp"

#include "common/error.hpp"
#include "driver/suite/files/rewrite.hpp"

#include <algorithm>

namespace esokit::suite {
namespace {

bool has_failed(const CaseResult& result) {
    return result.verdict == Verdict::Failed;
}

void refuse_update(CaseResult& result, std::string_view reason) {
    result.verdict = Verdict::Failed;
    result.judgement.faults.push_back(formatted("not updated: {}", reason));
}

// `results` are those of one case, on each program that shares it.
void update_case(TestFileRewriter& rewriter, const TestCase& test, std::span<CaseResult> results, Subject subject) {
    if (std::ranges::none_of(results, has_failed)) return;
    const Trial& first = results.front().trial;
    const bool agree = std::ranges::all_of(results, [&](const CaseResult& result) {
        const Trial& trial = result.trial;
        return has_failed(result) && trial.end == first.end && trial.status == first.status &&
               trial.output == first.output && (test.error_parts.empty() || trial.errors == first.errors);
    });
    const auto refusal = agree ? rewriter.record(test, first, subject) : "the programs that share this case disagree";
    for (CaseResult& result : results) {
        if (!refusal)
            result.verdict = Verdict::Updated;
        else if (has_failed(result))
            refuse_update(result, *refusal);
    }
}

} // namespace

void update_file(std::span<const Job> jobs, std::span<CaseResult> results, Subject subject) {
    if (std::ranges::none_of(results, has_failed)) return;
    const TestFile& file = *jobs.front().file;
    TestFileRewriter rewriter(file.bytes);
    for (std::size_t first = 0, last = 0; first < jobs.size(); first = last) {
        while (last < jobs.size() && jobs[last].test == jobs[first].test) ++last;
        update_case(rewriter, *jobs[first].test, results.subspan(first, last - first), subject);
    }

    try {
        const std::string bytes = rewriter.bytes();
        if (bytes.size() > max_source_bytes) throw runtime_error("the file would be too large to read again");
        if (bytes != file.bytes) replace_file(file.path, file.bytes, bytes);
    } catch (const Error& error) {
        for (CaseResult& result : results)
            if (result.verdict == Verdict::Updated) refuse_update(result, error.what());
    }
}

} // namespace esokit::suite
