// The command line as a WASI program. src/wasi.ts starts it, with the working folder as one more word at the end.
// That is absolute, so its form tells which system this is.

#include "common/error.hpp"
#include "driver/command.hpp"
#include "driver/console.hpp"
#include "driver/signals.hpp"
#include "platform/files.hpp"
#include "platform/paths.hpp"

#include <algorithm>
#include <cerrno>
#include <cstdlib>

namespace esokit {
namespace {

constexpr CommandEntry commands[] = {
    {"run", "Run a program (the default)", make_run_command},
    {"check", "Report errors and warnings without running", make_check_command},
    {"fmt", "Set the indents and spacing of programs", make_fmt_command},
    {"golf", "Make a program short, or find a short one that writes a text", make_golf_command},
    {"lsp", "Serve an editor, by the Language Server Protocol", make_lsp_command},
};

constexpr std::string_view native_commands[] = {"test",  "compare", "hunt",  "shrink", "generate",
                                                "parse", "trace",   "debug", "repl",   "quirks"};

// The words lie end to end, so the next one tells where each stops. A program given by `run()` may hold a NUL.
std::vector<std::string> whole_words(std::span<char*> starts) {
    std::vector<std::string> words;
    for (std::size_t index = 0; index + 1 < starts.size(); ++index)
        words.emplace_back(starts[index], starts[index + 1] - 1);
    return words;
}

int run_in(const std::string& folder, std::vector<std::string> words) {
    if (!folder.starts_with('/')) platform::set_path_syntax(platform::PathSyntax::Windows);
    if (!platform::enter_folder(folder))
        return report(usage_error(formatted("cannot enter `{}`: {}", folder, describe_errno(errno))));
    if (!words.empty() && std::ranges::count(native_commands, words.front()) > 0)
        return report(usage_error(
            formatted("`{}` needs the native esokit; the npm package has `run`, `check`, `fmt`, `golf` and `lsp`",
                      words.front())));
    return run_command_line(commands, std::move(words));
}

} // namespace

// Here every meter learns of Ctrl-C from the platform, and it is Node that dies of the signal.
InterruptScope::InterruptScope(Meter& /*meter*/) : outer_(nullptr) {}
InterruptScope::~InterruptScope() {
    static_cast<void>(outer_);
}

int leave(int status) {
    std::_Exit(status);
}

} // namespace esokit

// NOLINTNEXTLINE(bugprone-exception-escape): only if memory runs out before the command starts.
int main(int count, char** words) {
    return esokit::run_in(words[count - 1], esokit::whole_words({words + 1, words + count}));
}
