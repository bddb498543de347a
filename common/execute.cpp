#include "common/execute.hpp"

#include "common/error.hpp"
#include "common/text.hpp"

#include <stdexcept>

namespace esokit {
namespace {

// The frames from some first one on are `times` copies of the same `period` calls.
struct Repetition {
    std::size_t period = 1;
    std::size_t times = 1;

    std::size_t frames() const { return period * times; }
};

Repetition repetition_at(const Machine& machine, std::size_t first, std::size_t end) {
    constexpr std::size_t longest_period = 8;
    Repetition best;
    // A run that holds two of the longest periods cannot have a longer period that reaches further.
    for (std::size_t period = 1; period <= longest_period && best.frames() < 2 * longest_period; ++period) {
        std::size_t next = first + period;
        while (next < end && machine.frame_span(next) == machine.frame_span(next - period)) ++next;
        const Repetition found{period, (next - first) / period};
        if (found.times > 1 && found.frames() > best.frames()) best = found;
    }
    return best;
}

// Gives the first frame that is left without a note.
std::size_t note_some_calls(Diagnostic& diagnostic, const Machine& machine, std::size_t first, std::size_t end) {
    constexpr std::size_t most_notes = 9;
    for (const std::size_t full = diagnostic.notes.size() + most_notes;
         first < end && diagnostic.notes.size() < full;) {
        const Repetition repeated = repetition_at(machine, first, end);
        const std::string times = formatted("{} times", repeated.times);
        for (std::size_t index = first; index < first + repeated.period; ++index) {
            const CallFrame frame = machine.frame(index);
            std::string text = "called from here, ";
            text += frame.name.empty() ? "at the top level" : formatted("in `{}`", frame.name);
            if (repeated.period == 1 && repeated.times > 1) text += formatted(" ({})", times);
            if (auto location = locate(frame.span)) diagnostic.notes.push_back({std::move(text), std::move(location)});
        }
        if (repeated.period > 1)
            diagnostic.notes.push_back({formatted("the {} calls above were made {}", repeated.period, times)});
        first += repeated.frames();
    }
    return first;
}

void add_place_and_calls(Diagnostic& diagnostic, const Machine& machine) {
    if (machine.frame_count() == 0) return;
    // An error with a place of its own, in an imported file say, has the current step as its first caller.
    const std::optional<Location> here = locate(machine.frame_span(0));
    if (!diagnostic.location) diagnostic.location = here;
    const bool is_elsewhere = here && here->file != diagnostic.location->file;
    note_calls(diagnostic, machine, is_elsewhere ? 0 : 1, machine.frames_are_calls() ? machine.frame_count() : 1);
}

Outcome attempt(const std::function<int()>& work) {
    std::optional<Error> failure;
    try {
        return {work(), {}};
    } catch (const Error& error) {
        failure = error;
    } catch (const std::bad_alloc&) {
        failure = out_of_memory_error();
    } catch (const std::length_error&) {
        failure = out_of_memory_error();
    }
    return {failure->exit_status(), std::move(failure)};
}

// The run's own meter may be spent. After a stop, a reader that takes nothing is waited for only briefly.
void flush_after_failure(Host& host, Error& error) {
    constexpr double grace_seconds = 2;
    const bool is_stopping = error.kind() == ErrorKind::Interrupted || host.meter().limits().timeout_seconds;
    Meter grace(Limits{
        .timeout_seconds = grace_seconds, .max_steps = {}, .max_memory_bytes = SIZE_MAX, .max_output_bytes = {}});
    Meter* interruptible = error.kind() == ErrorKind::Limit ? nullptr : &host.meter();
    const Meter::Scope scope(is_stopping ? &grace : interruptible);
    try {
        host.output().flush();
    } catch (const Error& lost) {
        if (lost.kind() == ErrorKind::OutputClosed || lost.diagnostic().message == error.diagnostic().message) return;
        const bool timed_out = lost.kind() == ErrorKind::Limit;
        error = with_note(error, timed_out ? "the last of the output was not read in time" : lost.what());
    }
}

} // namespace

void note_calls(Diagnostic& diagnostic, const Machine& machine, std::size_t first, std::size_t end) {
    constexpr std::size_t outermost_shown = 3;
    first = note_some_calls(diagnostic, machine, first, end);
    if (end - first > outermost_shown + 1) {
        diagnostic.notes.push_back({formatted("... {} more calls ...", end - first - outermost_shown)});
        first = end - outermost_shown;
    }
    note_some_calls(diagnostic, machine, first, end);
}

Outcome execute(Machine& machine, const std::function<int()>& work) {
    Host& host = machine.host();
    Outcome outcome;
    {
        const Meter::Scope scope(&host.meter());
        outcome = attempt([&] {
            const int status = work();
            host.output().flush();
            return status;
        });
    }
    host.input().give_back();
    host.input().forget_end();
    if (!outcome.error) return outcome;

    flush_after_failure(host, *outcome.error);
    const Meter::Scope unmetered(nullptr); // Describing a spent limit must not hit it again.
    add_place_and_calls(outcome.error->diagnostic(), machine);
    return outcome;
}

Outcome execute(Machine& machine, std::span<const SourcePtr> files) {
    Outcome outcome = execute(machine, [&] {
        for (const SourcePtr& file : files) machine.host().allow_imports_beside(*file);
        try {
            return machine.run(files);
        } catch (const Error& error) {
            if (error.diagnostic().location || machine.frame_count() > 0 || files.empty()) throw;
            throw with_note(error, formatted("while compiling `{}`{}", visible(files.front()->name()),
                                             files.size() > 1 ? " and the files after it" : ""));
        }
    });
    machine.host().connections().finish(&machine.host().meter());
    return outcome;
}

} // namespace esokit
