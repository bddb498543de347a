#pragma once

#include "sahutorepol/analysis/resolver.hpp"
#include "sahutorepol/compiler/emitter.hpp"

namespace esokit::sahutorepol {

struct CompileOptions {
    bool with_steps = false;
    bool optimize = false;
};

struct CompiledFile {
    Function& top_level;
    std::optional<Operand> value; // Where the result will be, if the tree is one expression.
};

// Adds the file's variables to the module, and its functions and types to the runtime.
CompiledFile compile(const SyntaxTree& tree, const Resolver& resolver, Runtime& runtime, Module& module,
                     CompileOptions options);

} // namespace esokit::sahutorepol
