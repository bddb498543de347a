#pragma once

#include "common/execute.hpp"
#include "driver/console.hpp"
#include "driver/inspect/breakpoints.hpp"
#include "driver/inspect/interrupt_key.hpp"
#include "driver/inspect/replay.hpp"
#include "driver/inspect/taps.hpp"

#include <functional>

namespace esokit::inspect {

struct DebugTarget {
    Program program;
    HostSettings settings;
    std::string input_path;
    bool shows_library;
};

// The order matters: forwards, backwards, then the rest.
enum class Travel { Step, Next, Finish, Until, Continue, Back, BackNext, BackFinish, BackContinue, Run, Start, Quit };

struct Move {
    Travel travel = Travel::Step;
    std::uint64_t count = 1;
    std::size_t frame = 0;           // The one to finish, or to stay in.
    std::optional<Place> place = {}; // For `Until`; without one, any later line will do.

    bool is_forward() const { return travel <= Travel::Continue; }
    bool is_backward() const { return !is_forward() && travel <= Travel::BackContinue; }
};

struct Stop {
    const Machine& machine;
    std::uint64_t step;     // The number of the one that is about to run, or that ran last.
    std::string reason;     // Lines, or nothing.
    const Outcome* outcome; // Set once the program has ended or failed.
};

// Moves a program through its steps. A machine only runs forwards, so going back is running again from the start, on
// the recorded input and with the output held back, up to an earlier step.
class DebugSession final : private Observer {
public:
    // Shows a stop, and gives the next move, which must have passed `check`.
    using Pilot = std::function<Move(const Stop&)>;

    DebugSession(DebugTarget target, Pilot pilot);

    // Until the pilot quits. A syntax error that stops the program from starting is thrown.
    void run();
    // Throws a usage error if the move cannot be made from this stop.
    void check(const Move& move, const Stop& stop) const;
    Breakpoints& breakpoints() { return breakpoints_; }

private:
    struct AbandonRun {};

    // A replay goes to `target`. With `search`, it only looks for the last step before that at which the move stops.
    struct Replay {
        std::uint64_t target;
        bool search = false;
        std::uint64_t found = 0;
        std::string reason = {};
    };

    void run_once();
    void before_step(const Machine& machine, Span span) override;
    void replay_step(const Machine& machine, const Arrival& arrival);
    void end_search();
    bool completes_move(const Arrival& arrival) const;
    void pause(const Machine& machine, std::string reason);
    void ask_pilot(const Machine& machine, std::string reason, const Outcome* outcome);
    std::uint64_t steps_behind(const Stop& stop) const;

    DebugTarget target_;
    Pilot pilot_;
    Breakpoints breakpoints_;
    StandardStreams streams_;
    LineTracker lines_{streams_.output};
    RecordedInput input_;
    UnrepeatedOutput output_{lines_};
    UnrepeatedOutput errors_{streams_.errors};

    Move move_;
    std::size_t start_depth_ = 0; // Of the frame that the move is about.
    std::size_t start_line_ = 0;
    std::optional<Replay> replay_;

    // Of the current run.
    InterruptKey* key_ = nullptr;
    ArrivalTracker arrivals_;
    std::uint64_t step_ = 0; // Steps that are not shown, in a library, are not counted.
    bool is_shown_ = false;
    bool has_stopped_in_library_ = false; // By a breakpoint or Ctrl-C. It can be stepped through until it is left.
};

} // namespace esokit::inspect
