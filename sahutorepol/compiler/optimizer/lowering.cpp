#include "sahutorepol/compiler/optimizer/lowering.hpp"

#include "sahutorepol/compiler/optimizer/liveness.hpp"
#include "sahutorepol/compiler/optimizer/registers.hpp"

#include <algorithm>
#include <cassert>

namespace esokit::sahutorepol {
namespace {

// One operation for two neighbours, if there is one. `is_used_up`: only the second reads what the first gives.
std::optional<Operation> fuse(const Operation& first, Operation second, bool is_used_up) {
    if (std::ranges::count(second.inputs, first.result) != 1) return std::nullopt;
    if (first.op == Op::AddSmall && second.op == Op::Loop && first.inputs.front() == first.result &&
        first.extra.word == static_cast<std::int32_t>(first.extra.word)) {
        second.op = Op::CountAndLoop;
        second.step = static_cast<std::int32_t>(first.extra.word);
        return second;
    }
    if (!is_used_up) return std::nullopt;

    if (second.applies(add_integers) && (first.applies(add_integers) || first.applies(negate_integer))) {
        second.op = first.applies(add_integers) ? Op::AddThree : Op::Subtract;
    } else if (first.applies(is_greater) && (second.op == Op::JumpIfEqual || second.op == Op::JumpUnlessEqual)) {
        const bool jumps_on_yes = (second.op == Op::JumpIfEqual) == (second.extra.word != 0);
        second.op = jumps_on_yes ? Op::JumpIfGreater : Op::JumpUnlessGreater;
    } else {
        return std::nullopt;
    }
    std::erase(second.inputs, first.result);
    second.inputs.insert(second.inputs.end(), first.inputs.begin(), first.inputs.end());
    return second;
}

void fuse_neighbours(Draft& draft, const Facts& facts) {
    const std::vector<bool> is_target = draft.jump_targets();
    std::vector<bool> is_used_up(draft.code.size());
    Liveness(draft, facts).walk([&](std::size_t position, const RegisterSet& live) {
        const Register given = position > 0 ? draft.code[position - 1].result : no_register;
        if (given != no_register) is_used_up[position - 1] = !live.has(given) || given == draft.code[position].result;
        return true;
    });
    std::vector<bool> is_fused(draft.code.size());
    for (std::size_t position = 1; position < draft.code.size(); ++position) {
        if (is_target[position]) continue;
        if (auto fused = fuse(draft.code[position - 1], draft.code[position], is_used_up[position - 1])) {
            draft.code[position] = std::move(*fused);
            is_fused[position - 1] = true;
        }
    }
    draft.remove(is_fused);
}

// What one alternative of a choice holds is written on its own path alone, but is live on the others too. The collector
// would take it for a value there.
void initialize_live_registers(Draft& draft, const Facts& facts) {
    std::vector<Operation> loads;
    Liveness(draft, facts).at_entry().for_each([&](Register live) {
        if (live >= draft.parameter_count && !draft.registers[live].is_global())
            loads.push_back({.op = Op::Load, .result = live, .extra = {undeclared}, .place = draft.code.front().place});
    });
    draft.prepend(loads);
}

Op quick_form_of(const Operation& operation) {
#define ESOKIT_CHOICE(name, primitive)                                                                                 \
    if (operation.applies(primitive)) return Op::name;
    ESOKIT_SAHUTOREPOL_QUICK_FORMS(ESOKIT_CHOICE)
#undef ESOKIT_CHOICE
    return operation.op;
}

class Lowerer {
public:
    Lowerer(const Draft& draft, Function& function, CodeStore& code)
        : draft_(draft), function_(function), code_(code), indexes_(draft.registers.size(), no_register) {}

    void run(const Facts& facts) {
        Liveness liveness(draft_, facts); // It polls, which must not stop the run once the module's slots have moved.
        for (Register parameter = 0; parameter < draft_.parameter_count; ++parameter) index_of(parameter);
        function_.inlined_calls.assign(draft_.calls.begin(), draft_.calls.end());
        for (const InlinedCall& call : draft_.calls)
            function_.inlined_depth = std::max(function_.inlined_depth, call.depth);
        for (const Operation& operation : draft_.code) {
            Instruction instruction = instruction_of(operation);
            instruction.inlined_depth = draft_.calls[operation.place.call].depth;
            function_.code.push_back(instruction);
            function_.ranges.push_back(operation.place.range);
            function_.call_numbers.push_back(operation.place.call);
        }
        if (function_.is_top_level()) function_.module->slots.resize(function_.module->layout.size(), undeclared);
        record_liveness(liveness);
    }

private:
    bool is_elsewhere(Register which) const {
        const Module* module = draft_.registers[which].module;
        return module != nullptr && !(function_.is_top_level() && module == function_.module);
    }

