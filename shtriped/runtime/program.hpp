#pragma once

// What compiled code and a running program are made of. A Program holds Functions, which hold Instructions
// (instructions.hpp). Each variable's cell holds one Word (value.hpp), in a frame, among the globals or in a Scope.

#include "common/integer.hpp"
#include "shtriped/runtime/instructions.hpp"
#include "shtriped/syntax/syntax_tree.hpp"

namespace esokit::shtriped {

constexpr std::uint32_t no_slot = UINT32_MAX;

// A definition, or the top level of a file.
struct Function {
    const Instruction* entry = nullptr;
    std::uint32_t parameter_count = 0;
    std::uint32_t slot_count = 0; // In the frame: the parameters, then the variables that are not captured.
    std::uint32_t stack_need = 0; // The slots, and room to gather the arguments of any call.
    // Where its closures' record lies among the cells of their scope. None if they have no scope.
    std::uint32_t record_slot = no_slot;
    // How many calls a loop must have made, at any depth, before the skipper looks at it here. The skipper tunes it.
    mutable std::int64_t threshold = INT64_MAX;
    mutable bool may_have_summary = false;
    Integer::Word own_record = 0; // The record of a closure without a scope.

    std::uint32_t number = 0;
    std::uint32_t scope_size = 0;   // The captured variables. Without any, a call makes no heap scope.
    std::uint32_t record_count = 0; // Of the closures over its heap scope.
    std::uint32_t scope_depth = 0;  // How many heap scopes a running call sees, its own included.
    // Null for the first file. A later file's top level is a child of the one before.
    Function* parent = nullptr;
    bool is_top_level = false;
    Name name = 0;
    const SyntaxTree* tree = nullptr;
    Vector<VariableId> variables; // The parameters first.
    Vector<Instruction> code;
    Vector<Operand> arguments; // Of all its calls, in order.

    Span span_of(const Instruction& instruction) const { return tree->span(instruction.line); }
};

// A name that one function may declare.
struct Variable {
    Name name = 0;
    const Function* owner = nullptr;
    VariableId outer = no_variable; // The one that this hides while it is declared.
    Place place = Place::Global;
    std::uint32_t slot = 0;
};

// All the code that a machine has been given. It only grows, and nothing in a deque moves.
struct Program {
    Names names;
    Deque<SyntaxTree> trees;
    Deque<Function> functions;
    Vector<Variable> variables{Variable{}};
    std::uint32_t global_count = 1;

    // Where code in `user` finds a variable of its own or of a function around it.
    Address address_of(VariableId id, const Function& user) const {
        const Variable& variable = variables[id];
        if (variable.place != Place::Captured) return {variable.place, 0, variable.slot};
        return {Place::Captured, static_cast<std::uint16_t>(user.scope_depth - variable.owner->scope_depth),
                variable.slot};
    }
    bool is_local(const Operand& operand, const Function& user) const {
        return variables[operand.variable].owner == &user;
    }
};

} // namespace esokit::shtriped
