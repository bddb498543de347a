#include "tools/suite/judge.hpp"

#include "common/format.hpp"
#include "common/text.hpp"
#include "tools/compare/agreement.hpp"
#include "tools/suite/diff.hpp"

#include <algorithm>

namespace esokit::suite {
namespace {

using compare::limit_status;

constexpr int usage_status = 2;

std::string describe_ending(const Ending& ending) {
    if (ending.kind == Ending::Kind::Exit) return formatted("status {}", ending.status);
    return ending.is_failure() ? "a failure" : "success";
}

std::string diff_of_output(const TestCase& test, std::string_view output) {
    std::string expected = test.expected_output();
    // The newline that would be forgiven is no part of the difference.
    if (!test.exact && !test.output_lines.empty() && output.ends_with('\n')) expected += '\n';
    return render_diff(expected, output);
}

void judge_ending(const TestCase& test, const Trial& trial, Subject subject, Judgement& judgement) {
    if (!accepts_status(test.ending, trial.status, subject))
        judgement.faults.push_back(
            formatted("expected {}, but got status {}", describe_ending(test.ending), trial.status));
    else if (test.ending.kind == Ending::Kind::Failure && is_usage_error(trial, subject))
        judgement.faults.emplace_back(
            "the program never ran: esokit refused the command line (`@exit 2` expects that)");
    else if (!accepts_status(test.ending, trial.status, Subject::Esokit))
        judgement.is_relaxed = true;

    for (const Stated& part : test.error_parts) {
        if (!accepts_errors(part, trial.errors, subject))
            judgement.faults.push_back(formatted("standard error does not contain `{}`", abbreviated(part.text, 200)));
        else if (!accepts_errors(part, trial.errors, Subject::Esokit))
            judgement.is_relaxed = true;
    }
}

// Challenges write lists in square brackets, which the format takes away.
void explain_brackets(const TestCase& test, std::string_view output, Judgement& judgement) {
    const auto is_input = [&](const Stated& line) { return line.line < test.divider_line; };
    const auto doubtful = std::ranges::find_if(test.doubtful_brackets, [&](const Stated& line) {
        return is_input(line) || output.find('[' + line.text + ']') != std::string_view::npos;
    });
    if (doubtful == test.doubtful_brackets.end()) return;
    const std::string text = abbreviated(doubtful->text, 30);
    judgement.faults.push_back(
        formatted("the outer square brackets of line {} only quote it, so {} {}: to keep them, write `[[{}]]`",
                  doubtful->line, is_input(*doubtful) ? "the program read" : "the case expects",
                  text.empty() ? "an empty line" : formatted("`{}`", text), text));
}

} // namespace

Judgement judge(const TestCase& test, const Trial& trial, Subject subject) {
    Judgement judgement;
    if (trial.end == Trial::End::Exited)
        judge_ending(test, trial, subject, judgement);
    else
        judgement.faults.push_back(trial.describe_end());

    if (trial.end != Trial::End::NotStarted && !test.accepts_output(trial.output)) {
        if (trial.end == Trial::End::Exited) judgement.faults.emplace_back("the output differs");
        judgement.diff = diff_of_output(test, trial.output);
    }
    if (!judgement.faults.empty() && trial.end != Trial::End::NotStarted)
        explain_brackets(test, trial.output, judgement);
    return judgement;
}

bool accepts_status(const Ending& ending, int status, Subject subject) {
    if (ending.kind == Ending::Kind::Failure) return status != 0;
    return subject == Subject::Foreign ? compare::foreign_status_fits(ending.status, status) : status == ending.status;
}

bool accepts_errors(const Stated& part, std::string_view errors, Subject subject) {
    return subject == Subject::Foreign || errors.find(part.text) != std::string_view::npos;
}

bool is_usage_error(const Trial& trial, Subject subject) {
    return subject == Subject::Esokit && trial.status == usage_status && trial.errors.starts_with("esokit: ");
}

std::optional<std::string> reason_to_skip(const TestCase& test, std::string_view dialect, Subject subject) {
    if (subject == Subject::Esokit) return {};
    if (test.dialect && test.dialect != dialect) return formatted("is for the {} dialect", *test.dialect);
    if (subject == Subject::Foreign && test.ending.status == limit_status) return "expects one of esokit's limits";
    return {};
}

} // namespace esokit::suite
