#pragma once

#include "common/language.hpp"

#include <functional>
#include <optional>
#include <span>

namespace esokit {

struct Outcome {
    int status = 0;
    std::optional<Error> error;
};

// Runs `work`, which calls into the machine and gives a status, with the host's meter current. The output is flushed
// and unread input given back on every way out. An Error comes back with the machine's place and chain of calls; other
// exceptions pass on.
Outcome execute(Machine& machine, const std::function<int()>& work);

// Runs a whole program on a new machine, and closes its connections. The process may then end without destructors.
Outcome execute(Machine& machine, std::span<const SourcePtr> files);

// Adds a note for each frame from `first` up to `end`. Repeats are counted, and of a long chain both ends are shown.
void note_calls(Diagnostic& diagnostic, const Machine& machine, std::size_t first, std::size_t end);

} // namespace esokit
