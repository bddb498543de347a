#include "sahutorepol/compiler/optimizer/simplify.hpp"

#include "sahutorepol/compiler/optimizer/liveness.hpp"

#include <algorithm>

namespace esokit::sahutorepol {
namespace {

void remove_unused_registers(Draft& draft) {
    std::vector<RegisterInfo> kept(draft.registers.data(), draft.registers.data() + draft.parameter_count);
    std::vector<Register> new_numbers(draft.registers.size(), no_register);
    const auto renumber = [&](Register& used) {
        if (used < draft.parameter_count || used == no_register) return;
        if (new_numbers[used] == no_register) {
            new_numbers[used] = static_cast<Register>(kept.size());
            kept.push_back(draft.registers[used]);
        }
        used = new_numbers[used];
    };
    for (Operation& operation : draft.code) {
        renumber(operation.result);
        for (Register& input : operation.inputs) renumber(input);
    }
    draft.registers = std::move(kept);
}

bool reads_or_writes_cell(Op op) {
    return op == Op::LoadCell || op == Op::OpenCell || op == Op::StoreCell;
}

} // namespace

void remove_dead_code(Draft& draft, const Facts& facts) {
    constexpr int most_sweeps = 4;
    for (int sweep = 0; sweep < most_sweeps; ++sweep) {
        std::vector<bool> is_dead(draft.code.size());
        std::size_t next_kept = draft.code.size();
        const bool may_find_more = Liveness(draft, facts).walk([&](std::size_t position, const RegisterSet& live) {
            const Operation& operation = draft.code[position];
            const bool jumps_nowhere =
                is_jump(operation.op) && operation.number > position && operation.number <= next_kept;
            is_dead[position] = jumps_nowhere || (operation.is_removable() && !live.has(operation.result));
            if (!is_dead[position]) next_kept = position;
            return !is_dead[position];
        });
        draft.remove(is_dead);
        remove_unused_registers(draft);
        if (!may_find_more) return;
    }
}

bool promote_cells(Draft& draft) {
    // The specializer gives each MakeCell a register that nothing else writes.
    std::vector<bool> is_private(draft.registers.size());
    for (const Operation& operation : draft.code)
        if (operation.op == Op::MakeCell) is_private[operation.result] = true;
    for (const Operation& operation : draft.code)
        for (const Register input : std::span(operation.inputs).subspan(reads_or_writes_cell(operation.op) ? 1 : 0))
            is_private[input] = false;

    for (Operation& operation : draft.code) {
        if (operation.op == Op::MakeCell && is_private[operation.result]) {
            draft.registers[operation.result].type = static_cast<char>(operation.number);
            operation.op = Op::Move;
        } else if (reads_or_writes_cell(operation.op) && is_private[operation.inputs.front()]) {
            if (operation.op == Op::StoreCell) {
                operation.result = operation.inputs.front();
                operation.inputs.erase(operation.inputs.begin());
            }
            operation.op = Op::Move;
        }
    }
    return std::find(is_private.begin(), is_private.end(), true) != is_private.end();
}

} // namespace esokit::sahutorepol
