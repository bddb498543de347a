#include "driver/compare/run.hpp"

#include "common/error.hpp"
#include "common/execute.hpp"
#include "common/host/files.hpp"
#include "driver/signals.hpp"
#include "tools/program.hpp"

#include <cassert>
#include <chrono>

namespace esokit::compare {
namespace {

constexpr double default_timeout_seconds = 10;
constexpr std::uint64_t default_output_bytes = std::uint64_t{64} << 20;
// A run that needs more is worth a process of its own.
constexpr double short_run_seconds = 0.05;
constexpr std::uint64_t short_run_memory_bytes = std::uint64_t{32} << 20;

// A program may exit with one of esokit's statuses itself, so it takes esokit's message too to tell an error.
Result::End end_of(const suite::Trial& trial) {
    if (trial.was_stopped()) return Result::End::Stopped;
    if (trial.end != suite::Trial::End::Exited) return Result::End::Crashed;
    if (trial.status == 0 || trial.status > limit_status || trial.errors.find("error: ") == std::string::npos)
        return Result::End::Exited;
    return trial.status == limit_status ? Result::End::Stopped : Result::End::Failed;
}

std::string whole_output_of(const Run& run) {
    return run.output_bytes <= kept_bytes ? run.trial.output : run.output.value().contents();
}

} // namespace

Comparison compare_runs(const Run& left, const Run& right) {
    const std::string left_output = whole_output_of(left);
    const std::string right_output = whole_output_of(right);
    return compare_results({left_output, left.trial.status, left.end, left.is_foreign()},
                           {right_output, right.trial.status, right.end, right.is_foreign()});
}

Bench::Bench(const Lineup& lineup, Spool input, suite::Check check, const suite::TestFile* file,
             const suite::TestCase* test)
    : lineup_(lineup), input_(std::move(input)), check_(std::move(check)), file_(file),
      test_(test), limits_{lineup.esokit.settings().limits.timeout_seconds.value_or(default_timeout_seconds),
                           lineup.esokit.settings().limits.max_output_bytes.value_or(default_output_bytes)},
      shared_folder_(lineup.tries_in_process ? make_folder() : nullptr) {
    assert(!lineup.tries_in_process || lineup.esokit.settings().sandbox);
}

QuirkSet Bench::chosen_quirks() const {
    return test_ != nullptr && test_->dialect ? QuirkSet{test_->dialect == "original"} : lineup_.options.quirks;
}

suite::Invocation Bench::invocation_of(const Run& run) const {
    const ProgramFile& program = *run.program;
    suite::Invocation invocation{program.path, program.language};
    if (test_ != nullptr) invocation = suite::invocation_for(*file_, *test_, program.path, *program.language, {});
    invocation.quirks = run.quirks.value_or(QuirkSet());
    const std::vector<std::string>& arguments = lineup_.options.arguments;
    invocation.arguments.insert(invocation.arguments.begin(), arguments.begin(), arguments.end());

    const std::string library[] = {"--stdlib"};
    if (!run.is_foreign() || !lineup_.options.load_stdlib) return invocation;
    if (!lineup_.other.value().obstacle_in(library, *program.language) &&
        std::ranges::count(invocation.flags, library[0]) == 0)
        invocation.flags.push_back(library[0]);
    return invocation;
}

std::optional<Options> Bench::options_for(const suite::Invocation& invocation) const {
    const bool takes_arguments = invocation.language->info().extra_words == ExtraWords::Arguments;
    if (!takes_arguments && !invocation.arguments.empty()) return {};
    Options options = lineup_.options;
    options.quirks = invocation.quirks;
    options.arguments = invocation.arguments;
    for (const std::string& flag : invocation.flags) {
        if (flag != "--stdlib") return {};
        options.load_stdlib = true;
    }
    return options;
}

std::unique_ptr<suite::ScratchFolder> Bench::make_folder() const {
    if (file_ == nullptr) return nullptr;
    auto scratch = std::make_unique<suite::ScratchFolder>();
    file_->fixtures.copy_to(scratch->path());
    return scratch;
}

std::optional<suite::Trial> Bench::try_in_process(const Run& run) const {
    if (!lineup_.tries_in_process || run.is_foreign()) return {};
    const suite::Invocation invocation = invocation_of(run);
    const std::optional<Options> options = options_for(invocation);
    if (!options) return {};

    HostSettings settings = lineup_.esokit.settings();
    Limits& limits = settings.limits;
    limits.timeout_seconds = std::min(limits_.timeout_seconds, short_run_seconds);
    limits.max_memory_bytes = std::min(limits.max_memory_bytes.value_or(UINT64_MAX), short_run_memory_bytes);
    limits.max_output_bytes = std::min<std::uint64_t>(limits_.output_bytes, kept_bytes);
    settings.on_warning = nullptr;
    if (shared_folder_) settings.working_folder = shared_folder_->path();

    const Descriptor input = input_.open();
    DescriptorReader reader(input.number(), "the input");
    StringWriter output, errors;
    const auto started = std::chrono::steady_clock::now();
    try {
        MeteredHost host(reader, output, errors, std::move(settings));
        const SourcePtr files[] = {load_source(invocation.program)};
        const Outcome outcome = execute(*invocation.language->make_machine(host, *options), files);
        if (outcome.error && outcome.error->kind() == ErrorKind::Limit) return {};
        return suite::Trial{
            .status = outcome.status,
            .output = output.text(),
            .errors = errors.text() + (outcome.error ? render(outcome.error->diagnostic()) : std::string()),
            .seconds = std::chrono::duration<double>(std::chrono::steady_clock::now() - started).count()};
    } catch (const std::exception&) {
        return {}; // The child will meet the same trouble, and report it as its result.
    }
}

void Bench::run_as_child(Run& run) const {
    const std::unique_ptr<suite::ScratchFolder> scratch = make_folder();
    const Descriptor input = input_.open();
    Spool& output = run.output.emplace();
    std::string start;
    ChildCommand child{.words = {},
                       .folder = scratch ? scratch->path() : "",
                       .input_descriptor = input.number(),
                       .exact_memory = true};
    child.output.receive = [&](std::string_view bytes) {
        output.append(bytes);
        start += bytes.substr(0, kept_bytes - start.size());
    };

    const suite::Runner& runner = run.is_foreign() ? lineup_.other.value() : lineup_.esokit;
    run.trial = runner.run(invocation_of(run), std::move(child), limits_, check_);
    run.trial.output = std::move(start);
    run.output_bytes = output.size();
    run.has_usage = !run.trial.was_stopped();
}

Run Bench::run(std::string label, const ProgramFile& program, std::optional<QuirkSet> quirks) const {
    Run run{std::move(label), &program, std::move(quirks)};
    if (std::optional<suite::Trial> trial = try_in_process(run)) {
        run.trial = std::move(*trial);
        run.output_bytes = run.trial.output.size();
    } else {
        run_as_child(run);
    }
    check_();
    run.end = run.is_foreign() && run.has_finished() ? Result::End::Exited : end_of(run.trial);
    run.has_filled_output =
        run.end == Result::End::Stopped && run.output_bytes == lineup_.esokit.settings().limits.max_output_bytes;
    run.trial.errors.resize(std::min(run.trial.errors.size(), kept_bytes));
    run.trial.errors.shrink_to_fit();
    return run;
}

std::optional<StepCount> Bench::count_steps(const Run& run) const {
    const suite::Invocation invocation = invocation_of(run);
    const std::optional<Options> options = options_for(invocation);
    if (!options) return {};

    const std::unique_ptr<suite::ScratchFolder> scratch = make_folder();
    HostSettings settings = lineup_.esokit.settings();
    settings.limits.max_steps = settings.limits.max_steps.value_or(UINT64_MAX);
    settings.limits.timeout_seconds = limits_.timeout_seconds;
    settings.limits.max_output_bytes = limits_.output_bytes;
    settings.on_warning = [](const Diagnostic&) {};
    if (scratch) settings.working_folder = scratch->path();
    const SourcePtr files[] = {load_source(invocation.program)};

    const Descriptor input = input_.open();
    DescriptorReader reader(input.number(), "the input");
    Host host(reader, no_output(), no_output(), settings);
    const InterruptScope interrupts(host.meter());
    const Outcome outcome = execute(*run.program->language->make_machine(host, *options), files);
    if (outcome.error && outcome.error->kind() == ErrorKind::Interrupted) throw Error(*outcome.error);
    return StepCount{host.meter().steps(), !outcome.error || outcome.error->kind() != ErrorKind::Limit};
}

} // namespace esokit::compare
