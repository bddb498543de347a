#include "sahutorepol/compiler/optimizer/registers.hpp"

#include "common/host/meter.hpp"
#include "sahutorepol/compiler/optimizer/liveness.hpp"

#include <algorithm>
#include <numeric>

namespace esokit::sahutorepol {
namespace {

// Chaitin's interference graph: two registers interfere if one is written while the other is live.
class RegisterAllocator {
public:
    RegisterAllocator(Draft& draft, const Module* resident)
        : draft_(draft), resident_(resident), merged_into_(draft.registers.size()),
          interference_(draft.registers.size(), RegisterSet(draft.registers.size())) {
        std::iota(merged_into_.begin(), merged_into_.end(), Register{0});
    }

    void run(const Facts& facts) {
        find_interference(facts);
        for (const Operation* move : moves_innermost_first()) {
            const Register result = find(move->result);
            try_merge(result, find(move->inputs.front()));
        }
        pack();

        std::vector<bool> is_needless;
        for (Operation& operation : draft_.code) {
            if (operation.result != no_register) operation.result = find(operation.result);
            for (Register& input : operation.inputs) input = find(input);
            is_needless.push_back(operation.op == Op::Move && operation.result == operation.inputs.front());
        }
        draft_.remove(is_needless);
    }

private:
    // Each step takes time by the number of registers, and there is one for each register or operation.
    static void poll() {
        if (Meter* meter = Meter::current()) meter->poll();
    }
    bool is_global(Register which) const { return draft_.registers[which].is_global(); }
    // Its place is fixed.
    bool is_precoloured(Register which) const { return which < draft_.parameter_count || is_global(which); }

    Register find(Register which) {
        while (merged_into_[which] != which) which = merged_into_[which] = merged_into_[merged_into_[which]];
        return which;
    }

    void connect(Register first, Register second) {
        interference_[first].add(second);
        interference_[second].add(first);
    }

    void find_interference(const Facts& facts) {
        RegisterSet globals(draft_.registers.size());
        for (Register which = 0; which < draft_.registers.size(); ++which)
            if (is_global(which)) globals.add(which);
        RegisterSet survive_calls(draft_.registers.size());
        Liveness(draft_, facts).walk([&](std::size_t position, const RegisterSet& live) {
            poll();
            const Operation& operation = draft_.code[position];
            const Register copied = operation.op == Op::Move ? operation.inputs.front() : no_register;
            live.for_each([&](Register other) {
                if (other == operation.result) return;
                if (operation.result != no_register && other != copied) connect(operation.result, other);
                if (may_run_code(operation.op)) survive_calls.add(other);
            });
            return true;
        });
        // A call may write any global.
        survive_calls.for_each([&](Register other) {
            poll();
            globals.for_each([&](Register global) { connect(global, other); });
        });
    }

    std::vector<const Operation*> moves_innermost_first() const {
        std::vector<int> loop_depths(draft_.code.size() + 1);
        std::vector<const Operation*> moves;
        for (std::size_t position = 0; position < draft_.code.size(); ++position) {
            const Operation& operation = draft_.code[position];
            if (operation.op == Op::Move) moves.push_back(&operation);
            if (!is_jump(operation.op) || operation.number > position) continue;
            ++loop_depths[operation.number];
            --loop_depths[position + 1];
        }
        std::partial_sum(loop_depths.begin(), loop_depths.end(), loop_depths.begin());
        std::ranges::stable_sort(moves, std::greater(),
                                 [&](const Operation* move) { return loop_depths[move - draft_.code.data()]; });
        return moves;
    }

    bool try_merge(Register kept, Register gone) {
        if (is_precoloured(gone)) std::swap(kept, gone);
        if (kept == gone || is_precoloured(gone) || interference_[kept].has(gone)) return false;
        if (is_global(kept) &&
            (draft_.registers[kept].module != resident_ || !Facts::is_declared(draft_.registers[kept])))
            return false;
        poll();
        merged_into_[gone] = kept;
        const RegisterSet neighbours = std::move(interference_[gone]);
        neighbours.for_each([&](Register other) { connect(kept, find(other)); });
        return true;
    }

    void pack() {
        std::vector<Register> packed;
        for (Register which = 0; which < draft_.registers.size(); ++which) {
            if (find(which) != which || is_global(which)) continue;
            poll();
            const auto takes_it = [&](Register earlier) {
                return draft_.registers[earlier].type == draft_.registers[which].type && try_merge(earlier, which);
            };
            if (std::ranges::none_of(packed, takes_it)) packed.push_back(which);
        }
    }

    Draft& draft_;
    const Module* resident_;
    std::vector<Register> merged_into_;
    std::vector<RegisterSet> interference_;
};

} // namespace

void allocate_registers(Draft& draft, const Facts& facts, const Module* resident) {
    constexpr std::size_t max_registers = 1 << 14; // The graph takes a bit for each pair.
    if (draft.registers.size() > max_registers) throw TooLarge();
    RegisterAllocator(draft, resident).run(facts);
}

} // namespace esokit::sahutorepol
