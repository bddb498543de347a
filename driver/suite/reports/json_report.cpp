#include "driver/suite/reports/report.hpp"

#include "tools/json.hpp"

namespace esokit::suite {
namespace {

const char* name_of(Verdict verdict) {
    switch (verdict) {
    case Verdict::Updated: return "updated";
    case Verdict::Failed: return "failed";
    case Verdict::FailedAsExpected: return "failed-as-expected";
    case Verdict::Skipped: return "skipped";
    case Verdict::Passed: break;
    }
    return "passed";
}

Json json_of(const ReportedCase& reported) {
    const auto& [job, result, repeat_command, run_command] = reported;
    Json entry = Json::object();
    entry.set("name", job.name).set("file", job.file->path).set("line", job.test->first_line);
    entry.set("program", job.program).set("result", name_of(result.verdict));
    if (result.verdict == Verdict::Skipped) return entry.set("message", result.skip_reason);

    entry.set("end", result.trial.end_name()).set("status", result.trial.was_stopped() ? Json() : result.trial.status);
    entry.set("seconds", result.trial.seconds);
    if (result.verdict == Verdict::Passed) return entry.set("relaxed", result.judgement.is_relaxed);

    entry.set("message", reported.message()).set("diff", result.judgement.diff);
    if (result.verdict == Verdict::Updated)
        return entry.set("now_expects_failure", result.now_expects_failure(*job.test));

    entry.set("expected", job.test->expected_output()).set("stdout", result.trial.output);
    return entry.set("stderr", result.trial.errors).set("run", run_command).set("repeat", repeat_command);
}

// Nothing is written until the end, so an interrupted run leaves no half of a document.
class JsonReport final : public Report {
public:
    std::string add(const ReportedCase& reported) override {
        cases_.add(json_of(reported));
        return {};
    }

    std::string end(const Tally& tally) override {
        Json document = Json::object();
        document.set("passed", tally.passed).set("failed", tally.failed).set("skipped", tally.skipped);
        document.set("updated", tally.updated).set("relaxed", tally.relaxed).set("seconds", tally.seconds);
        Json sections = Json::array();
        for (const auto& [name, score] : tally.sections)
            sections.add(Json::object()
                             .set("name", name)
                             .set("passed", score.passed)
                             .set("run", score.run)
                             .set("skipped", score.skipped));
        document.set("failed_as_expected", tally.failed_as_expected).set("sections", sections);
        return document.set("cases", cases_).text() + "\n";
    }

private:
    Json cases_ = Json::array();
};

} // namespace

std::unique_ptr<Report> make_json_report() {
    return std::make_unique<JsonReport>();
}

} // namespace esokit::suite
