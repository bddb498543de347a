#pragma once

// A tree to instructions.
//
// `compiler` walks the statements and `expression_compiler` the expressions. `variable_access` gives each variable its
// place, and `emitter` writes the instructions, choosing every conversion from the names' types. `stubs` are functions
// that no program wrote. All this gives plain code, which follows the text word for word; optimizer/ improves what
// turns out to be hot, and `disassembler` lists either.

#include "sahutorepol/analysis/resolver.hpp"
#include "sahutorepol/compiler/emitter.hpp"

namespace esokit::sahutorepol {

struct CompileOptions {
    bool with_steps = false;
    bool with_loop_sites = false; // Which the optimizer needs.
};

struct CompiledFile {
    Function& top_level;
    std::optional<Operand> value; // Where the result will be, if the tree is one expression.
};

// Adds the file's variables to the module, and its functions and types to the runtime.
CompiledFile compile(const SyntaxTree& tree, const Resolver& resolver, Runtime& runtime, Module& module,
                     CompileOptions options);
// Makes a function of one expression, which sees no variables but these parameters, and ends as a top level does.
CompiledFile compile_expression(SyntaxTree tree, std::span<const Name> parameters, Runtime& runtime, Module& module);

} // namespace esokit::sahutorepol
