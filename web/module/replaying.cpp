// The page cannot keep a run paused while it waits for a click, so each of its questions is answered by a DebugSession
// of its own, which goes to where the page is and makes the move. The page counts moments: a moment is the number of
// steps taken so far, one less than the number of the step that is about to run.

#include "common/error.hpp"
#include "tools/debugger/session.hpp"
#include "tools/tracer/profiler.hpp"
#include "web/module/snapshot.hpp"
#include "web/module/streams.hpp"

#include <chrono>
#include <map>

namespace esokit::web {
namespace {

using inspect::Move;
using inspect::Stop;
using inspect::Travel;

// A session on the page's streams.
class Replay {
public:
    Replay(const Workspace& workspace, inspect::DebugSession::Pilot pilot)
        : session_({workspace.program, with_warnings_to(errors_, workspace.settings), input_, output_, errors_},
                   std::move(pilot)) {}

    // Gives the error that kept the program from starting, if one did. The pilot is then never asked.
    std::optional<Error> run_from(std::uint64_t moment) {
        try {
            session_.run(moment + 1);
            return std::nullopt;
        } catch (const Error& error) {
            return error;
        }
    }

    inspect::Breakpoints& breakpoints() { return session_.breakpoints(); }
    std::size_t written() const { return output_.written() + errors_.written(); }

private:
    PageInput input_;
    PageOutput output_{PageOutput::Stream::Output};
    PageOutput errors_{PageOutput::Stream::Errors};
    inspect::DebugSession session_;
};

// In a library, it is the moment before the call that led there.
std::uint64_t moment_of(const Stop& stop) {
    return stop.outcome != nullptr ? stop.step : stop.step - 1;
}

// Gives those that have no step at or after them.
Message set_breakpoints(const Message& wanted, const Workspace& workspace, const Machine& machine,
                        inspect::Breakpoints& breakpoints) {
    Message refusals = Message::array();
    if (wanted.empty()) return refusals;
    // The page knows now which files an import may bring, so no place need wait for one.
    Program all = workspace.program;
    all.files.clear();
    for (const Tab& tab : workspace.tabs) all.files.push_back(tab.source);
    const inspect::PlaceReader places(all, workspace.settings);
    for (const Message& place : wanted) {
        // A name would also stand for the files of that name in folders.
        const std::string path = workspace.settings.files->canonical_path(place.at("file"));
        try {
            inspect::Breakpoint breakpoint;
            breakpoint.place = places.place_to_stop(formatted("{}:{}", path, place.at("line").get<std::size_t>()),
                                                    *all.files.front(), machine);
            breakpoint.place.file = path;
            breakpoints.add(std::move(breakpoint));
        } catch (const Error&) {
            refusals.push_back(place);
        }
    }
    return refusals;
}

} // namespace

Message record(const Message& request) {
    // No loop is skipped here, so one call of a library may never end. The recording then stops before that call.
    constexpr std::uint64_t library_steps_per_moment = 20;
    const std::uint64_t last = request.at("to");
    Workspace workspace(request.at("program"));
    inspect::Profiler profiler(workspace.program.files, false);
    workspace.program.options.observer = &profiler;

    std::uint64_t last_moment = 0;
    std::optional<Outcome> outcome;
    Replay replay(workspace, [&](const Stop& stop) -> Move {
        last_moment = moment_of(stop);
        if (stop.outcome != nullptr) outcome = *stop.outcome;
        if (outcome || stop.is_cut_short) return {Travel::Quit};
        return {.travel = Travel::Continue, .last_step = last + 1, .library_steps = library_steps_per_moment * last};
    });
    if (const std::optional<Error> error = replay.run_from(0)) outcome = {error->exit_status(), error};

    Message ending = describe_ending(outcome.value_or(Outcome{}), workspace);
    if (!outcome) ending["kind"] = "paused";
    Message files = Message::array();
    for (const inspect::Profiler::CountedFile& file : profiler.files()) {
        const Tab* tab = workspace.tab_of(file.source.get());
        if (tab == nullptr) continue;
        Message counts = Message::array();
        for (const std::optional<std::uint64_t>& count : file.line_counts()) counts.push_back(count.value_or(0));
        files.push_back({{"name", tab->source->name()}, {"lineCounts", std::move(counts)}});
    }
    return {{"lastMoment", last_moment}, {"ending", std::move(ending)}, {"files", std::move(files)}};
}

Message take_snapshots(const Message& request) {
    const Workspace workspace(request.at("program"));
    const SnapshotTaker taker(request.at("view"), workspace);
    const std::uint64_t last = request.at("to");
    Message snapshots = Message::array();
    std::chrono::duration<double, std::milli> spent{};
    Replay replay(workspace, [&](const Stop& stop) -> Move {
        const auto started = std::chrono::steady_clock::now();
        snapshots.push_back(taker.take(stop.machine));
        snapshots.back()["written"] = replay.written();
        spent += std::chrono::steady_clock::now() - started;
        return {stop.outcome != nullptr || moment_of(stop) >= last ? Travel::Quit : Travel::Step};
    });
    replay.run_from(request.at("from"));
    return {{"snapshots", std::move(snapshots)}, {"milliseconds", spent.count()}};
}

Message search(const Message& request) {
    static const std::map<std::string, Travel> travels{{"run", Travel::Run},
                                                       {"continue", Travel::Continue},
                                                       {"next", Travel::Next},
                                                       {"reverse-continue", Travel::BackContinue}};
    const Workspace workspace(request.at("program"));
    std::optional<Move> move = Move{.travel = travels.at(request.at("command")),
                                    .frame = request.at("frame"),
                                    .last_step = request.at("to").get<std::uint64_t>() + 1};
    Message found, refused = Message::array();
    Replay replay(workspace, [&](const Stop& stop) -> Move {
        if (!move) {
            if (stop.outcome == nullptr && !stop.is_cut_short) found = moment_of(stop);
            return {Travel::Quit};
        }
        refused = set_breakpoints(request.at("breakpoints"), workspace, stop.machine, replay.breakpoints());
        if (move->is_forward() && stop.outcome != nullptr) return {Travel::Quit};
        return *std::exchange(move, std::nullopt);
    });
    replay.run_from(request.at("from"));
    return {{"moment", std::move(found)}, {"refused", std::move(refused)}};
}

} // namespace esokit::web
