#include "driver/command.hpp"
#include "driver/hunt/commands.hpp"
#include "driver/signals.hpp"

#include <fcntl.h>

#include <csignal>

namespace esokit {
namespace {

constexpr CommandEntry commands[] = {
    {"run", "Run a program (the default)", make_run_command},
    {"test", "Run conformance suites", make_test_command},
    {"hunt", "Find programs on which another implementation differs", make_hunt_command},
    {"shrink", "Make such a program small", make_shrink_command},
    {"generate", "Print a random program", make_generate_command},
    {"compare", "Compare programs, quirks or implementations", make_compare_command},
    {"check", "Report errors and warnings without running", make_check_command},
    {"fmt", "Set the indents and spacing of programs", make_fmt_command},
    {"golf", "Make a program short, or find a short one that writes a text", make_golf_command},
    {"parse", "Print the syntax tree or the compiled form", make_parse_command},
    {"trace", "Show every step, or count them by line", make_trace_command},
    {"debug", "Step through a program, forwards and backwards", make_debug_command},
    {"repl", "Try a language interactively", make_repl_command},
    {"lsp", "Serve an editor, by the Language Server Protocol", make_lsp_command},
    {"quirks", "List the ways in which the original interpreters differ", make_quirks_command},
};

// A closed standard stream would be taken by the next file opened. Opened the wrong way round, it fails as it should.
void reserve_standard_descriptors() {
    for (const int number : {0, 1, 2})
        if (fcntl(number, F_GETFD) < 0) open("/dev/null", number == 0 ? O_WRONLY : O_RDONLY);
}

} // namespace
} // namespace esokit

int main(int count, char** words) {
    using namespace esokit;
    // A failed write then comes back as an error.
    std::signal(SIGPIPE, SIG_IGN);
    std::signal(SIGXFSZ, SIG_IGN);
    reserve_standard_descriptors();
    return leave(run_command_line(commands, {words + 1, words + count}));
}
