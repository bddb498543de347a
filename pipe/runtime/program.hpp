#pragma once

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
