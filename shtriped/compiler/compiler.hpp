#pragma once

// A tree to instructions. The Compiler makes one or two of each line, from the meanings that the Resolver found, and
// gives each variable a place. The disassembler lists them.

#include "shtriped/runtime/program.hpp"

namespace esokit::shtriped {

struct CompilerSettings {
    bool stepping = false;    // Announce each line.
    bool inspectable = false; // Let closures keep every variable around them, for a debugger to show.
    bool optimize = true;
};

// A program's functions and variables have the numbers of the resolver's scopes and variables.
class Compiler {
public:
    Compiler(Program& program, CompilerSettings settings)
        : program_(program), settings_(settings), resolver_(program.names) {}

    // Gives the file's top level, a child scope of the file before.
    const Function& add_file(const SourcePtr& source);
    // All entries share one top level, whose code each replaces.
    const Function& add_entry(const SourcePtr& source);

    const Resolver& resolver() const { return resolver_; }

private:
    const Function& compile(const Resolver::File& file);
    void adopt_scopes();
    void compile_body(Function& function, std::size_t begin, std::size_t end);
    void compile_definition(Function& parent, std::size_t line);
    void compile_call(Function& function, std::size_t line, bool is_last);
    Operand operand_at(const Function& function, std::size_t line, std::size_t word) const;
    Operand use(const Function& function, std::size_t line, std::size_t word);
    void capture(VariableId id);

    void lay_out(Function& function);
    void link(Function& function) const;

    Program& program_;
    CompilerSettings settings_;
    Resolver resolver_;
    std::span<const Meaning> meanings_; // Of the file that is being compiled.
    std::size_t next_function_ = 0;     // The number of its next definition.
};

} // namespace esokit::shtriped
