#include "driver/suite/reports/report.hpp"

#include "common/format.hpp"
#include "common/text.hpp"

namespace esokit::suite {
namespace {

// XML has no way at all to write most control characters, so those are spelled out as in a diff.
std::string xml_escaped(std::string_view text) {
    std::string result;
    while (!text.empty()) {
        const auto [code, size] = decode_utf8(text);
        if (code == '&' || code == '<' || code == '>' || code == '"')
            result += formatted("&#{};", static_cast<unsigned>(code));
        else if (code == 0xFFFE || code == 0xFFFF)
            result += formatted("\\u{:x}", static_cast<unsigned>(code));
        else if ((code < ' ' && code != '\n') || is_surrogate(code))
            result += visible(text.substr(0, size));
        else
            result += text.substr(0, size);
        text.remove_prefix(size);
    }
    return result;
}

std::string count_attributes(const Tally& tally) {
    return formatted(R"(tests="{}" failures="{}" errors="0" skipped="{}" time="{:.3f}")",
                     tally.passed + tally.failed + tally.skipped, tally.failed, tally.skipped, tally.seconds);
}

// The counts stand before the cases, so nothing is written until the end.
class JunitReport final : public Report {
public:
    std::string add(const ReportedCase& reported) override {
        const Job& job = reported.job;
        const std::string path = xml_escaped(job.file->path);
        cases_ += formatted(R"(    <testcase name="{}" classname="{}" file="{}" line="{}" time="{:.3f}")",
                            xml_escaped(job.name), path, path, job.test->first_line, reported.result.trial.seconds);
        if (reported.result.verdict == Verdict::Failed)
            cases_ += formatted(">\n      <failure message=\"{}\">{}</failure>\n    </testcase>\n",
                                xml_escaped(reported.message()), xml_escaped(reported.details()));
        else if (reported.result.verdict == Verdict::Skipped)
            cases_ += formatted(">\n      <skipped message=\"{}\"/>\n    </testcase>\n",
                                xml_escaped(reported.result.skip_reason));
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
