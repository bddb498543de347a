#include "driver/command.hpp"

#include "common/error.hpp"
#include "common/read_number.hpp"
#include "common/text.hpp"
#include "driver/console.hpp"
#include "tools/languages.hpp"

#include <CLI/CLI.hpp>
#include <unistd.h>

#include <cmath>

namespace esokit {
namespace {

constexpr std::string_view version_line = "esokit " ESOKIT_VERSION;

std::string overview(std::span<const CommandEntry> table) {
    std::string text = "Usage: esokit [run] [OPTIONS] FILE...\n       esokit COMMAND [OPTIONS] ...\n\nLanguages:\n";
    for (const Language* language : all_languages()) {
        const LanguageInfo& info = language->info();
        text += formatted("  {:<9}{} (--lang {})\n", info.extension, info.title, info.name);
    }
    text += "\nCommands:\n";
    for (const CommandEntry& entry : table) text += formatted("  {:<9}{}\n", entry.name, entry.summary);
    return text + "\n`esokit COMMAND --help` lists a command's options.\n";
}

const CommandEntry* find_command(std::span<const CommandEntry> table, std::string_view name) {
    const auto found = std::ranges::find(table, name, &CommandEntry::name);
    return found != table.end() ? &*found : nullptr;
}

// A word that is neither a command nor a file may be a mistyped command.
void refuse_mistyped_command(std::span<const CommandEntry> table, const std::string& word) {
    if (word.find_first_of("./-") != std::string::npos || access(word.c_str(), F_OK) == 0) return;
    std::vector<std::string> names;
    for (const CommandEntry& entry : table) names.emplace_back(entry.name);
    if (const auto nearest = nearest_name(word, names))
        throw usage_error(formatted("there is no command or file `{}`; did you mean `{}`?", word, *nearest));
}

bool takes_next_word(const CLI::App& app, const std::string& word) {
    const CLI::Option* option = app.get_option_no_throw(word);
    return option != nullptr && option->get_items_expected_max() > 0;
}

bool is_script_with_arguments(const CLI::App& app, std::span<const std::string> options, const std::string& file) {
    const Language* language = language_of_file(file);
    const CLI::Option* language_option = app.get_option_no_throw("--lang");
    for (std::size_t index = 0; index < options.size(); ++index) {
        const std::string& word = options[index];
        if (takes_next_word(app, word) && ++index < options.size()) {
            if (app.get_option_no_throw(word) == language_option) language = &language_named(options[index]);
        } else if (word.starts_with("--lang=") || word.starts_with("-l")) {
            language = &language_named(word.substr(word[1] == 'l' ? 2 : word.find('=') + 1));
        }
    }
    return language != nullptr && language->info().extra_words == ExtraWords::Arguments;
}

// CLI11 would read options among a script's arguments, and expands some operands that are in brackets. So it is
// given the options alone, and the operands are returned.
std::vector<std::string> take_operands(const CLI::App& app, const Command& command, std::vector<std::string>& words) {
    std::vector<std::string> options, operands;
    bool options_ended = false;
    for (std::size_t index = 0; index < words.size(); ++index) {
        const std::string& word = words[index];
        if (options_ended || word.size() < 2 || word[0] != '-') {
            operands.push_back(word);
            if (operands.size() == 1 && command.takes_program_arguments())
                options_ended |= is_script_with_arguments(app, options, word);
        } else if (word == "--") {
            options_ended = true;
        } else {
            options.push_back(word);
            if (!takes_next_word(app, word)) continue;
            if (++index == words.size()) throw usage_error(formatted("{} needs a value", word));
            options.push_back(words[index]);
        }
    }
    words = std::move(options);
    return operands;
}

} // namespace

void CommandLine::flag(const std::string& names, bool& target, const std::string& help) {
    flag(
        names, [&target] { target = true; }, help);
}

void CommandLine::flag(const std::string& names, std::function<void()> set, const std::string& help) {
    app_.add_flag_callback(names, std::move(set), help);
}

void CommandLine::option(const std::string& names, const std::string& value_name, Setter set, const std::string& help) {
    const auto set_each = [set = std::move(set), name = names.substr(names.rfind(',') + 1)](const auto& values) {
        try {
            for (const std::string& value : values) set(value);
        } catch (const Error& error) {
            throw usage_error(formatted("{}: {}", name, error.what()));
        }
        return true;
    };
    app_.add_option(names, CLI::callback_t(set_each), help)
        ->type_name(value_name)
        ->multi_option_policy(CLI::MultiOptionPolicy::TakeAll);
}

void CommandLine::text(const std::string& names, const std::string& value_name, std::optional<std::string>& target,
                       const std::string& help) {
    option(
        names, value_name, [&target](const std::string& value) { target = value; }, help);
}

void CommandLine::choice(const std::string& names, const std::vector<std::string>& choices, std::string& target,
                         const std::string& help) {
    const std::string listed = CLI::detail::join(choices, "|");
    const auto set = [choices, listed, &target](const std::string& value) {
        if (std::ranges::find(choices, value) == choices.end())
            throw usage_error(formatted("`{}` is not one of {}", value, listed));
        target = value;
    };
    option(names, listed, set, help);
}

void CommandLine::words(const std::string& name, std::vector<std::string>& target, const std::string& help) {
    operands_ = &target;
    app_.add_option(name, CLI::callback_t(), help)->expected(0, -1); // For the help alone: see `take_operands`.
}

void CommandLine::set_operands(std::vector<std::string> operands) {
    if (operands_ != nullptr)
        *operands_ = std::move(operands);
    else if (!operands.empty())
        throw usage_error(formatted("`{}` takes no file, but got `{}`", app_.get_name(), operands.front()));
}

namespace {

int parse_and_run(std::span<const CommandEntry> table, std::vector<std::string> words) {
    if (words.size() == 2 && words[0] == "help" && find_command(table, words[1]) != nullptr)
        words = {words[1], "--help"};
    if (words.empty() || (words.size() == 1 && words[0] == "help")) {
        print(overview(table));
        return 0;
    }
    const CommandEntry* named = find_command(table, words.front());
    if (named != nullptr)
        words.erase(words.begin());
    else
        refuse_mistyped_command(table, words.front());
    const CommandEntry& entry = named != nullptr ? *named : table.front();

    const std::unique_ptr<Command> command = entry.make();
    CLI::App app(std::string(entry.summary), formatted("esokit {}", entry.name));
    app.set_version_flag("--version", std::string(version_line), "Print the version and exit");
    CommandLine line(app);
    command->declare(line);
    std::vector<std::string> operands = take_operands(app, *command, words);
    std::ranges::reverse(words); // CLI11 takes them last first.
    try {
        app.parse(words);
    } catch (const CLI::CallForHelp&) {
        print((named != nullptr ? "" : overview(table) + "\n") + app.help());
        return 0;
    } catch (const CLI::CallForVersion&) {
        print(formatted("{}\n", version_line));
        return 0;
    } catch (const CLI::ParseError& error) {
        throw with_note(usage_error(error.what()), formatted("`{} --help` lists the options", app.get_name()));
    }
    line.set_operands(std::move(operands));
    return command->run();
}

} // namespace

int run_command_line(std::span<const CommandEntry> table, std::vector<std::string> words) {
    try {
        return parse_and_run(table, std::move(words));
    } catch (const Error& error) {
        return report(error);
    } catch (const std::bad_alloc&) {
        return report(out_of_memory_error());
    } catch (const std::exception& failure) {
        return report(runtime_error(failure.what()));
    }
}

std::uint64_t parse_count(const std::string& text) {
    if (const auto count = read_number<std::uint64_t>(text)) return *count;
    throw usage_error(formatted("`{}` is not a whole number from 0 to {}", text, UINT64_MAX));
}

std::uint64_t parse_size(const std::string& text) {
    const std::size_t unit_start = std::min(text.find_first_not_of("0123456789."), text.size());
    const std::string unit = to_lower_ascii(text.substr(unit_start));
    const auto amount = read_number<double>(std::string_view(text).substr(0, unit_start));
    double scale = 1;
    for (const std::string prefix : {"", "k", "m", "g", "t"}) {
        const bool is_unit = unit == prefix || unit == prefix + "b" || unit == prefix + "ib";
        if (amount && is_unit && *amount * scale < 0x1p63) return static_cast<std::uint64_t>(*amount * scale);
        scale *= 1024;
    }
    throw usage_error(formatted("`{}` is not a size, such as 4096, 64K, 256M or 2G", text));
}

double parse_seconds(const std::string& text) {
    const auto seconds = read_number<double>(text);
    if (seconds && *seconds > 0 && std::isfinite(*seconds)) return *seconds;
    throw usage_error(formatted("`{}` is not a positive number of seconds, such as 10 or 0.5", text));
}

} // namespace esokit
