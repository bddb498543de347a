#include "tools/debugger/session.hpp"

#include "common/error.hpp"

#include <cassert>

namespace esokit::inspect {

DebugSession::DebugSession(DebugTarget target, Pilot pilot)
    : target_(std::move(target)), pilot_(std::move(pilot)), onlooker_(target_.program.options.observer) {
    target_.program.options.observer = this;
    // A replay warns again of all that the first run did.
    const auto tell = target_.settings.on_warning;
    if (!tell) return;
    target_.settings.on_warning = [this, tell](const Diagnostic& warning) {
        if (++warnings_ <= warnings_told_) return;
        warnings_told_ = warnings_;
        tell(warning);
    };
}

void DebugSession::interrupt() {
    Meter* const meter = meter_;
    if (++interrupts_ > 1 && meter != nullptr) meter->interrupt();
}

void DebugSession::run(std::uint64_t first_stop) {
    if (first_stop > 1) replay_ = {.target = first_stop};
    while (move_.travel != Travel::Quit) {
        try {
            run_once();
        } catch (const AbandonRun&) {
            continue;
        }
    }
}

void DebugSession::run_once() {
    input_.rewind();
    for (UnrepeatedOutput* stream : {&output_, &errors_}) replay_ ? stream->rewind() : stream->forget();
    if (!replay_) warnings_told_ = 0;
    arrivals_ = {};
    step_ = warnings_ = 0;
    has_stopped_in_library_ = false;
    interrupts_ = 0;

    MeteredHost host(input_, output_, errors_, target_.settings);
    const auto withdraw = [this](Meter* /*meter*/) { meter_ = nullptr; };
    const std::unique_ptr<Meter, decltype(withdraw)> interruptible(meter_ = &host.meter(), withdraw);
    const Program& program = target_.program;
    const std::unique_ptr<Machine> machine = program.language->make_machine(host, program.options);
    breakpoints_.refresh_watches(*machine);

    const Outcome outcome = execute(*machine, program.files);
    if (outcome.error) {
        const ErrorKind kind = outcome.error->kind();
        if (kind == ErrorKind::OutputClosed || (kind == ErrorKind::Syntax && step_ == 0)) throw Error(*outcome.error);
    }
    if (replay_ && replay_->search && !is_interrupted()) return end_search();
    ask_pilot({*machine, step_, {}, &outcome, false});
}

void DebugSession::before_step(const Machine& machine, Span span) {
    const Arrival& arrival = arrivals_.advance(machine, span);
    is_shown_ = span.source != nullptr && (target_.shows_library || !span.source->is_standard_library());
    if (is_shown_) ++step_;

    if (is_interrupted())
        pause(machine, "Interrupted.\n");
    else if (replay_)
        replay_step(machine, arrival);
    else
        travel_step(machine, arrival);
    if (onlooker_ != nullptr) onlooker_->before_step(machine, span);
}

void DebugSession::travel_step(const Machine& machine, const Arrival& arrival) {
    if (move_.place) move_.place->settle(arrival, machine);
    if (is_shown_) has_stopped_in_library_ = false;

    std::string reason = breakpoints_.test(machine, arrival, is_shown_ ? Testing::All : Testing::PlacesOnly);
    const bool is_hit = !reason.empty();
    const bool counts_hits = move_.travel == Travel::Continue || move_.travel == Travel::Run;
    const bool is_counted = counts_hits ? is_hit : (is_shown_ || has_stopped_in_library_) && completes_move(arrival);
    if (is_counted ? --move_.count == 0 : is_hit) return pause(machine, std::move(reason));
    if (is_shown_ ? step_ >= move_.last_step : move_.library_steps-- == 0) pause(machine, {}, true);
}

void DebugSession::replay_step(const Machine& machine, const Arrival& arrival) {
    // These steps have been within the limits once.
    Meter& meter = machine.host().meter();
    if (meter.limits().max_steps || meter.limits().timeout_seconds) meter.restart();
    if (!is_shown_) return;

    if (!replay_->search) {
        if (step_ == replay_->target) pause(machine, replay_->reason);
        return;
    }
    std::string reason = breakpoints_.test(machine, arrival, Testing::Trial);
    if (!reason.empty() || completes_move(arrival)) {
        replay_->found = step_;
        replay_->reason = std::move(reason);
    }
    if (step_ < replay_->target) return;
    end_search();
    throw AbandonRun();
}

void DebugSession::end_search() {
    assert(replay_ && replay_->search && replay_->found <= replay_->target);
    if (replay_->found == 0)
        replay_ = {.target = 1, .reason = "Back at the first step.\n"};
    else if (replay_->found > 1 && --move_.count > 0)
        replay_ = {.target = replay_->found - 1, .search = true};
    else
        replay_ = {.target = replay_->found, .reason = replay_->reason};
}

bool DebugSession::completes_move(const Arrival& arrival) const {
    switch (move_.travel) {
    case Travel::Step:
    case Travel::Start: return true;
    case Travel::Next:
    case Travel::BackNext: return arrival.depth <= start_depth_;
    case Travel::Finish:
    case Travel::BackFinish: return arrival.depth < start_depth_;
    case Travel::Until:
        if (arrival.depth < start_depth_) return true;
        if (move_.place) return move_.place->is_reached_by(arrival);
        return arrival.depth == start_depth_ && arrival.line > start_line_;
    default: return false;
    }
}

void DebugSession::pause(const Machine& machine, std::string reason, bool is_cut_short) {
    machine.host().output().flush();
    ask_pilot({machine, step_, std::move(reason), nullptr, is_cut_short});
    if (!move_.is_forward()) throw AbandonRun();
    has_stopped_in_library_ = !is_shown_;
    // Time at the prompt does not count, so each move has the limits to itself.
    interrupts_ = 0;
    machine.host().meter().restart();
}

void DebugSession::ask_pilot(const Stop& stop) {
    const Meter::Scope unmetered(nullptr);
    replay_.reset();

    const Machine& machine = stop.machine;
    move_ = pilot_(stop);
    assert(move_.count > 0 && !(move_.is_forward() && stop.outcome != nullptr));
    breakpoints_.refresh_watches(machine);
    const bool is_in_frame = move_.frame < machine.frame_count();
    const Span span = is_in_frame ? machine.frame(move_.frame).span : Span{};
    start_depth_ = is_in_frame ? machine.frame_count() - move_.frame : 1;
    start_line_ = span.source == nullptr ? 0 : span.source->line_number(span.offset);

    const std::uint64_t behind = steps_behind(stop);
    if (move_.travel == Travel::Back && move_.count > behind)
        replay_ = {.target = 1, .reason = "Back at the first step.\n"};
    else if (move_.travel == Travel::Back)
        replay_ = {.target = behind + 1 - move_.count};
    else if (move_.is_backward())
        replay_ = {.target = behind, .search = true};
}

std::uint64_t DebugSession::steps_behind(const Stop& stop) const {
    return stop.outcome == nullptr && is_shown_ ? step_ - 1 : step_;
}

void DebugSession::check(const Move& move, const Stop& stop) const {
    if (move.is_forward() && stop.outcome != nullptr) {
        throw usage_error(formatted("the program has {}; `back` returns to its last step, and `run` starts it again",
                                    stop.outcome->error ? "failed" : "ended"));
    }
    const bool leaves_frame = move.travel == Travel::Finish || move.travel == Travel::BackFinish;
    if (leaves_frame && move.frame + 1 >= stop.machine.frame_count())
        throw usage_error("there is nothing to finish in the outermost frame");
    if (!move.is_backward()) return;

    if (steps_behind(stop) == 0) throw usage_error("cannot go back: this is the first step");
    if (const auto& effect = stop.machine.host().last_effect()) {
        throw usage_error(formatted("cannot go back past `{}`: it used the shell, a file or the network, and a replay "
                                    "would do so again; `run` starts afresh",
                                    *effect));
    }
}

} // namespace esokit::inspect
