// A moment is the number of steps taken so far in the program's own text. The page cannot keep a run paused while it
// waits for a click, so each of its questions is about a range of moments, and is answered by a run up to its end.

#include "tools/debugger/arrival.hpp"
#include "tools/tracer/profiler.hpp"
#include "web/module/request.hpp"
#include "web/module/streams.hpp"

#include <set>

namespace esokit::web {
namespace {

constexpr std::size_t most_frames = 12;
constexpr std::size_t most_scopes = 12;
constexpr std::size_t most_bindings = 100;
constexpr std::uint64_t library_steps_per_moment = 20;

class Replay final : private Observer {
public:
    // Sees every step, those of libraries too, and gives false to end the run.
    using Visitor = std::function<bool(const Machine&, Span)>;

    explicit Replay(const Message& request) : program_(read_program(request.at("program"))), last_(request.at("to")) {
        program_.options.observer = this;
        machine_ = program_.language->make_machine(host_, program_.options);
    }

    // Nothing if the program had not ended by the last moment. The machine stays as the run left it.
    std::optional<Outcome> run(Visitor visitor) {
        visitor_ = std::move(visitor);
        try {
            return execute(*machine_, program_.files);
        } catch (const Enough&) {
            host_.output().flush();
            return std::nullopt;
        }
    }

    const Program& program() const { return program_; }
    const Source& file() const { return *program_.files.front(); }
    const Machine& machine() const { return *machine_; }
    bool is_own(Span span) const { return span.source == &file(); }
    std::uint64_t moment() const { return moment_; }
    bool is_at_last_moment() const { return moment_ == last_; }

    std::size_t written() {
        host_.output().flush();
        return output_.written() + errors_.written();
    }

private:
    struct Enough {};

    void before_step(const Machine& machine, Span span) override {
        if (!visitor_(machine, span) || (is_own(span) && is_at_last_moment())) throw Enough();
        if (is_own(span)) ++moment_;
    }

    Program program_;
    std::uint64_t last_;
    std::uint64_t moment_ = 0;
    Visitor visitor_;
    PageInput input_;
    PageOutput output_{PageOutput::Stream::Output};
    PageOutput errors_{PageOutput::Stream::Errors};
    MeteredHost host_{input_, output_, errors_, sandboxed()};
    std::unique_ptr<Machine> machine_;
};

Message describe_scope(const StateGroup& group) {
    Message bindings = Message::array();
    for (const Binding& binding : group.bindings) {
        if (bindings.size() == most_bindings) break;
        bindings.push_back({{"name", binding.name}, {"value", binding.value}});
        if (binding.stack) bindings.back()["stack"] = {{"top", *binding.stack}, {"hiddenBelow", binding.hidden_below}};
    }
    const std::size_t omitted = group.bindings.size() - bindings.size();
    return {{"title", group.title}, {"bindings", std::move(bindings)}, {"omitted", omitted}};
}

Message snapshot_of(Replay& replay, const EditorOffsets& offsets, std::size_t chosen_frame) {
    const Meter::Scope unmetered(nullptr); // Looking must not change where the run meets its limit.
    const Machine& machine = replay.machine();
    const std::size_t depth = machine.frame_count();
    if (chosen_frame >= depth) chosen_frame = 0;

    Message place, frames = Message::array(), scopes = Message::array();
    for (std::size_t index = 0; index < std::min(depth, most_frames); ++index) {
        const CallFrame frame = machine.frame(index);
        const bool is_own = replay.is_own(frame.span);
        if (is_own && index >= chosen_frame && place.is_null()) place = offsets.range(frame.span);
        if (machine.frames_are_calls())
            frames.push_back(
                {{"name", frame.name}, {"line", is_own ? replay.file().line_number(frame.span.offset) : 0}});
    }
    for (const StateGroup& group : machine.state(chosen_frame))
        if (scopes.size() < most_scopes) scopes.push_back(describe_scope(group));
    return {{"place", std::move(place)},
            {"depth", depth},
            {"frames", std::move(frames)},
            {"scopes", std::move(scopes)},
            {"written", replay.written()}};
}

} // namespace

Message record(const Message& request) {
    Replay replay(request);
    inspect::Profiler profiler(replay.program().files, false);
    // No loop is skipped here, so one call of a library may never end. The recording then stops before that call.
    std::uint64_t library_steps_left = library_steps_per_moment * request.at("to").get<std::uint64_t>();
    std::uint64_t last_reached = 0;
    const std::optional<Outcome> outcome = replay.run([&](const Machine& machine, Span span) {
        if (!replay.is_own(span)) return --library_steps_left > 0;
        last_reached = replay.moment();
        if (!replay.is_at_last_moment()) profiler.before_step(machine, span);
        return true;
    });
    Message ending = describe_ending(outcome.value_or(Outcome{}), &replay.file());
    if (!outcome) ending["kind"] = "paused";
    const std::vector<std::uint64_t>& counts = profiler.files().front().counts;
    return {{"lastMoment", outcome ? replay.moment() : last_reached},
            {"ending", std::move(ending)},
            {"lineCounts", std::vector(counts.begin() + 1, counts.end())}};
}

Message take_snapshots(const Message& request) {
    Replay replay(request);
    const EditorOffsets offsets(request.at("program"), replay.file());
    const std::uint64_t first = request.at("from");
    const std::size_t frame = request.at("frame");
    Message snapshots = Message::array();
    const std::optional<Outcome> outcome = replay.run([&](const Machine& /*machine*/, Span span) {
        if (replay.moment() >= first && replay.is_own(span)) snapshots.push_back(snapshot_of(replay, offsets, frame));
        return true;
    });
    if (outcome) snapshots.push_back(snapshot_of(replay, offsets, frame));
    return snapshots;
}

Message search(const Message& request) {
    Replay replay(request);
    const std::uint64_t first = request.at("from");
    const std::size_t depth = request.at("depth");
    const bool wants_last = request.at("wantsLast");
    const auto lines = request.at("lines").get<std::set<std::size_t>>();
    inspect::ArrivalTracker arrivals;
    Message found;
    replay.run([&](const Machine& machine, Span span) {
        const inspect::Arrival& arrival = arrivals.advance(machine, span);
        if (replay.moment() < first || !replay.is_own(span)) return true;
        if (arrival.depth > depth && !(arrival.starts_line && lines.contains(arrival.line))) return true;
        found = replay.moment();
        return wants_last;
    });
    return found;
}

} // namespace esokit::web
