#include "sahutorepol/compiler/optimizer/liveness.hpp"

#include "common/host/meter.hpp"

#include <cassert>

namespace esokit::sahutorepol {
namespace {

bool ends_path(Op op) {
    return op == Op::Jump || op == Op::Repeat || op == Op::Return || op == Op::Fail || op == Op::LeaveLoop;
}

// Running out of time or memory counts.
bool may_throw(Op op) {
    return op != Op::Load && op != Op::Move && op != Op::Jump && op != Op::JumpIfEqual && op != Op::JumpUnlessEqual;
}

} // namespace

Liveness::Liveness(const Draft& draft, const Facts& facts)
    : draft_(draft), is_target_(draft.jump_targets()), at_target_(draft.code.size()),
      read_by_callers_(draft.registers.size()), read_by_any_code_(draft.registers.size()),
      read_after_error_(draft.registers.size()) {
    is_target_.front() = true;
    for (Register global = 0; global < draft.registers.size(); ++global) {
        if (!draft.registers[global].is_global()) continue;
        const Readers readers = facts.readers(draft.registers[global]);
        if (readers >= Readers::Callers) read_by_callers_.add(global);
        if (readers >= Readers::AnyCode) read_by_any_code_.add(global);
        if (readers >= Readers::AnyCodeOrError) read_after_error_.add(global);
    }
    for (bool has_changed = true; has_changed;) {
        if (Meter* meter = Meter::current()) meter->poll();
        has_changed = walk([](std::size_t, const RegisterSet&) { return true; });
    }
}

bool Liveness::walk(const Visitor& visit) {
    const RegisterSet nothing(draft_.registers.size());
    RegisterSet live = nothing;
    bool has_changed = false;
    for (std::size_t position = draft_.code.size(); position-- > 0;) {
        const Operation& operation = draft_.code[position];
        assert(position + 1 < draft_.code.size() || ends_path(operation.op));
        if (ends_path(operation.op)) live = nothing;
        if (is_jump(operation.op)) live.add_all(at_target_[operation.number]);
        if (visit(position, live)) {
            if (operation.result != no_register) live.drop(operation.result);
            for (const Register input : operation.inputs) live.add(input);
            if (operation.op == Op::Return) live.add_all(read_by_callers_);
            if (may_run_code(operation.op) || operation.op == Op::LeaveLoop || operation.op == Op::Take)
                live.add_all(read_by_any_code_);
            if (may_throw(operation.op)) live.add_all(read_after_error_);
        }
        if (is_target_[position] && at_target_[position] != live) {
            at_target_[position] = live;
            has_changed = true;
        }
    }
    return has_changed;
}

} // namespace esokit::sahutorepol
