#include "common/execute.hpp"
#include "driver/command.hpp"
#include "driver/console.hpp"
#include "driver/program_options.hpp"
#include "driver/signals.hpp"

namespace esokit {
namespace {

class RunCommand final : public Command {
public:
    void declare(CommandLine& line) override {
        options_.declare_program(line);
        options_.declare_input(line, "standard input");
        options_.declare_semantics(line);
        options_.declare_limits(line);
    }

    bool takes_program_arguments() const override { return true; }

    int run() override {
        StandardStreams streams;
        const std::unique_ptr<Reader> input = options_.open_input();
        MeteredHost host(*input, streams.output, streams.errors, options_.settings);
        const InterruptScope interrupts(host.meter());
        const Program program = options_.load();

        const std::unique_ptr<Machine> machine = program.language->make_machine(host, program.options);
        const Outcome outcome = execute(*machine, program.files);
        const int status = outcome.error ? report(*outcome.error) : outcome.status;
        return leave(status);
    }

private:
    ProgramOptions options_;
};

} // namespace

std::unique_ptr<Command> make_run_command() {
    return std::make_unique<RunCommand>();
}

} // namespace esokit
