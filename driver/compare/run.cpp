#include "driver/compare/run.hpp"

#include "common/error.hpp"
#include "common/execute.hpp"
#include "common/host/files.hpp"
#include "driver/signals.hpp"
#include "driver/suite/run_flags.hpp"
#include "tools/program.hpp"
#include "tools/suite/shell_words.hpp"

namespace esokit::compare {
namespace {

constexpr double default_timeout_seconds = 10;
constexpr std::uint64_t default_output_bytes = std::uint64_t{64} << 20;
constexpr std::size_t kept_error_bytes = 4096;

// A program may exit with one of esokit's statuses itself, so it takes esokit's message too to tell an error.
Result::End end_of(const suite::Trial& trial) {
    if (trial.was_stopped()) return Result::End::Stopped;
    if (trial.end != suite::Trial::End::Exited) return Result::End::Crashed;
    if (trial.status == 0 || trial.status > limit_status || trial.errors.find("error: ") == std::string::npos)
        return Result::End::Exited;
    return trial.status == limit_status ? Result::End::Stopped : Result::End::Failed;
}

} // namespace

Comparison compare_runs(const Run& left, const Run& right) {
    const std::string left_output = left.output.contents();
    const std::string right_output = right.output.contents();
    return compare_results({left_output, left.trial.status, left.end, left.is_foreign()},
                           {right_output, right.trial.status, right.end, right.is_foreign()});
}

Runner::Runner(Options options, HostSettings settings, Spool input)
    : options_(std::move(options)), settings_(std::move(settings)),
      input_(std::move(input)), limits_{settings_.limits.timeout_seconds.value_or(default_timeout_seconds),
                                        settings_.limits.max_output_bytes.value_or(default_output_bytes)} {}

Run Runner::run(std::string label, const ProgramFile& program, const QuirkSet& quirks) const {
    Options options = options_;
    options.quirks = quirks;
    std::vector<std::string> words = suite::run_flags(options, settings_);
    words.insert(words.begin(), {suite::own_executable(), "run", "--lang", std::string(program.language->info().name)});
    words.insert(words.end(), {"--", program.path});
    words.insert(words.end(), options.arguments.begin(), options.arguments.end());

    Run run{std::move(label), &program, quirks};
    start(run, std::move(words));
    return run;
}

Run Runner::run_foreign(std::string label, const ProgramFile& program, const suite::ForeignCommand& command) const {
    Run run{std::move(label), &program, {}};
    start(run, suite::ForeignCommand::shell_words_for(
                   command.line_for(suite::as_operand(program.path), options_.arguments)));
    return run;
}

void Runner::start(Run& run, std::vector<std::string> words) const {
    const Descriptor input = input_.open();
    ChildCommand command{std::move(words)};
    command.exact_memory = true;
    command.input_descriptor = input.number();
    command.output.receive = [&](std::string_view bytes) { run.output.append(bytes); };

    Meter meter({});
    const InterruptScope interrupts(meter);
    run.trial = suite::run_trial(std::move(command), limits_, [&] { meter.check_stop(); });
    meter.check_stop();
    if (run.is_foreign()) suite::see_through_shell(run.trial);
    run.end = run.is_foreign() && run.has_finished() ? Result::End::Exited : end_of(run.trial);
    run.has_filled_output = run.end == Result::End::Stopped && run.output.size() == settings_.limits.max_output_bytes;
    run.trial.errors = std::string(run.trial.errors, 0, kept_error_bytes);
    run.trial.errors.shrink_to_fit();
}

StepCount Runner::count_steps(const Run& run) const {
    HostSettings settings = settings_;
    settings.limits.max_steps = settings.limits.max_steps.value_or(UINT64_MAX);
    settings.limits.timeout_seconds = limits_.timeout_seconds;
    settings.limits.max_output_bytes = limits_.output_bytes;
    Options options = options_;
    options.quirks = run.quirks.value_or(QuirkSet());
    const SourcePtr files[] = {load_source(run.program->path)};

    const Descriptor input = input_.open();
    DescriptorReader reader(input.number(), "the input");
    Host host(reader, no_output(), no_output(), settings);
    const InterruptScope interrupts(host.meter());
    const Outcome outcome = execute(*run.program->language->make_machine(host, options), files);
    if (outcome.error && outcome.error->kind() == ErrorKind::Interrupted) throw Error(*outcome.error);
    return {host.meter().steps(), !outcome.error || outcome.error->kind() != ErrorKind::Limit};
}

} // namespace esokit::compare
