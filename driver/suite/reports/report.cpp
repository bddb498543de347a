#include "driver/suite/reports/report.hpp"

#include "common/format.hpp"
#include "common/text.hpp"
#include "driver/suite/files/rewrite.hpp"
#include "tools/suite/lines.hpp"

namespace esokit::suite {
namespace {

constexpr std::size_t most_error_lines = 12;
constexpr std::size_t most_error_columns = 300;
constexpr std::size_t most_run_command_bytes = 1000;

enum class Paint { Red = 31, Green = 32, Yellow = 33 };

std::string painted(std::string_view text, Paint paint, bool colour) {
    return colour ? formatted("\x1b[{}m{}\x1b[0m", static_cast<int>(paint), text) : std::string(text);
}

std::string indented(std::string_view text, std::string_view margin) {
    std::string result;
    for (const std::string_view line : lines_of(text)) result.append(margin).append(line);
    return result;
}

std::string diff_section(std::string_view diff, bool colour) {
    if (diff.empty()) return {};
    std::string text =
        formatted("{}, {}:\n", painted("-expected", Paint::Red, colour), painted("+actual", Paint::Green, colour));
    for (const std::string_view row : lines_of(diff))
        text += formatted("  {}\n", painted(without_newline(row), row[0] == '-' ? Paint::Red : Paint::Green,
                                            colour && row[0] != ' '));
    return text;
}

std::string errors_section(std::string_view errors) {
    if (errors.empty()) return {};
    std::string text = "standard error:\n";
    for (std::size_t count = 0; count < most_error_lines && !errors.empty(); ++count) {
        const std::string_view line = errors.substr(0, errors.find('\n'));
        text += formatted("  {}\n", abbreviated(line, most_error_columns));
        errors.remove_prefix(std::min(line.size() + 1, errors.size()));
    }
    return errors.empty() ? text : text + "  ...\n";
}

std::string score_table(const std::map<std::string, Score>& sections, bool colour) {
    if (sections.size() < 2) return {};
    std::size_t digits = 1;
    for (const auto& [name, score] : sections) digits = std::max(digits, std::to_string(score.run).size());
    std::string text;
    for (const auto& [name, score] : sections) {
        const std::string ratio = formatted("{:>{}} of {:<{}}", score.passed, digits, score.run, digits);
        text += formatted("{}  {}{}\n", painted(ratio, score.passed == score.run ? Paint::Green : Paint::Red, colour),
                          visible(name), score.skipped == 0 ? "" : formatted(" ({} skipped)", score.skipped));
    }
    return text + "\n";
}

class TextReport final : public Report {
public:
    TextReport(bool colour, bool verbose) : colour_(colour), verbose_(verbose) {}

    std::string add(const ReportedCase& reported) override {
        const std::string name = visible(reported.job.name);
        switch (reported.result.verdict) {
        case Verdict::Failed:
            return formatted("{} {}\n{}\n", painted("FAIL", Paint::Red, colour_), name,
                             indented(reported.details(colour_), "  "));
        case Verdict::Updated:
            return formatted("{} {}: {}\n", painted("updated", Paint::Yellow, colour_), visible(reported.job.place()),
                             reported.message());
        case Verdict::FailedAsExpected:
            if (!verbose_) return {};
            return formatted("{} {}: {}\n", painted("expected", Paint::Yellow, colour_), name, reported.message());
        case Verdict::Skipped:
            if (!verbose_) return {};
            return formatted("{} {}: {}\n", painted("skip", Paint::Yellow, colour_), name, reported.result.skip_reason);
        case Verdict::Passed: break;
        }
        return verbose_ ? formatted("{} {}\n", painted("pass", Paint::Green, colour_), name) : "";
    }

    std::string end(const Tally& tally) override { return score_table(tally.sections, colour_) + tally.summary(); }

private:
    bool colour_;
    bool verbose_;
};

// Version 13 of the Test Anything Protocol, with the details as comments, which every consumer passes through.
class TapReport final : public Report {
public:
    std::string begin(std::size_t count) override { return formatted("TAP version 13\n1..{}\n", count); }

    std::string add(const ReportedCase& reported) override {
        const Verdict verdict = reported.result.verdict;
        std::string text = formatted("{} {} - ", is_failure(verdict) ? "not ok" : "ok", ++number_);
        // An unescaped `# TODO` in a file's name would excuse its failure.
        for (const char byte : visible(reported.job.name)) {
            if (byte == '#' || byte == '\\') text += '\\';
            text += byte;
        }
        if (verdict == Verdict::Skipped) text += " # SKIP " + reported.result.skip_reason;
        if (verdict == Verdict::FailedAsExpected) text += " # TODO expected failure";
        text += '\n';
        return verdict == Verdict::Failed ? text + indented(reported.details(), "# ") : text;
    }

    std::string end(const Tally& tally) override { return indented(tally.summary(), "# "); }

private:
    std::size_t number_ = 0;
};

} // namespace

void Tally::add(const Job& job, const CaseResult& result) {
    const bool has_passed = result.verdict == Verdict::Passed || result.verdict == Verdict::Updated;
    Score& score = sections[job.section()];
    score.passed += has_passed;
    ++(result.verdict == Verdict::Skipped ? score.skipped : score.run);

    passed += has_passed;
    failed_as_expected += result.verdict == Verdict::FailedAsExpected;
    failed += result.verdict == Verdict::Failed;
    skipped += result.verdict == Verdict::Skipped;
    updated += result.verdict == Verdict::Updated;
    relaxed += result.verdict == Verdict::Passed && result.judgement.is_relaxed;
    if (result.verdict == Verdict::Skipped) ++skip_reasons[result.skip_reason];
    if (!result.now_expects_failure(*job.test)) return;
    const std::string_view message = first_message(result.trial.main_message());
    new_failures.push_back(
        formatted("{} expected success, and now expects a failure: {}", visible(job.place()),
                  message.empty() ? formatted("status {}", result.trial.status) : abbreviated(message, 200)));
}

std::string Tally::summary() const {
    std::string text;
    for (const auto& [reason, count] : skip_reasons) text += formatted("{} skipped: {}\n", count, reason);
    if (relaxed > 0)
        text += formatted("{} of the passes had another status or message than esokit's, which --strict would fail\n",
                          relaxed);
    if (failed_as_expected > 0) text += formatted("{} failed as expected\n", failed_as_expected);
    if (updated > 0) text += formatted("{} updated\n", updated);
    for (const std::string& line : new_failures) text += line + '\n';
    return text + formatted("{} passed, {} failed\n", passed, failed);
}

std::string ReportedCase::message() const {
    std::string text;
    for (const std::string& fault : result.judgement.faults) text += (text.empty() ? "" : "; ") + fault;
    return text;
}

std::string ReportedCase::details(bool colour) const {
    std::string text;
    for (const std::string& fault : result.judgement.faults) text += formatted("{}: {}\n", visible(job.place()), fault);
    text += diff_section(result.judgement.diff, colour) + errors_section(result.trial.errors);
    if (run_command.size() <= most_run_command_bytes) text += formatted("run:    {}\n", visible(run_command));
    return text + formatted("repeat: {}\n", visible(repeat_command));
}

std::unique_ptr<Report> make_text_report(bool colour, bool verbose) {
    return std::make_unique<TextReport>(colour, verbose);
}

std::unique_ptr<Report> make_tap_report() {
    return std::make_unique<TapReport>();
}

} // namespace esokit::suite
