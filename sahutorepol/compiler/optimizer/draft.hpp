#pragma once

#include "sahutorepol/library/primitives.hpp"

#include <exception>
#include <vector>

// Code while it is being optimized. Its size is bounded and it is soon freed, so it is not metered.
namespace esokit::sahutorepol {

using Register = std::uint32_t;
constexpr Register no_register = ~Register{0};

// Thrown when the code outgrows what the optimizer can handle in little time and memory. It then stays plain.
struct TooLarge : std::exception {};

struct Place {
    Range range;
    std::uint32_t call = 0; // Among the inlined calls.
};

// An instruction with all its registers in a list. A variable of a file is a register too, which only a Move may use
// until the registers are allocated, so there is no LoadGlobal or StoreGlobal. A CheckGlobal does not read it.
struct Operation {
    bool applies(Primitive primitive) const { return op == Op::Apply && primitives()[number] == primitive; }
    // Whether it can be dropped if nothing reads its result.
    bool is_removable() const;

    Op op;
    Register result = no_register;
    std::vector<Register> inputs = {};
    std::uint32_t number = 0; // A jump's target, an index or a slot, a type's letter or a built-in.
    std::int32_t step = 0;    // Of a CountAndLoop.
    Instruction::Extra extra = {0};
    Function* function = nullptr;  // Of a MakeClosure or a CallWorker.
    Signature signature = nullptr; // Of a Call.
    Place place = {};
};

struct RegisterInfo {
    bool is_global() const { return module != nullptr; }

    char type;
    Module* module = nullptr;
    std::uint32_t slot = 0;
};

struct Draft {
    // May throw TooLarge.
    Register add_register(RegisterInfo info);
    std::vector<bool> jump_targets() const;
    void prepend(std::span<const Operation> operations);
    // A jump to one that is removed goes to the next that stays.
    void remove(const std::vector<bool>& is_removed);

    std::vector<RegisterInfo> registers;
    std::size_t parameter_count = 0; // The first registers; the last of them is the closure.
    std::vector<Operation> code;
    std::vector<InlinedCall> calls;
    std::vector<Function*> given_functions; // By parameter, where it is known. It may be too short.
};

Draft draft_of(const Function& plain);
Draft draft_of(LoopSite& loop);

} // namespace esokit::sahutorepol
