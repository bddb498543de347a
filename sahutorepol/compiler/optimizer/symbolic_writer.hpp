#pragma once

#include "sahutorepol/compiler/optimizer/facts.hpp"

#include <map>

namespace esokit::sahutorepol {

using ValueId = std::uint32_t;
constexpr ValueId unknown_value = 0;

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
};

// What is known at one point of the code, on every path to it.
struct Knowledge {
    // Keeps what the other path knows too.
    void meet(Knowledge other);

    bool is_reachable = true;
    std::vector<ValueId> contents = {};  // By register; it may be too short.
    std::vector<ValueId> reusable = {};  // The results of operations that would give the same again.
    std::vector<Register> declared = {}; // Globals that were not yet declared when the optimizer was called.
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
    void forget(Register target);
    void forget_globals();

    // Emits the operation on these inputs. Gives its result, unless `type` is 0.
    ValueId emit(Operation operation, std::span<const ValueId> inputs, char type = 0);
    ValueId apply(std::uint32_t builtin, std::vector<ValueId> inputs);
    ValueId make_closure(Function& function, std::span<const ValueId> held);
    ValueId load_held(ValueId closure, std::uint32_t index, char type);
    // With the loads of the constants that loops use put first.
    Draft finish();

    Draft draft;
    Knowledge known;
    Place place;
    bool is_in_loop = false;

private:
    bool is_declared(Register global) const;
    Register holder_of(ValueId value);
    ValueId emit_once(Operation operation, std::span<const ValueId> inputs, char type);
    std::optional<ValueId> fold(std::uint32_t builtin, std::span<const ValueId> inputs);
    bool is_small_constant(ValueId value) const;

    Runtime& runtime_;
    const Facts& facts_;
    std::deque<SymbolicValue> values_{1};
    std::map<std::pair<char, Word>, ValueId> constants_;
    std::map<std::pair<const Module*, std::uint32_t>, Register> globals_;
    std::vector<Operation> hoisted_;
};

} // namespace esokit::sahutorepol
