#pragma once

// The command line. `main` gives `run_command_line` a table of commands; the one that is named declares its options on
// a CommandLine, and runs. Most share the groups of options in ProgramOptions, which also loads the program.
//
//     inspect/   the terminal's side of tools/: the debugger's prompt, the REPL, and the printers of traces and trees
//     compare/   runs programs in child processes, side by side
//     suite/     finds and runs .test files; its Runner starts the children of compare/ and hunt/ too
//     hunt/      the commands that generate and shrink programs
//     lsp/       the language server
//
// The npm package is `run`, `check`, `fmt`, `golf` and `lsp` compiled to WebAssembly, with this file's source,
// program_options and console. So those may use no signals, processes or terminal modes: see signals.hpp.

#include <cstdint>
#include <functional>
#include <memory>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

namespace CLI {
class App;
}

namespace esokit {

constexpr const char* semantics_group = "Semantics";
constexpr const char* limits_group = "Limits";

// The options of one command. A thin face on CLI11, whose headers take too long to compile in every command's file.
// `names` is as CLI11 takes it: "-j,--jobs". A setter rejects a value by throwing a usage error.
class CommandLine {
public:
    using Setter = std::function<void(const std::string&)>;

    // `words` must outlive it. `app` may be null if none of them starts with a dash.
    CommandLine(CLI::App* app, std::span<const std::string> words) : app_(app), words_(words) {}

    void flag(const std::string& names, bool& target, const std::string& help);
    void flag(const std::string& names, std::function<void()> set, const std::string& help);
    // Calls `set` once for each time the option is given.
    void option(const std::string& names, const std::string& value_name, Setter set, const std::string& help);
    void text(const std::string& names, const std::string& value_name, std::optional<std::string>& target,
              const std::string& help);
    // `target` holds the default.
    void choice(const std::string& names, const std::vector<std::string>& choices, std::string& target,
                const std::string& help);
    void words(const std::string& name, std::vector<std::string>& target, const std::string& help);

    // The help lists the options that `declare` adds under this title.
    void group(const std::string& title, const std::function<void()>& declare);

    // Keeps the operands and the options' values, and gives the words that CLI11 is to parse.
    std::vector<std::string> take_values(bool takes_program_arguments);
    // Hands the operands to the target of `words`.
    void deliver_operands(std::string_view command);

private:
    bool may_be_needed(std::string_view names) const;

    CLI::App* app_;
    std::span<const std::string> words_;
    std::vector<std::string> values_;
    std::vector<std::string> given_operands_;
    std::vector<std::string>* operands_ = nullptr;
};

// One of esokit's commands. Each lives in `<name>_command.cpp`, with a row in main.cpp.
class Command {
public:
    virtual ~Command() = default;
    virtual void declare(CommandLine& line) = 0;
    // Gives the exit status. A thrown Error is printed, and its status used.
    virtual int run() = 0;
    // Whether its words are those of `esokit run`, where all that follows an STS script is the script's own.
    virtual bool takes_program_arguments() const { return false; }
};

struct CommandEntry {
    std::string_view name;
    std::string_view summary;
    std::unique_ptr<Command> (*make)();
};

// Parses the words after the program's name and runs their command, which is the table's first unless they name one.
// Reports what goes wrong, and gives the exit status.
int run_command_line(std::span<const CommandEntry> table, std::vector<std::string> words);

std::unique_ptr<Command> make_run_command();
std::unique_ptr<Command> make_test_command();
std::unique_ptr<Command> make_compare_command();
std::unique_ptr<Command> make_check_command();
std::unique_ptr<Command> make_fmt_command();
std::unique_ptr<Command> make_golf_command();
std::unique_ptr<Command> make_parse_command();
std::unique_ptr<Command> make_trace_command();
std::unique_ptr<Command> make_debug_command();
std::unique_ptr<Command> make_repl_command();
std::unique_ptr<Command> make_quirks_command();
std::unique_ptr<Command> make_lsp_command();

// Option values. A malformed one is a usage error.
std::uint64_t parse_count(const std::string& text);
std::uint64_t parse_size(const std::string& text); // 4096, 64K, 256M, 2G.
double parse_seconds(const std::string& text);

} // namespace esokit
