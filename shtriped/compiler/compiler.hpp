#pragma once

#include "shtriped/runtime/program.hpp"

namespace esokit::shtriped {

struct CompilerSettings {
    bool stepping = false;    // Announce each line.
    bool inspectable = false; // Let closures keep every variable around them, for a debugger to show.
    bool optimize = true;
};

// Turns files into functions of a program, and gives each use of a name its address.
//
// A body has no branches, so the compiler knows which of a function's own variables are declared at each line, unless
// the program may have hidden `e` or `h`. What the functions around it have declared is known only at run time.
class Compiler {
public:
    Compiler(Program& program, CompilerSettings settings) : program_(program), settings_(settings) {}

    // Gives the file's top level, a child scope of the file before.
    const Function& add_file(const SourcePtr& source);
    // All entries share one top level, whose code each replaces. A later entry may declare any name in it.
    const Function& add_entry(const SourcePtr& source);

private:
    // The lines from `begin` up to `end` that have the first one's indent.
    struct Body {
        std::size_t begin;
        std::size_t end;
    };

    const SyntaxTree& add_tree(const SourcePtr& source);
    Function& add_function(const Function* parent, const SyntaxTree& tree);
    Function& add_top_level(const SyntaxTree& tree);
    void compile_top_level(Function& function);
    std::uint32_t compile_definition(const Function& parent, std::size_t line);
    void compile_body(Function& function, Body body);
    void compile_line(Function& function, std::size_t line, bool is_last);
    void compile_builtin(Function& function, std::size_t line, Builtin builtin);
    void compile_call(Function& function, std::size_t line, const Operand& callee, bool is_last);

    void add_variables(Function& function, Body body);
    VariableId add_variable(Function& function, Name name);
    Operand resolve(const Function& function, Name name);
    Operand change_presence(const Function& function, Name name, Presence presence);
    void capture(VariableId id);

    void lay_out(Function& function);
    void link(Function& function) const;

    Program& program_;
    CompilerSettings settings_;
    Vector<VariableId> innermost_; // By name: the head of its chain of variables, where the compiler now is.
    Vector<Presence> presence_;    // By variable, at the line of its owner that is being compiled.
    const Function* last_top_level_ = nullptr;
    Function* entry_top_level_ = nullptr;
};

// The files, after the $htriped library if the options ask for it.
std::vector<SourcePtr> with_library(std::span<const SourcePtr> files, const Options& options);

} // namespace esokit::shtriped
