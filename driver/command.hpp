#pragma once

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

// The options of one command. A thin face on CLI11, whose headers take too long to compile in every command's file.
// `names` is as CLI11 takes it: "-j,--jobs". A setter rejects a value by throwing a usage error.
class CommandLine {
public:
    using Setter = std::function<void(const std::string&)>;

    explicit CommandLine(CLI::App& app) : app_(app) {}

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

    // Hands the words that are not options to the target of `words`.
    void set_operands(std::vector<std::string> operands);

private:
    CLI::App& app_;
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
std::unique_ptr<Command> make_parse_command();
std::unique_ptr<Command> make_trace_command();
std::unique_ptr<Command> make_debug_command();
std::unique_ptr<Command> make_repl_command();
std::unique_ptr<Command> make_quirks_command();

// Option values. A malformed one is a usage error.
std::uint64_t parse_count(const std::string& text);
std::uint64_t parse_size(const std::string& text); // 4096, 64K, 256M, 2G.
double parse_seconds(const std::string& text);

} // namespace esokit
