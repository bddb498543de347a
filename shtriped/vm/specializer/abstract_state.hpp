#pragma once

#include "shtriped/runtime/value.hpp"

namespace esokit::shtriped {

// What the specializer knows of a value, and where the rest of it will be at run time.
struct AbstractValue {
    enum class Kind : std::uint8_t {
        Undeclared,
        Constant, // A small integer that is known now.
        Global,   // The small integer that is in a global's own cell.
        Integer,  // A small integer in a register.
        Unknown,  // Any integer or a closure, in a register.
        Closure,  // Of a known function. Its scope is virtual, or in a register, or null.
        Scope,    // Likewise.
    };

    Kind kind = Kind::Undeclared;
    std::uint32_t virtual_scope = 0; // Counted from 1.
    Word* location = nullptr;
    const Function* function = nullptr;

    bool is_word() const { return kind >= Kind::Constant && kind <= Kind::Unknown; }
    bool is_small_integer() const { return kind >= Kind::Constant && kind <= Kind::Integer; }
    bool is_in_register() const { return location != nullptr && kind >= Kind::Integer; }
    // The scope of a closure.
    AbstractValue scope() const { return {Kind::Scope, virtual_scope, location}; }
    // The closure of a function over this scope.
    AbstractValue closure_of(const Function& code) const { return {Kind::Closure, virtual_scope, location, &code}; }
};

// A call that specialized code runs without making a frame.
struct InlinedFrame {
    const Function* function;
    const Function* first_function; // Before any tail call. It shows up recursion.
    const Instruction* next;        // In the innermost frame, the instruction that has yet to run.
    std::size_t base;               // Its scope is at this index of the stack, and its slots follow.
    bool has_called_back = false;   // It has made a tail call to a function that is defined no later.

    bool operator==(const InlinedFrame&) const = default;
};

// A scope that nothing outside the specialized code can reach, so it has not been allocated.
struct VirtualScope {
    const Function* owner;
    std::size_t base;           // Its parent is at this index of the cells, and its variables follow.
    Word* escaped_to = nullptr; // The register of the real scope that has taken its place.

    bool operator==(const VirtualScope&) const = default;
};

// The interpreter's state at one point of specialized code, from the frame that was called last without inlining. It
// is both what the specializer works on and all that is needed to hand back to the interpreter there.
struct AbstractState {
    static constexpr std::size_t first_frame_base = 2;

    Vector<InlinedFrame> frames;
    Vector<AbstractValue> stack = Vector<AbstractValue>(first_frame_base);
    Vector<VirtualScope> scopes;
    Vector<AbstractValue> cells;
    bool is_join = false;         // A call has just returned, so other paths may meet this one here.
    bool ignores_summary = false; // Of the function that is about to be called.

    AbstractValue& line_value() { return stack[0]; } // Undeclared where no instruction can read it.
    AbstractValue& callee() { return stack[1]; }     // Of the call that is next, once it has been read.
    AbstractValue& frame_scope() { return stack[frames.back().base]; }
    AbstractValue& slot(std::size_t index) { return stack[frames.back().base + 1 + index]; }
    AbstractValue& parent_of(std::uint32_t scope) { return cells[scopes[scope - 1].base]; }
    AbstractValue& cell_of(std::uint32_t scope, std::size_t index) { return cells[scopes[scope - 1].base + 1 + index]; }

    // All its values, as one sequence.
    std::size_t size() const { return stack.size() + cells.size(); }
    AbstractValue& operator[](std::size_t index) {
        return index < stack.size() ? stack[index] : cells[index - stack.size()];
    }
    const AbstractValue& operator[](std::size_t index) const {
        return index < stack.size() ? stack[index] : cells[index - stack.size()];
    }

    // The callee's scope and arguments lie on the stack from `base` on.
    void push_frame(const Function& function, const Function& first_function, std::size_t base);
    AbstractValue add_scope(const Function& owner, AbstractValue parent);
    // Drops the virtual scopes that cannot be reached, and numbers the rest in one fixed order.
    void collect_scopes();
    bool uses(const Word* location) const;
    // Every word at this location is now described by `known`.
    void refine(const Word* location, AbstractValue known);

    // Whether they differ only in their words and in the places of their real scopes.
    bool has_shape_of(const AbstractState& other) const;
};

} // namespace esokit::shtriped
