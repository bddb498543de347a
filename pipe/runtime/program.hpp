#pragma once

// A compiled program is its instructions (instructions.hpp) and the summaries of the loops that can leap (leap.hpp).
// It runs on the pipe, one `ValueStack` for each depth of scope, and the `CharacterStreams`.

#include "pipe/runtime/instructions.hpp"
#include "pipe/runtime/leap.hpp"

namespace esokit::pipe {

struct CompiledProgram {
    SourcePtr source;
    Vector<Instruction> code;         // The last one is `End`.
    Vector<Scope> scopes = {Scope{}}; // In the order in which they open.
    Vector<LoopSummary> loops;
    std::uint32_t deepest_scope = 0;
};

} // namespace esokit::pipe
