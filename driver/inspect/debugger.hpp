#pragma once

#include "driver/console.hpp"
#include "driver/inspect/prompt.hpp"
#include "driver/inspect/taps.hpp"
#include "tools/debugger/session.hpp"

#include <span>

namespace esokit::inspect {

// The debugger's prompt. Its commands are in debugger_commands.cpp.
class Debugger {
public:
    // `input` is null when the user gave none.
    Debugger(const Program& program, const HostSettings& settings, Reader* input, bool shows_library);

    void run();

private:
    // A command either acts at once, or sets `move_`. It refuses by throwing a usage error.
    struct Verb {
        std::string_view name;
        std::string_view aliases; // Besides these, any start of the name that is no other's will do.
        std::string_view arguments;
        std::string_view summary;
        void (Debugger::*act)(std::string_view argument);
        Travel travel = Travel::Quit; // For the commands that move.
        bool repeats = false;         // On an empty line.
    };
    static std::span<const Verb> verbs();
    static const Verb& verb_named(std::string_view word);

    Move converse(const Stop& stop);
    void obey(std::string_view line);
    void show_stop();
    void show_frame();
    std::vector<std::string> names(std::string_view line) const;
    const Machine& machine() const { return stop_->machine; }
    Span selected_span() const;
    const Source& selected_source() const;
    void require_frames() const;

    void travel(std::string_view count);
    void travel_once(std::string_view argument);
    void travel_until(std::string_view place);
    void set_breakpoint(std::string_view argument);
    void set_temporary_breakpoint(std::string_view argument);
    void add_breakpoint(std::string_view argument, bool is_temporary);
    void watch(std::string_view expression);
    void delete_breakpoints(std::string_view numbers);
    void disable(std::string_view numbers);
    void enable(std::string_view numbers);
    std::vector<std::size_t> breakpoint_numbers(std::string_view numbers);
    void print_value(std::string_view expression);
    void backtrace(std::string_view argument);
    void select_frame(std::string_view number);
    void frame_up(std::string_view count);
    void frame_down(std::string_view count);
    void list(std::string_view argument);
    void info(std::string_view subject);
    void help(std::string_view word);

    SourcePtr main_file_;
    StandardStreams streams_;
    LineTracker output_{streams_.output};
    bool lacks_input_;
    bool has_read_nothing_ = false; // The program asked for input, and none was given.
    ReaderTap input_;
    PlaceReader places_;
    DebugSession session_;
    Prompt prompt_;
    Input commands_{streams_.input};
    bool colour_;
    bool has_greeted_ = false;
    std::string repeated_line_;

    // Of the current stop.
    const Stop* stop_ = nullptr;
    const Verb* verb_ = nullptr;
    std::optional<Move> move_;
    std::size_t frame_ = 0;
    const Source* listed_source_ = nullptr;
    std::size_t next_listed_line_ = 0;
};

} // namespace esokit::inspect
