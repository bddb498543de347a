#include "common/execute.hpp"

#include "common/error.hpp"
#include "common/text.hpp"

#include <stdexcept>

namespace esokit {
namespace {

void note_calls(Diagnostic& diagnostic, const Machine& machine, std::size_t first, std::size_t end) {
    for (std::size_t index = first; index < end; ++index)
        if (auto location = locate(machine.frame(index).span))
            diagnostic.notes.push_back({"called from here", std::move(location)});
}

// Of a long chain, both ends are shown.
void add_place_and_calls(Diagnostic& diagnostic, const Machine& machine) {
    constexpr std::size_t innermost_shown = 10, outermost_shown = 3;
    const std::size_t count = machine.frame_count();
    if (count == 0) return;

    // An error with a place of its own, in an imported file say, has the current step as its first caller.
    const Span current = machine.frame(0).span;
    const std::optional<Location> here = locate(current);
    if (!diagnostic.location)
        diagnostic.location = here;
    else if (here && here->file != diagnostic.location->file)
        note_calls(diagnostic, machine, 0, 1);

    if (!machine.frames_are_calls()) return;
    if (count <= innermost_shown + outermost_shown + 1) return note_calls(diagnostic, machine, 1, count);
    note_calls(diagnostic, machine, 1, innermost_shown);
    diagnostic.notes.push_back({formatted("... {} more calls ...", count - innermost_shown - outermost_shown)});
    note_calls(diagnostic, machine, count - outermost_shown, count);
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
