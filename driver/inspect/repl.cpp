#include "driver/inspect/repl.hpp"

#include "common/error.hpp"
#include "common/execute.hpp"
#include "common/host/files.hpp"
#include "driver/inspect/repl_help.hpp"
#include "driver/inspect/views.hpp"
#include "driver/signals.hpp"
#include "tools/words.hpp"

#include <algorithm>

namespace esokit::inspect {
namespace {

constexpr std::string_view repl_help =
    R"(An entry runs when it is complete. Tab completes a name, and Ctrl-C stops an entry or drops it.
  :state       show all that is defined
  :load FILE   run a file here
  :reset       forget everything
  :help [NAME] show this, or what a name is
  :quit        leave, as Ctrl-D does
)";

constexpr std::size_t most_accepted_bytes = 1 << 20;

constexpr std::string_view own_commands[] = {":help", ":load", ":quit", ":reset", ":state"};

std::string_view first_line_of(std::string_view entry) {
    return without_blanks(entry.substr(0, entry.find('\n')));
}

// Only these very words, as a colon starts code in some languages.
bool is_own_command(std::string_view entry) {
    return std::ranges::count(own_commands, split_first_word(first_line_of(entry)).first) > 0;
}

} // namespace

Repl::Repl(Program program, HostSettings settings)
    : program_(std::move(program)), settings_(std::move(settings)),
      host_(streams_.input, output_, streams_.errors, settings_),
      prompt_(std::string(program_.language->info().name), [this](std::string_view line) { return names(line); }) {}

int Repl::run() {
    const InterruptKey survives_between_entries;
    if (prompt_.is_interactive())
        print(formatted("{}. Type :help for help, and Ctrl-D to leave.\n", program_.language->info().title));
    start_afresh();
    while (!exit_status_ && !has_input_ended_) {
        const std::optional<std::string> entry = read_entry();
        try {
            if (entry && is_own_command(*entry))
                obey(first_line_of(*entry));
            else if (entry)
                enter(std::make_shared<Source>(formatted("<entry {}>", ++entries_), *entry));
        } catch (const Error& error) {
            if (error.kind() != ErrorKind::Usage) throw;
            report(error);
        }
    }
    return exit_status_.value_or(0);
}

std::optional<std::string> Repl::read_entry() {
    const std::string_view name = program_.language->info().name;
    std::string entry;
    do {
        const std::string prompt =
            entry.empty() ? formatted("{}> ", name) : formatted("{:>{}} ", "...", name.size() + 1);
        host_.restart(); // An end of input that the last entry met was its own.
        const PromptedLine line = prompt_.read(prompt, host_.input());
        if (line.kind == PromptedLine::Kind::Cancelled) return std::nullopt;
        if (line.kind == PromptedLine::Kind::End) {
            // On a terminal, Ctrl-D inside a block ends only the block.
            has_input_ended_ = entry.empty() || !prompt_.is_interactive();
            break;
        }
        if (entry.empty() && without_blanks(line.text).empty()) break;
        entry += line.text + "\n";
        host_.restart();
    } while (is_unfinished(entry));
    return entry.empty() ? std::nullopt : std::optional(entry);
}

bool Repl::is_unfinished(std::string_view entry) const {
    return !is_own_command(entry) && program_.language->is_unfinished(entry) && !machine_->is_whole_entry(entry);
}

void Repl::obey(std::string_view line) {
    const auto [command, argument] = split_first_word(line);
    if (command != ":help" && (command == ":load") == argument.empty())
        throw usage_error(formatted("{} takes {}", command, argument.empty() ? "a file" : "no argument"));

    print(output_.take_line_end());
    if (command == ":help") {
        print(argument.empty() ? list_built_ins(program_, settings_) + std::string(repl_help)
                               : describe_name(program_, settings_, accepted_, argument));
    } else if (command == ":quit") {
        exit_status_ = 0;
    } else if (command == ":reset") {
        start_afresh();
    } else if (command == ":state") {
        const std::size_t frames = machine_->frame_count();
        const std::string view = state_view(machine_->state(frames == 0 ? 0 : frames - 1), Detail::Full);
        print(view.empty() ? "Nothing is defined.\n" : view);
    } else {
        enter(load_source(std::string(argument)));
    }
}

void Repl::enter(const SourcePtr& entry) {
    host_.restart();
    host_.allow_imports_beside(*entry);
    const InterruptKey key([this] { host_.meter().interrupt(); });
    EntryResult result;
    const Outcome outcome = execute(*machine_, [&] {
        result = machine_->enter(entry);
        return 0;
    });

    const Meter::Scope unmetered(nullptr);
    exit_status_ = result.exit_status;
    if (!outcome.error && accepted_.size() < most_accepted_bytes) accepted_.append(entry->text()).push_back('\n');
    if (outcome.error && outcome.error->kind() == ErrorKind::OutputClosed) throw Error(*outcome.error);
    if (key.was_pressed() && prompt_.is_interactive()) output_.assume_mid_line();
    if (prompt_.is_interactive() || !result.shown.empty()) print(output_.take_line_end());
    if (outcome.error) report(*outcome.error);
    if (!result.shown.empty()) print(result.shown + "\n");
}

void Repl::start_afresh() {
    machine_.reset();
    accepted_.clear();
    host_.restart();
    machine_ = program_.language->make_machine(host_, program_.options);
    // A machine loads its library with its first entry, and that one must already be read with those names known.
    if (program_.options.load_stdlib && !program_.language->info().preloaded_library.empty())
        enter(std::make_shared<Source>("<start>", ""));
    for (const SourcePtr& file : program_.files)
        if (!exit_status_) enter(file);
}

std::vector<std::string> Repl::names(std::string_view line) const {
    if (line.starts_with(':') && !line.starts_with(":help ")) return {std::begin(own_commands), std::end(own_commands)};
    return machine_->names();
}

} // namespace esokit::inspect
