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

} // namespace esokit
