#include "common/text.hpp"
#include "tools/compare/agreement.hpp"
#include "tools/compare/quirks.hpp"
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

struct Result {
    Outcome outcome;
    std::string output;
    std::string errors;
};

Outcome run_on(Host& host, const Program& program) {
    const std::unique_ptr<Machine> machine = program.language->make_machine(host, program.options);
    return execute(*machine, program.files);
}

Result result_of(const Program& program, const std::string& input) {
    HostSettings settings = sandboxed();
    settings.limits.timeout_seconds = compared_seconds;
    settings.limits.max_output_bytes = compared_output_bytes;
    StringReader reader(input);
    StringWriter output, errors;
    MeteredHost host(reader, output, errors, std::move(settings));
    Outcome outcome = run_on(host, program);
    return {std::move(outcome), output.take(), errors.take()};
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
        {"ending", describe_ending(result.outcome, nullptr)},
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

Message compare_dialects(Program program, const std::string& input) {
    std::map<std::pair<bool, std::vector<std::string>>, Result> known;
    const auto result_with = [&](const QuirkSet& quirks) -> const Result& {
        const auto [entry, is_new] = known.try_emplace({quirks.all, quirks.names});
        program.options.quirks = quirks;
        if (is_new) entry->second = result_of(program, input);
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
    return {{"runs", describe_results({result_with(spec), result_with(original)})}, {"quirks", std::move(quirks)}};
}

} // namespace

Message run(const Message& request) {
    const Program program = read_program(request.at("program"));
    PageInput input(request.value("suspends", false));
    PageOutput output(PageOutput::Stream::Output), errors(PageOutput::Stream::Errors);
    MeteredHost host(input, output, errors, sandboxed());
    return describe_ending(run_on(host, program), program.files.front().get());
}

Message compare_results(const Message& request) {
    const Message& programs = request.at("programs");
    const auto& input = request.at("input").get_ref<const std::string&>();
    if (programs.size() == 1) return compare_dialects(read_program(programs.front()), input);

    std::vector<Result> results;
    for (const Message& program : programs) results.push_back(result_of(read_program(program), input));
    return {{"runs", describe_results(results)}, {"quirks", Message::array()}};
}

} // namespace esokit::web
