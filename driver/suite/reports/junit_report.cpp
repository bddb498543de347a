#include "driver/suite/reports/report.hpp"

#include "common/format.hpp"
#include "driver/suite/reports/markup.hpp"

namespace esokit::suite {
namespace {

std::string count_attributes(const Tally& tally) {
    const std::size_t skipped = tally.skipped + tally.failed_as_expected;
    return formatted(R"(tests="{}" failures="{}" errors="0" skipped="{}" time="{:.3f}")",
                     tally.passed + tally.failed + skipped, tally.failed, skipped, tally.seconds);
}

// The counts stand before the cases, so nothing is written until the end.
class JunitReport final : public Report {
public:
    std::string add(const ReportedCase& reported) override {
        const Job& job = reported.job;
        const std::string path = markup_escaped(job.file->path);
        cases_ += formatted(R"(    <testcase name="{}" classname="{}" file="{}" line="{}" time="{:.3f}")",
                            markup_escaped(job.name), path, path, job.test->first_line, reported.result.trial.seconds);
        if (reported.result.verdict == Verdict::Failed)
            cases_ += formatted(">\n      <failure message=\"{}\">{}</failure>\n    </testcase>\n",
                                markup_escaped(reported.message()), markup_escaped(reported.details()));
        else if (reported.result.verdict == Verdict::Skipped || reported.result.verdict == Verdict::FailedAsExpected)
            cases_ += formatted(">\n      <skipped message=\"{}\"/>\n    </testcase>\n",
                                markup_escaped(reported.result.verdict == Verdict::Skipped
                                                   ? reported.result.skip_reason
                                                   : "expected failure: " + reported.message()));
        else
            cases_ += "/>\n";
        return {};
    }

    std::string end(const Tally& tally) override {
        return formatted("<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n"
                         "<testsuites {0}>\n  <testsuite name=\"esokit\" {0}>\n{1}  </testsuite>\n</testsuites>\n",
                         count_attributes(tally), cases_);
    }

private:
    std::string cases_;
};

} // namespace

std::unique_ptr<Report> make_junit_report() {
    return std::make_unique<JunitReport>();
}

} // namespace esokit::suite
