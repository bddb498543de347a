#pragma once

#include "sahutorepol/compiler/optimizer/facts.hpp"

#include <map>

namespace esokit::sahutorepol {

using ValueId = std::uint32_t;
constexpr ValueId unknown_value = 0;
constexpr std::size_t most_alternatives = 6;

// What the specializer knows of a value.
struct SymbolicValue {
    char type = 0;
    std::optional<Word> constant = {};
    Register holder = no_register; // Unless it is a constant: a register that nothing else writes.
    bool is_declared = false;      // Surely not `undeclared`.
    Function* function = nullptr;  // Of a closure.
    // The operation that made it.
    Op op = Op::Load;
    std::uint32_t number = 0;
    std::vector<ValueId> inputs = {};
    // Of a choice: a closure that is one of several, by the path that was taken. The tag's value is that one's number.
    std::vector<ValueId> alternatives = {};
    ValueId tag = unknown_value;
};

// What is known at one point of the code, on every path to it.
struct Knowledge {
    bool is_reachable = true;
    std::vector<ValueId> contents = {};  // By register; it may be too short.
    std::vector<ValueId> reusable = {};  // The results of operations that would give the same again.
    bool has_new_choices = false;        // They still lack their holders and their tags.
    std::vector<Register> declared = {}; // Globals that were not yet declared when the optimizer was called.
};

// The jumps that wait for one position, and what they all know.
struct Label {
    Knowledge known = {.is_reachable = false};
    std::vector<std::size_t> jumps = {};
};

// Writes a draft, and keeps track of what each of its registers holds. Each value gets a register of its own and is
// moved to where the program wants it; the moves that are needless go later.
class SymbolicWriter {
public:
    SymbolicWriter(Runtime& runtime, const Facts& facts) : runtime_(runtime), facts_(facts) {}

    const SymbolicValue& operator[](ValueId value) const { return values_[value]; }
    // The same global is always the same register.
    Register register_for(const RegisterInfo& info);

    ValueId constant(char type, Word word);
    ValueId read(Register source);
    void write(Register target, ValueId value);
    // Fails unless the global is declared.
    void check_global(Module& module, std::uint32_t slot);
    // Tells what the register holds, unless the function is null.
    void assume_function(Register parameter, Function* function);
    void forget(Register target);
    void forget_globals();

    // Emits the operation on these inputs. Gives its result, unless `type` is 0.
    ValueId emit(Operation operation, std::span<const ValueId> inputs, char type = 0);
    ValueId apply(std::uint32_t builtin, std::vector<ValueId> inputs);
    ValueId make_closure(Function& function, std::span<const ValueId> held);
    ValueId load_held(ValueId closure, std::uint32_t index, char type);

    void jump_to(Label& label, Operation jump, std::span<const ValueId> inputs);
    void land(Label label);
    // Branches on a tag, which is one of these numbers. Gives what `emit_case` gives for that one.
    ValueId select(ValueId tag, std::span<const std::uint32_t> numbers, char type,
                   const std::function<ValueId(std::uint32_t)>& emit_case);

    // With the loads of the constants that loops use put first.
    Draft finish();

    Draft draft;
    Knowledge known;
    Place place;
    bool is_in_loop = false;

private:
    bool is_declared(Register global) const;
    void meet(Knowledge& into, Knowledge other);
    ValueId choice_of(ValueId first, ValueId second);
    Register tag_of(Register variable);
    Register holder_of(ValueId value);
    ValueId emit_once(Operation operation, std::span<const ValueId> inputs, char type);
    std::optional<ValueId> fold(std::uint32_t builtin, std::span<const ValueId> inputs);
    bool is_small_constant(ValueId value) const;

    Runtime& runtime_;
    const Facts& facts_;
    std::deque<SymbolicValue> values_{1};
    std::map<std::pair<char, Word>, ValueId> constants_;
    std::map<std::pair<const Module*, std::uint32_t>, Register> globals_;
    std::map<Register, Register> tags_; // Each says which known closure its register was last given.
    std::vector<Operation> hoisted_;
};

} // namespace esokit::sahutorepol
