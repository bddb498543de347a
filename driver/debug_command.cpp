#include "common/error.hpp"
#include "driver/command.hpp"
#include "driver/inspect/debugger.hpp"
#include "driver/program_options.hpp"

namespace esokit {
namespace {

class DebugCommand final : public Command {
public:
    void declare(CommandLine& line) override {
        options_.declare_program(line);
        options_.declare_input(line, "none");
        line.flag("--library", shows_library_, "Step into standard libraries too");
        options_.declare_semantics(line);
        options_.declare_limits(line);
    }

    bool takes_program_arguments() const override { return true; }

    int run() override {
        if (options_.input_path == "-" || (!options_.eval && !options_.words.empty() && options_.words.front() == "-"))
            throw usage_error("the debugger reads its commands from standard input, so `-` cannot stand for a file");
        const Program program = options_.load();
        const std::unique_ptr<Reader> input = options_.input_path ? options_.open_input() : nullptr;
        inspect::Debugger(program, options_.settings, input.get(), shows_library_).run();
        return 0;
    }

private:
    ProgramOptions options_;
    bool shows_library_ = false;
};

} // namespace

std::unique_ptr<Command> make_debug_command() {
    return std::make_unique<DebugCommand>();
}

} // namespace esokit
