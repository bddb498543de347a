#include "common/execute.hpp"
#include "driver/command.hpp"
#include "driver/console.hpp"
#include "driver/inspect/profile_printer.hpp"
#include "driver/inspect/trace_printer.hpp"
#include "driver/program_options.hpp"
#include "driver/signals.hpp"
#include "tools/analysis/findings.hpp"

namespace esokit {
namespace {

class TraceCommand final : public Command {
public:
    void declare(CommandLine& line) override {
        options_.declare_program(line);
        options_.declare_input(line, "standard input");
        line.choice("--format", {"text", "json"}, format_, "Lines of text, or JSON Lines");
        line.flag("--profile", profile_, "Print the source with a count of steps beside each line instead");
        line.flag("--library", shows_library_, "Show the steps inside standard libraries too");
        options_.declare_semantics(line);
        options_.declare_limits(line);
    }

    bool takes_program_arguments() const override { return true; }

    int run() override {
        const std::unique_ptr<Reader> input = options_.open_input();
        return profile_ ? profile(*input) : trace(*input);
    }

private:
    int trace(Reader& input) {
        inspect::TracePrinter tracer(input, is_json(), shows_library_);
        options_.settings.on_warning = [&](const Diagnostic& warning) {
            tracer.flush();
            tell(warning);
        };
        MeteredHost host(tracer.input(), tracer.output(), tracer.errors(), options_.settings);
        const InterruptScope interrupts(host.meter());
        Program program = options_.load();
        program.options.observer = &tracer.observer();

        const std::unique_ptr<Machine> machine = program.language->make_machine(host, program.options);
        const Outcome outcome = execute(*machine, program.files);
        tracer.finish(*machine);
        return conclude(outcome);
    }

    int profile(Reader& input) {
        options_.settings.on_warning = [this](const Diagnostic& warning) { tell(warning); };
        inspect::LineTracker output(streams_.output);
        MeteredHost host(input, output, streams_.errors, options_.settings);
        const InterruptScope interrupts(host.meter());
        Program program = options_.load();
        inspect::Profiler profiler(program.files, shows_library_);
        program.options.observer = &profiler;

        const std::unique_ptr<Machine> machine = program.language->make_machine(host, program.options);
        const Outcome outcome = execute(*machine, program.files);
        profiler.add_untaken_steps(*machine);
        if (inspect::is_output_mixed_with_errors()) print_error(output.take_line_end());
        if (!outcome.error || profiler.steps() > 0)
            print_error(is_json() ? inspect::profile_json_lines(profiler)
                                  : inspect::profile_text(profiler, wants_colour(standard_error)));
        return conclude(outcome);
    }

    int conclude(const Outcome& outcome) const {
        if (outcome.error && outcome.error->kind() != ErrorKind::OutputClosed) tell(outcome.error->diagnostic());
        return outcome.status;
    }

    // Among JSON Lines, a diagnostic is one too.
    void tell(const Diagnostic& diagnostic) const {
        if (is_json())
            print_error(query::diagnostic_json(diagnostic).text() + "\n");
        else
            report(diagnostic);
    }

    bool is_json() const { return format_ == "json"; }

    StandardStreams streams_;
    ProgramOptions options_;
    std::string format_ = "text";
    bool profile_ = false;
    bool shows_library_ = false;
};

} // namespace

std::unique_ptr<Command> make_trace_command() {
    return std::make_unique<TraceCommand>();
}

} // namespace esokit
