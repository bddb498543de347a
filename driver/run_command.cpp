#include "common/execute.hpp"
#include "driver/command.hpp"
#include "driver/console.hpp"
#include "driver/program_options.hpp"

namespace esokit {
namespace {

class RunCommand final : public Command {
public:
    void declare(CommandLine& line) override {
        options_.declare_program(line);
        options_.declare_semantics(line);
        options_.declare_limits(line);
    }

    bool takes_program_arguments() const override { return true; }

    int run() override {
        StandardStreams streams;
        options_.settings.on_warning = [](const Diagnostic& warning) { report(warning); };
        Host host(streams.input, streams.output, streams.errors, options_.settings);
        const InterruptScope interrupts(host.meter());
        // The program's own text may be slow to come, or endless.
        const Meter::Scope metered(&host.meter());
        const Program program = options_.load();

        const std::unique_ptr<Machine> machine = program.language->make_machine(host, program.options);
        const Outcome outcome = execute(*machine, program.files);
        const int status = outcome.error ? report(*outcome.error) : outcome.status;
        leave_quickly(status);
        return status;
    }

private:
    ProgramOptions options_;
};

} // namespace

std::unique_ptr<Command> make_run_command() {
    return std::make_unique<RunCommand>();
}

} // namespace esokit