    std::uint32_t index_of(Register which) {
        assert(!is_elsewhere(which));
        const RegisterInfo& info = draft_.registers[which];
        if (info.is_global()) return info.slot;
        if (indexes_[which] != no_register) return indexes_[which];
        indexes_[which] = function_.registers().add(info.type, no_name);
        if (info.type != 'n') {
            function_.temporaries.push_back(indexes_[which]);
            temporaries_.push_back(which);
        }
        return indexes_[which];
    }

    Instruction global_access(Op op, Register local, Register global) {
        const RegisterInfo& info = draft_.registers[global];
        return {.op = op, .a = index_of(local), .b = info.slot, .extra = {.module = info.module}};
    }

    Instruction instruction_of(const Operation& operation) {
        if (operation.op == Op::CheckGlobal)
            return {.op = operation.op, .b = operation.number, .extra = operation.extra};
        if (operation.op == Op::Move && is_elsewhere(operation.result))
            return global_access(Op::StoreGlobal, operation.inputs.front(), operation.result);
        if (operation.op == Op::Move && is_elsewhere(operation.inputs.front()))
            return global_access(Op::LoadGlobal, operation.result, operation.inputs.front());

        Instruction instruction{.op = quick_form_of(operation), .extra = operation.extra};
        Vector<std::uint32_t> inputs;
        for (const Register input : operation.inputs) inputs.push_back(index_of(input));
        auto next = inputs.begin();
        for (const char operand : operands_of(instruction.op)) {
            switch (operand) {
            case '=': instruction.a = index_of(operation.result); break;
            case 'a': instruction.a = *next++; break;
            case 'b': instruction.b = *next++; break;
            case 'c': instruction.c = *next++; break;
            case 'd': instruction.extra.d = *next++; break;
            case '+': instruction.b = static_cast<std::uint32_t>(operation.step); break;
            case 'j': instruction.set_jump(function_.code.size(), operation.number); break;
            case 't':
            case '#': instruction.c = operation.number; break;
            case 'p': instruction.set_builtin(static_cast<std::uint8_t>(operation.number), inputs); break;
            case 's':
                next = inputs.end() - (operation.op == Op::Call ? 1 : 0);
                instruction.extra.call = &code_.call_sites.emplace_back(
                    CallSite{operation.signature, operation.function, Vector<std::uint32_t>(inputs.begin(), next)});
                break;
            default: break;
            }
        }
        return instruction;
    }

    void record_liveness(Liveness& liveness) {
        function_.is_live.resize(draft_.code.size() * temporaries_.size());
        liveness.walk([&](std::size_t position, const RegisterSet& live_after) {
            const Operation& operation = draft_.code[position];
            for (std::size_t index = 0; index < temporaries_.size(); ++index) {
                const Register which = temporaries_[index];
                function_.is_live[position * temporaries_.size() + index] =
                    (live_after.has(which) && which != operation.result) ||
                    std::ranges::count(operation.inputs, which) > 0;
            }
            return true;
        });
    }

    const Draft& draft_;
    Function& function_;
    CodeStore& code_;
    std::vector<std::uint32_t> indexes_;
    std::vector<Register> temporaries_; // Those of the function.
};

} // namespace

Function& lower(Draft draft, const Function& plain, CodeStore& code, const Facts& facts) {
    initialize_live_registers(draft, facts);
    allocate_registers(draft, facts, plain.is_top_level() ? plain.module : nullptr);
    fuse_neighbours(draft, facts);
    Function& function = code.functions.emplace_back(Function{.role = plain.role,
                                                              .is_visible = plain.is_visible,
                                                              .signature = plain.signature,
                                                              .name = plain.name,
                                                              .module = plain.module,
                                                              .source = plain.source,
                                                              .header = plain.header,
                                                              .plain = &plain});
    Lowerer(draft, function, code).run(facts);
    return function;
}

} // namespace esokit::sahutorepol
