#include "sahutorepol/compiler/optimizer/draft.hpp"

#include <cassert>
#include <map>

namespace esokit::sahutorepol {
namespace {

class Drafter {
public:
    explicit Drafter(const Function& plain) : plain_(plain) {
        assert(!plain.is_optimized());
        draft_.calls.push_back({&plain});
        if (plain.is_top_level()) return;

        // A plain frame starts with its variables undeclared. An optimized one is not cleared.
        for (const char type : plain.own_registers.types) draft_.add_register({type});
        draft_.parameter_count = plain.closure_register() + 1;
        for (auto local = static_cast<Register>(draft_.parameter_count); local < draft_.registers.size(); ++local)
            if (!plain.own_registers.names[local].empty())
                draft_.code.push_back(
                    {.op = Op::Load, .result = local, .extra = {undeclared}, .place = {plain.header}});
    }

    Draft copy(std::size_t begin, std::size_t end) {
        const std::size_t first = draft_.code.size();
        for (std::size_t position = begin; position < end; ++position) {
            Operation operation = operation_of(plain_.code[position]);
            if (is_jump(operation.op)) operation.number += static_cast<std::uint32_t>(first + position - begin);
            operation.place = {plain_.ranges[position]};
            draft_.code.push_back(std::move(operation));
        }
        return std::move(draft_);
    }

private:
    // A top level's temporaries are slots too, but nothing else can see them.
    Register slot(std::uint32_t index) {
        const auto [entry, is_new] = slots_.try_emplace(index);
        const Layout& layout = plain_.module->layout;
        if (is_new)
            entry->second = draft_.add_register(
                {layout.types[index], layout.names[index].empty() ? nullptr : plain_.module, index});
        return entry->second;
    }

    Register register_of(std::uint32_t index) { return plain_.is_top_level() ? slot(index) : index; }

    Operation operation_of(const Instruction& instruction) {
        Operation operation{.op = instruction.op, .number = instruction.c, .extra = instruction.extra};
        if (writes_register(instruction.op)) operation.result = register_of(instruction.a);
        for (const std::uint32_t input : instruction.inputs()) operation.inputs.push_back(register_of(input));
        switch (instruction.op) {
        case Op::LoadGlobal: return {.op = Op::Move, .result = operation.result, .inputs = {slot(instruction.b)}};
        case Op::StoreGlobal: return {.op = Op::Move, .result = slot(instruction.b), .inputs = operation.inputs};
        case Op::CheckGlobal: operation.number = instruction.b; break;
        case Op::CheckDeclared:
            if (!draft_.registers[operation.inputs.front()].is_global()) break;
            return {.op = Op::CheckGlobal, .number = instruction.a, .extra = {.module = plain_.module}};
        case Op::Apply: operation.number = instruction.builtin; break;
        case Op::Call:
        case Op::MakeClosure:
            operation.function = instruction.extra.call->function;
            operation.signature = instruction.extra.call->signature;
            break;
        default: break;
        }
        return operation;
    }

    const Function& plain_;
    Draft draft_;
    std::map<std::uint32_t, Register> slots_;
};

} // namespace

bool Operation::is_removable() const {
    switch (op) {
    case Op::Load:
    case Op::Move:
    case Op::MakeCell:
    case Op::LoadCell:
    case Op::OpenCell:
    case Op::GetShape:
    case Op::MakeClosure:
    case Op::LoadHeld:
    case Op::LoadMember:
    case Op::AddSmall: return true;
    case Op::Apply: return builtins()[number].effect == Builtin::Effect::Pure;
    default: return false;
    }
}

Register Draft::add_register(RegisterInfo info) {
    // Each value has a register of its own, so this bounds the code too.
    constexpr std::size_t max_registers = 1 << 16;
    if (registers.size() == max_registers) throw TooLarge();
    registers.push_back(info);
    return static_cast<Register>(registers.size() - 1);
}

std::vector<bool> Draft::jump_targets() const {
    std::vector<bool> is_target(code.size());
    for (const Operation& operation : code)
        if (is_jump(operation.op)) is_target.at(operation.number) = true;
    return is_target;
}

void Draft::prepend(std::span<const Operation> operations) {
    for (Operation& operation : code)
        if (is_jump(operation.op)) operation.number += static_cast<std::uint32_t>(operations.size());
    code.insert(code.begin(), operations.begin(), operations.end());
}

void Draft::remove(const std::vector<bool>& is_removed) {
    std::vector<std::uint32_t> new_positions(code.size());
    std::uint32_t size = 0;
    for (std::size_t position = 0; position < code.size(); ++position) {
        new_positions[position] = size;
        if (is_removed[position]) continue;
        if (size != position) code[size] = std::move(code[position]);
        ++size;
    }
    code.erase(code.begin() + size, code.end());
    for (Operation& operation : code)
        if (is_jump(operation.op)) operation.number = new_positions[operation.number];
}

Draft draft_of(const Function& plain) {
    return Drafter(plain).copy(0, plain.code.size());
}

Draft draft_of(LoopSite& loop) {
    const Function& top_level = *loop.top_level;
    Draft draft = Drafter(top_level).copy(loop.begin, loop.end);
    draft.code.push_back({.op = Op::LeaveLoop, .extra = {.loop = &loop}, .place = {top_level.ranges[loop.end - 1]}});
    return draft;
}

} // namespace esokit::sahutorepol
