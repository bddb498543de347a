#include "driver/inspect/debugger.hpp"

#include "common/error.hpp"
#include "common/text.hpp"
#include "driver/inspect/views.hpp"
#include "driver/signals.hpp"
#include "tools/words.hpp"

namespace esokit::inspect {
namespace {

constexpr std::string_view debugger_prompt = "(esokit) ";

} // namespace

Debugger::Debugger(const Program& program, const HostSettings& settings, Reader* input, bool shows_library)
    : main_file_(program.files.back()), lacks_input_(input == nullptr),
      input_(input != nullptr ? *input : no_input(), [this] { has_read_nothing_ = lacks_input_; }),
      places_(program, settings), session_({program, settings, input_, output_, streams_.errors, shows_library},
                                           [this](const Stop& stop) { return converse(stop); }),
      prompt_("debug", [this](std::string_view line) { return names(line); }), colour_(wants_colour(standard_output)) {}

void Debugger::run() {
    const InterruptKey key([this] { session_.interrupt(); });
    session_.run();
}

Move Debugger::converse(const Stop& stop) {
    stop_ = &stop;
    frame_ = 0;
    listed_source_ = nullptr;
    if (!std::exchange(has_greeted_, true) && prompt_.is_interactive()) print("Type `help` for the commands.\n");
    if (session_.is_interrupted() && is_terminal(standard_output)) output_.assume_mid_line();
    print(output_.take_line_end());
    if (std::exchange(has_read_nothing_, false))
        report(warning("the program reads, but its input is empty: give it one with --input FILE", {}));
    show_stop();
    for (;;) {
        const PromptedLine line = prompt_.read(std::string(debugger_prompt), commands_);
        if (line.kind == PromptedLine::Kind::End) return {Travel::Quit};
        if (line.kind == PromptedLine::Kind::Cancelled) continue;
        // Piped commands are echoed, so that the output reads as a session.
        if (!prompt_.is_interactive()) print(formatted("{}{}\n", debugger_prompt, visible(line.text)));
        try {
            move_.reset();
            obey(without_blanks(line.text));
            if (!move_) continue;
            session_.check(*move_, stop);
            return *move_;
        } catch (const Error& error) {
            if (error.kind() != ErrorKind::Usage) throw;
            report(error);
        }
    }
}

void Debugger::obey(std::string_view line) {
    if (line.starts_with('#')) return;
    const std::string command(line.empty() ? repeated_line_ : line);
    repeated_line_.clear();
    if (command.empty()) return;

    const auto [word, argument] = split_first_word(command);
    verb_ = &verb_named(word);
    // As in gdb, a repeated `list` goes on where it ended.
    if (verb_->repeats) repeated_line_ = verb_->act == &Debugger::list ? word : command;
    (this->*verb_->act)(argument);
}

const Debugger::Verb& Debugger::verb_named(std::string_view word) {
    std::vector<std::string> all;
    std::vector<const Verb*> started;
    for (const Verb& verb : verbs()) {
        if (verb.name == word || formatted(" {} ", verb.aliases).find(formatted(" {} ", word)) != std::string::npos)
            return verb;
        if (verb.name.starts_with(word)) started.push_back(&verb);
        all.emplace_back(verb.name);
    }
    if (started.size() == 1) return *started.front();
    if (started.empty()) {
        const auto nearest = nearest_name(word, all);
        throw usage_error(formatted("unknown command `{}`; {}", abbreviated(word),
                                    nearest ? formatted("did you mean `{}`?", *nearest) : "`help` lists them"));
    }
    std::string choices;
    for (const Verb* verb : started) choices += formatted("{}{}", choices.empty() ? "" : ", ", verb->name);
    throw usage_error(formatted("`{}` is ambiguous: {}", word, choices));
}

void Debugger::show_stop() {
    const Outcome* outcome = stop_->outcome;
    if (outcome != nullptr && !outcome->error) {
        print(
            formatted("The program exited with status {} after {}.\n", outcome->status, counted(stop_->step, "step")));
        return;
    }
    if (outcome != nullptr) {
        report(*outcome->error);
        print(formatted("The program failed with status {} at step {}.\n", outcome->status, stop_->step));
    } else {
        const CallFrame frame = machine().frame(0);
        const std::string function = frame.name.empty() ? "" : ", in " + abbreviated(frame.name);
        print(formatted("{}{} step {}{}\n{}", stop_->reason, painted(place_of(frame.span) + ":", Style::Bold, colour_),
                        stop_->step, function, excerpt_view(frame.span, colour_)));
    }
    print(state_view(state_with_callers(machine()), Detail::Brief));
}

void Debugger::show_frame() {
    listed_source_ = nullptr;
    print(formatted("{}\n{}{}", frame_title(machine(), frame_), excerpt_view(selected_span(), colour_),
                    state_view(machine().state(frame_), Detail::Brief)));
}

std::vector<std::string> Debugger::names(std::string_view line) const {
    std::vector<std::string> names;
    const auto [word, rest] = split_first_word(without_blanks(line));
    if (word == "info" || word == "i") {
        if (line.ends_with(' ') || !rest.empty()) return {"breakpoints", "locals"};
    }
    if (word == "help" || (rest.empty() && !line.ends_with(' '))) {
        for (const Verb& verb : verbs()) names.emplace_back(verb.name);
        return names;
    }
    names = machine().names();
    for (const StateGroup& group : machine().state(frame_))
        for (const Binding& binding : group.bindings) names.push_back(binding.name);
    return names;
}

Span Debugger::selected_span() const {
    return machine().frame_count() == 0 ? Span{} : machine().frame(frame_).span;
}

const Source& Debugger::selected_source() const {
    const Source* source = selected_span().source;
    return source != nullptr ? *source : *main_file_;
}

void Debugger::require_frames() const {
    if (machine().frame_count() == 0) throw usage_error("there are no frames: the program is not running");
}

} // namespace esokit::inspect
