#include "driver/command.hpp"
#include "driver/console.hpp"
#include "driver/library_copies.hpp"
#include "driver/lsp/server.hpp"
#include "driver/program_options.hpp"

namespace esokit {
namespace {

// So that no file can keep the server from the next message for good.
constexpr double analysis_timeout_seconds = 30;

class LspCommand final : public Command {
public:
    void declare(CommandLine& line) override {
        line.flag(
            "--stdio", [] {}, "Use standard input and output, as it always does; some editors say so");
        line.option(
            "--clientProcessId", "PID", [](const std::string& text) { parse_count(text); },
            "The editor's process, which some editors name; the server ends with its input instead");
        options_.settings.limits.timeout_seconds = analysis_timeout_seconds;
        options_.declare_semantics(line);
        options_.declare_limits(line);
    }

    int run() override {
        if (is_terminal(standard_input)) print_error("This is for an editor to start. Ctrl-D leaves.\n");
        StandardStreams streams;
        return lsp::serve(streams.input, streams.output, {options_.options, options_.settings, copy_of_library});
    }

private:
    ProgramOptions options_;
};

} // namespace

std::unique_ptr<Command> make_lsp_command() {
    return std::make_unique<LspCommand>();
}

} // namespace esokit
