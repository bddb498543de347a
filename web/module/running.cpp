#include "common/text.hpp"
#include "tools/compare/agreement.hpp"
#include "tools/compare/quirks.hpp"
#include "tools/suite/judge.hpp"
#include "web/module/request.hpp"
#include "web/module/streams.hpp"

#include <map>

namespace esokit::web {
namespace {

// A comparison may take twenty runs, and keeps all their output.
constexpr double compared_seconds = 5;
constexpr std::size_t compared_output_bytes = 1 << 20;
// How much is shown on each side of a difference.
constexpr std::size_t shown_bytes = 8000;
// How much is shown of a run in a list of cases.
constexpr std::size_t shown_case_bytes = 1000;

struct Result {
    Outcome outcome;
    Message ending;
    std::string output;
    std::string errors;
};

Outcome run_on(Host& host, const Program& program) {
    const std::unique_ptr<Machine> machine = program.language->make_machine(host, program.options);
    return execute(*machine, program.files);
}

Result result_of(const Workspace& workspace, const std::string& input) {
    StringReader reader(input);
    StringWriter output, errors;
    HostSettings settings = with_warnings_to(errors, workspace.settings);
    settings.limits.timeout_seconds = compared_seconds;
    settings.limits.max_output_bytes = compared_output_bytes;
    MeteredHost host(reader, output, errors, std::move(settings));
    const Outcome outcome = run_on(host, workspace.program);
    return {outcome, describe_ending(outcome, workspace), output.take(), errors.take()};
}

compare::Comparison judge(const Result& left, const Result& right) {
    const auto judged = [](const Result& result) -> compare::Result {
        using End = compare::Result::End;
        const std::optional<Error>& error = result.outcome.error;
        const End end = !error ? End::Exited : error->kind() == ErrorKind::Limit ? End::Stopped : End::Failed;
        return {result.output, result.outcome.status, end};
    };
    return compare::compare_results(judged(left), judged(right));
}

Message describe_result(const Result& result, const Result& other) {
    const std::string_view output = result.output;
    const compare::Comparison comparison = judge(result, other);
    const std::optional<compare::Difference>& difference = comparison.difference;
    const auto boundary_near = [&](std::size_t offset) {
        return offset < output.size() ? compare::character_start(output, offset) : output.size();
    };
    const std::size_t middle = difference ? difference->offset : boundary_near(shown_bytes);
    const std::size_t start = boundary_near(middle - std::min(middle, shown_bytes));
    const std::size_t end = difference ? boundary_near(middle + shown_bytes) : middle;
    return {
        {"ending", result.ending},
        {"verdict", compare::name_of(comparison.agreement)},
        {"before", output.substr(start, middle - start)},
        {"after", output.substr(middle, end - middle)},
        {"isClipped", end - start < output.size()},
        {"errors", result.errors.substr(0, shown_bytes)},
        {"difference", difference ? Message{{"line", difference->line}, {"column", difference->column}} : Message()}};
}

// The first is the reference. It is marked where the one that parts from it soonest does so.
Message describe_results(const std::vector<Result>& results) {
    const auto parting_offset = [&](const Result& result) {
        const auto difference = judge(results.front(), result).difference;
        return difference ? difference->offset : SIZE_MAX;
    };
    const Result& soonest = *std::ranges::min_element(results, {}, parting_offset);
    Message described = Message::array();
    for (const Result& result : results)
        described.push_back(describe_result(result, described.empty() ? soonest : results.front()));
    return described;
}

struct Runs {
    std::vector<Result> results;
    Message quirks = Message::array(); // Those that a difference between the dialects depends on.
};

Runs run_in_both_dialects(Workspace workspace, const std::string& input) {
    Program& program = workspace.program;
    std::map<std::pair<bool, std::vector<std::string>>, Result> known;
    const auto result_with = [&](const QuirkSet& quirks) -> const Result& {
        const auto [entry, is_new] = known.try_emplace({quirks.all, quirks.names});
        program.options.quirks = quirks;
        if (is_new) entry->second = result_of(workspace, input);
        return entry->second;
    };
    const auto differ = [&](const QuirkSet& left, const QuirkSet& right) {
        return judge(result_with(left), result_with(right)).agreement == compare::Agreement::Different;
    };

    const QuirkSet spec, original{true};
    Message quirks = Message::array();
    if (differ(spec, original))
        for (const Quirk* quirk : compare::quirks_that_matter(program.language->info().quirks, differ))
            quirks.push_back({{"name", quirk->name}, {"summary", quirk->summary}});
    return {{result_with(spec), result_with(original)}, std::move(quirks)};
}

Runs run_each(const Message& programs, const std::string& input, bool in_both_dialects) {
    if (in_both_dialects) return run_in_both_dialects(Workspace(programs.front()), input);
    Runs runs;
    for (const Message& program : programs) runs.results.push_back(result_of(Workspace(program), input));
    return runs;
}

// `esokit test` stops a run that hangs or floods from outside, so no case can expect that. Here a limit does it.
suite::Trial trial_of(const Result& result) {
    suite::Trial trial{.status = result.outcome.status, .output = result.output, .errors = result.errors};
    const std::optional<Error>& error = result.outcome.error;
    if (!error) return trial;
    const Diagnostic& diagnostic = error->diagnostic();
    trial.errors += render(diagnostic);
    if (error->kind() == ErrorKind::Limit && diagnostic.message.starts_with("time limit")) {
        trial.end = suite::Trial::End::TimedOut;
        trial.mishap = formatted("timed out after {} s", compared_seconds);
    } else if (error->kind() == ErrorKind::Limit && diagnostic.message.starts_with("output limit")) {
        trial.end = suite::Trial::End::Flooded;
        trial.mishap = formatted("wrote more than {}", describe_size(compared_output_bytes));
    }
    return trial;
}

std::string start_of(const std::string& text) {
    if (text.size() <= shown_case_bytes) return text;
    return text.substr(0, compare::character_start(text, shown_case_bytes)) + "…";
}

Message describe_trial(const Result& result, const suite::TestCase& test, bool is_judged) {
    const suite::Trial trial = trial_of(result);
    suite::Judgement judgement;
    if (is_judged)
        judgement = suite::judge(test, trial, suite::Subject::Esokit);
    else if (trial.was_stopped())
        judgement.faults = {trial.mishap};
    return {{"ending", result.ending},
            {"output", start_of(result.output)},
            {"errors", start_of(result.errors)},
            {"faults", judgement.faults},
            {"diff", judgement.diff}};
}

} // namespace

Message run(const Message& request) {
    const Workspace workspace(request.at("program"));
    PageInput input(request.value("suspends", false));
    PageOutput output(PageOutput::Stream::Output), errors(PageOutput::Stream::Errors);
    MeteredHost host(input, output, errors, with_warnings_to(errors, workspace.settings));
    return describe_ending(run_on(host, workspace.program), workspace);
}

Message compare_results(const Message& request) {
    const Message& programs = request.at("programs");
    const Runs runs = run_each(programs, request.at("input"), programs.size() == 1);
    return {{"runs", describe_results(runs.results)}, {"quirks", runs.quirks}};
}

Message try_case(const Message& request) {
    const Message& request_case = request.at("case");
    suite::TestCase test = read_case(request_case);
    const bool takes_any_output = request_case.at("expected").is_null();
    const bool is_judged = !takes_any_output || !test.ending_lines.empty() || !test.error_parts.empty();
    Message programs = request.at("programs");
    for (Message& program : programs) program["directives"] = request_case.at("directives");
    const Runs runs = run_each(programs, test.input, request.at("comparesDialects").get<bool>());

    Message trials = Message::array();
    compare::Agreement agreement = compare::Agreement::Same;
    for (const Result& result : runs.results) {
        if (takes_any_output && is_judged) test.expect_output(result.output);
        trials.push_back(describe_trial(result, test, is_judged));
        agreement = std::max(agreement, judge(runs.results.front(), result).agreement);
    }
    return {{"trials", std::move(trials)},
            {"isJudged", is_judged},
            {"agreement", compare::name_of(agreement)},
            {"quirks", runs.quirks}};
}

} // namespace esokit::web
