#include "common/error.hpp"
#include "common/text.hpp"
#include "sts/library/host/tables.hpp"
#include "sts/runtime/text_form.hpp"

#include <algorithm>
#include <cerrno>

// `pipeout`, and the actions that turn out to be commands of the shell.
namespace esokit::sts {
namespace {

constexpr std::string_view shell_operators = ";|&<>()";
// Each needs more lines than one action can give the shell, so alone it is a habit from another language.
constexpr std::string_view shell_keywords[] = {"case", "do", "done", "elif",  "esac", "fi",
                                               "for",  "in", "then", "until", "while"};

// Adds the arguments from `first` on. Only what the script spells out as a bare word can be syntax to the shell.
void append_shell_words(String& command, const Call& call, std::size_t first, bool quote) {
    for (std::size_t index = first; index < call.size(); ++index) {
        command += ' ';
        if (const auto word = call.bare_word(index)) {
            command += *word;
            continue;
        }
        String text;
        append_text(text, call[index]);
        if (quote) {
            call.host().meter().check_room(4 * text.size()); // A quote takes four bytes.
            text = shell_quoted(text);
        }
        command += text;
    }
}

Value shell_status(const Call& call, const ChildResult& result) {
    return Value(static_cast<double>(call.quirks().raw_shell ? result.wait_status : result.exit_code()));
}

// No child can start in a folder that has been removed.
bool has_lost_folder(const Call& call) {
    return !call.host().open_file(call.name(), ".", OpenMode::Read) && errno == ENOENT;
}

[[noreturn]] void refuse_lost_folder(const Call& call) {
    call.fail("cannot run, because the working folder no longer exists; `cd` to an absolute path");
}

Value pipeout(Call& call) {
    call.host().require(Capability::Shell, call.name());
    if (has_lost_folder(call)) refuse_lost_folder(call);
    call.writable(0); // A read-only cell is refused before the command has any effect.
    String command(call.bare_word(1).value_or(""));
    if (command.empty()) append_text(command, call[1]);
    append_shell_words(command, call, 2, !call.quirks().raw_shell);

    String output;
    const ChildResult result = call.host().run_shell(call.name(), command, &output);
    call.writable(0) = call.store().string(output);
    return shell_status(call, result);
}

bool is_shell_assignment(std::string_view word) {
    const std::size_t equals = word.find('=');
    if (equals == 0 || equals == std::string_view::npos) return false;
    return std::ranges::all_of(word.substr(0, equals), [](char byte) {
        return byte == '_' || (byte >= '0' && byte <= '9') || (byte >= 'a' && byte <= 'z') ||
               (byte >= 'A' && byte <= 'Z');
    });
}

// Asked before anything runs, so that a misspelt action cannot start the rest of its line, or redirect to a file.
bool is_shell_command(const Call& call) {
    std::string_view text = call.name();
    if (std::ranges::find(shell_keywords, text) != std::end(shell_keywords)) return false;
    text.remove_prefix(std::min(text.size(), text.find_first_not_of(" \t\n(")));
    const std::string_view word =
        text.substr(0, std::min(text.find_first_of(shell_operators), text.find_first_of(" \t\n")));
    if (word.empty() || word.find('\0') != std::string_view::npos) return false;

    const bool needs_expansion = word.starts_with('~') || word.find_first_of("$`'\"\\") != std::string_view::npos;
    if (needs_expansion || is_shell_assignment(word)) return true;
    String ignored;
    return call.host().run_shell(call.name(), "command -v -- " + shell_quoted(word), &ignored).exit_code() == 0;
}

bool is_lone_cd(const Call& call) {
    if (call.name() != "cd") return false;
    for (std::size_t index = 0; index < call.size(); ++index)
        if (call.bare_word(index).value_or("").find_first_of(shell_operators) != std::string_view::npos) return false;
    return true;
}

// A child's folder dies with it. So the shell works out where `~`, `-` or a pattern leads, and the host follows.
Value follow_cd(const Call& call, const String& command) {
    Host& host = call.host();
    String report;
    const ChildResult result =
        host.run_shell(call.name(), command + R"( >/dev/null && printf '%s\0%s' "$OLDPWD" "$PWD")", &report);
    const std::size_t separator = report.find('\0');
    if (separator == String::npos) return shell_status(call, result);

    const std::string_view folder = std::string_view(report).substr(separator + 1);
    if (!host.change_folder(call.name(), folder))
        call.fail(formatted("cannot enter `{}`: {}", visible(folder), describe_errno(errno)));
    host.set_variable(call.name(), "OLDPWD", std::string_view(report).substr(0, separator));
    return shell_status(call, result);
}

Value leave_lost_folder(const Call& call) {
    const bool is_way_out =
        call.name() == "cd" && call.size() == 1 && call[0].is_string() && call[0].string().starts_with('/');
    if (!is_way_out || !call.host().change_folder(call.name(), call[0].string())) refuse_lost_folder(call);
    return Value(0.0);
}

} // namespace

std::optional<Value> run_command(Call& call) {
    call.host().require(Capability::Shell, call.name());
    if (has_lost_folder(call)) return leave_lost_folder(call);
    if (!is_shell_command(call)) return std::nullopt;
    String command(call.name());
    append_shell_words(command, call, 0, true);
    if (is_lone_cd(call)) return follow_cd(call, command);
    return shell_status(call, call.host().run_shell(call.name(), command));
}

std::span<const Action> shell_actions() {
    static constexpr Action table[] = {{"pipeout", 2, any_number, pipeout, Reading::Cells}};
    return table;
}

} // namespace esokit::sts
