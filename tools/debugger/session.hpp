#pragma once

// The debugger's core. A DebugSession runs a program as its Observer, and calls a Pilot at each stop for the next Move.
// The terminal's pilot asks the user. The playground's follows a request, in a session of its own for each.
//
//     arrival       what the stopping rules need to know of a step: its line, its depth, whether it starts either
//     places        the lines and functions that a user names
//     breakpoints   places, conditions and watches, tested at each step
//     replay        streams for a run that is repeated from its start
//
// A machine only runs forwards, so going back is running again, on the recorded input and with the output held back,
// up to an earlier step.

#include "common/execute.hpp"
#include "tools/debugger/breakpoints.hpp"
#include "tools/debugger/replay.hpp"
#include "tools/program.hpp"

#include <atomic>
#include <functional>

namespace esokit::inspect {

struct DebugTarget {
    Program program; // If it has an observer, that sees each step which the session lets run.
    HostSettings settings;
    Reader& input;
    Writer& output;
    Writer& errors; // Warnings go here too, unless the settings take them.
    bool shows_library = false;
};

// The order matters: forwards, backwards, then the rest.
enum class Travel { Step, Next, Finish, Until, Continue, Back, BackNext, BackFinish, BackContinue, Run, Start, Quit };

struct Move {
    Travel travel = Travel::Step;
    std::uint64_t count = 1;
    std::size_t frame = 0;           // The one to finish, or to stay in.
    std::optional<Place> place = {}; // For `Until`; without one, any later line will do.
    // A move forwards is cut short at this step, or in a library once it has passed so many steps there.
    std::uint64_t last_step = UINT64_MAX;
    std::uint64_t library_steps = UINT64_MAX;

    bool is_forward() const { return travel <= Travel::Continue; }
    bool is_backward() const { return !is_forward() && travel <= Travel::BackContinue; }
};

struct Stop {
    const Machine& machine;
    std::uint64_t step;     // The number of the one that is about to run, or that ran last.
    std::string reason;     // Lines, or nothing.
    const Outcome* outcome; // Set once the program has ended or failed.
    bool is_cut_short;      // By one of the move's bounds, and for no other reason.
};

class DebugSession final : private Observer {
public:
    // Shows a stop, and gives the next move, which must have passed `check`.
    using Pilot = std::function<Move(const Stop&)>;

    DebugSession(DebugTarget target, Pilot pilot);

    // Until the pilot quits. It is first asked at this step, or at the end if that comes sooner. A syntax error that
    // stops the program from starting is thrown.
    void run(std::uint64_t first_stop = 1);
    // Throws a usage error if the move cannot be made from this stop.
    void check(const Move& move, const Stop& stop) const;
    Breakpoints& breakpoints() { return breakpoints_; }
    // Pauses at the next step. If none comes, as in a long sleep, a second call ends the run. Safe in a signal handler.
    void interrupt();
    bool is_interrupted() const { return interrupts_.load(std::memory_order_relaxed) > 0; }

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
    void travel_step(const Machine& machine, const Arrival& arrival);
    void replay_step(const Machine& machine, const Arrival& arrival);
    void end_search();
    bool completes_move(const Arrival& arrival) const;
    void pause(const Machine& machine, std::string reason, bool is_cut_short = false);
    void ask_pilot(const Stop& stop);
    std::uint64_t steps_behind(const Stop& stop) const;

    DebugTarget target_;
    Pilot pilot_;
    Observer* onlooker_;
    Breakpoints breakpoints_;
    RecordedInput input_{target_.input};
    UnrepeatedOutput output_{target_.output};
    UnrepeatedOutput errors_{target_.errors};
    std::uint64_t warnings_told_ = 0; // By all runs since the last fresh start.

    Move move_;
    std::size_t start_depth_ = 0; // Of the frame that the move is about.
    std::size_t start_line_ = 0;
    std::optional<Replay> replay_;

    // Of the current run.
    std::atomic<Meter*> meter_ = nullptr;
    std::atomic<int> interrupts_ = 0;
    ArrivalTracker arrivals_;
    std::uint64_t step_ = 0; // Steps that are not shown, in a library, are not counted.
    std::uint64_t warnings_ = 0;
    bool is_shown_ = false;
    bool has_stopped_in_library_ = false; // By a breakpoint or Ctrl-C. It can be stepped through until it is left.
};

} // namespace esokit::inspect
