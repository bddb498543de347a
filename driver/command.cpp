#include "driver/command.hpp"

#include "common/error.hpp"
#include "common/read_number.hpp"
#include "common/text.hpp"
#include "driver/console.hpp"
#include "driver/program_options.hpp"
#include "platform/files.hpp"
#include "tools/languages.hpp"

#include <CLI/CLI.hpp>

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
    if (word.find_first_of("./-") != std::string::npos || platform::kind_of(word) != platform::FileKind::Missing)
        return;
    std::vector<std::string> names;
    for (const CommandEntry& entry : table) names.emplace_back(entry.name);
    if (const auto nearest = nearest_name(word, names))
        throw usage_error(formatted("there is no command or file `{}`; did you mean `{}`?", word, *nearest));
}

// An option's name, and its value if it takes one.
struct GivenOption {
    std::string name;
    std::optional<std::string> value = {};
};

bool takes_value(const CLI::App& app, const std::string& name) {
    const CLI::Option* option = app.get_option_no_throw(name);
    return option != nullptr && option->get_items_expected_max() > 0;
}

// As getopt_long reads them: `--name=VALUE`, `--name VALUE`, `-vj2` or `-vj 2`. Moves `index` to the last word used.
void read_option(const CLI::App& app, std::span<const std::string> words, std::size_t& index,
                 std::vector<GivenOption>& options) {
    const std::string& word = words[index];
    const auto add_with_next_word = [&](const std::string& name) {
        if (++index == words.size()) throw usage_error(formatted("{} needs a value", name));
        options.push_back({name, words[index]});
    };
    if (word.starts_with("--")) {
        const std::string name = word.substr(0, word.find('='));
        if (!takes_value(app, name)) return options.push_back({word});
        return name == word ? add_with_next_word(name) : options.push_back({name, word.substr(name.size() + 1)});
    }
    for (std::size_t letter = 1; letter < word.size(); ++letter) {
        const std::string name{'-', word[letter]}, rest = word.substr(letter + 1);
        if (app.get_option_no_throw(name) == nullptr) return options.push_back({name + rest});
        if (takes_value(app, name)) return rest.empty() ? add_with_next_word(name) : options.push_back({name, rest});
        options.push_back({name});
    }
}

bool is_script_with_arguments(std::span<const GivenOption> options, const std::string& file) {
    const Language* language = language_of_path(file);
    for (const GivenOption& option : options)
        if (option.value && (option.name == "-l" || option.name == "--lang")) language = &language_named(*option.value);
    return language != nullptr && language->info().extra_words == ExtraWords::Arguments;
}

// Only for the options that change how a program runs: a script may well have a --help or an --input of its own.
void warn_of_misplaced_options(const CLI::App& app, const std::string& script, std::span<const std::string> arguments) {
    for (const std::string& word : arguments) {
        if (word == "--") return;
        const std::string name = word.substr(0, word.find('='));
        const CLI::Option* option = name.starts_with("--") ? app.get_option_no_throw(name) : nullptr;
        if (option == nullptr || (option->get_group() != semantics_group && option->get_group() != limits_group))
            continue;
        Diagnostic misplaced = warning(
            formatted("`{}` comes after `{}`, so it is the script's argument; esokit's options go before the script",
                      name, visible(script)),
            {});
        misplaced.notes.push_back({"if it is meant for the script, put `--` before the script"});
        report(misplaced);
    }
}

} // namespace

// Declaring every option to CLI11 would take a fifth of a short run's instructions.
bool CommandLine::may_be_needed(std::string_view names) const {
    return std::ranges::any_of(words_, [names](std::string_view word) {
        if (!word.starts_with("--")) return word.starts_with('-');
        const std::string_view name = word.substr(0, word.find('='));
        return name == "--help" || names.find(name) != std::string_view::npos;
    });
}

void CommandLine::flag(const std::string& names, bool& target, const std::string& help) {
    flag(
        names, [&target] { target = true; }, help);
}

void CommandLine::flag(const std::string& names, std::function<void()> set, const std::string& help) {
    if (may_be_needed(names)) app_->add_flag_callback(names, std::move(set), help);
}

void CommandLine::option(const std::string& names, const std::string& value_name, Setter set, const std::string& help) {
    if (!may_be_needed(names)) return;
    const auto set_each = [this, set = std::move(set), name = names.substr(names.rfind(',') + 1)](const auto& tickets) {
        try {
            for (const std::string& ticket : tickets) set(values_.at(read_number<std::size_t>(ticket).value()));
        } catch (const Error& error) {
            throw usage_error(formatted("{}: {}", name, error.what()));
        }
        return true;
    };
    app_->add_option(names, CLI::callback_t(set_each), help)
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
    // For the help alone: see `take_values`.
    if (may_be_needed(name)) app_->add_option(name, CLI::callback_t(), help)->expected(0, -1);
}

void CommandLine::group(const std::string& title, const std::function<void()>& declare) {
    if (app_ == nullptr) return declare();
    const std::string outer = app_->option_defaults()->get_group();
    app_->option_defaults()->group(title);
    declare();
    app_->option_defaults()->group(outer);
}

// CLI11 would read options among a script's arguments, and its versions rewrite empty values and those in brackets,
// each in its own way. So it sees only the options' names, with a number in place of each value.
std::vector<std::string> CommandLine::take_values(bool takes_program_arguments) {
    std::vector<GivenOption> options;
    bool options_ended = false;
    for (std::size_t index = 0; index < words_.size(); ++index) {
        const std::string& word = words_[index];
        if (!options_ended && word == "--") {
            options_ended = true;
        } else if (!options_ended && word.size() > 1 && word[0] == '-') {
            read_option(*app_, words_, index, options);
        } else {
            given_operands_.push_back(word);
            if (options_ended || given_operands_.size() > 1 || !takes_program_arguments) continue;
            options_ended = is_script_with_arguments(options, word);
            if (options_ended && app_ != nullptr) warn_of_misplaced_options(*app_, word, words_.subspan(index + 1));
        }
    }
    std::vector<std::string> rest;
    for (GivenOption& option : options) {
        rest.push_back(std::move(option.name));
        if (!option.value) continue;
        rest.push_back(std::to_string(values_.size()));
        values_.push_back(std::move(*option.value));
    }
    return rest;
}

void CommandLine::deliver_operands(std::string_view command) {
    if (operands_ != nullptr)
        *operands_ = std::move(given_operands_);
    else if (!given_operands_.empty())
        throw usage_error(formatted("`esokit {}` takes no file, but got `{}`", command, given_operands_.front()));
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
    std::unique_ptr<CLI::App> app;
    if (std::ranges::any_of(words, [](const std::string& word) { return word.starts_with('-'); })) {
        app = std::make_unique<CLI::App>(std::string(entry.summary), formatted("esokit {}", entry.name));
        app->set_version_flag("--version", std::string(version_line), "Print the version and exit");
    }
    CommandLine line(app.get(), words);
    command->declare(line);
    std::vector<std::string> options = line.take_values(command->takes_program_arguments());
    std::ranges::reverse(options); // CLI11 takes them last first.
    try {
        if (app) app->parse(options);
    } catch (const CLI::CallForHelp&) {
        print((named != nullptr ? "" : overview(table) + "\n") + app->help());
        return 0;
    } catch (const CLI::CallForVersion&) {
        print(formatted("{}\n", version_line));
        return 0;
    } catch (const CLI::ParseError& error) {
        throw with_note(usage_error(error.what()), formatted("`esokit {} --help` lists the options", entry.name));
    }
    line.deliver_operands(entry.name);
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
