#include "shtriped/vm/skipping/explorer.hpp"

namespace esokit::shtriped {

Discovery Explorer::explore(Expedition& expedition, World& world, const Function& function) {
    try {
        return Explorer(expedition, world, function).run();
    } catch (const TooComplex&) {
        return {}; // The head alone has too many integers.
    }
}

Explorer::Explorer(Expedition& expedition, World& world, const Function& function)
    : expedition_(expedition), program_(expedition.program), function_(function), budget_(expedition.budget),
      path_(budget_), shadow_(world, function, path_, budget_), stack_(shadow_.first_arguments()) {}

Discovery Explorer::run() {
    constexpr std::size_t cost_of_starting = 50, cost_of_throwing = 200;
    budget_.spend(cost_of_starting);
    try {
        enter(function_, shadow_.first_scope(), 0);
        skip_by_known_rule();
        for (; status_ == Status::Running && !budget_.is_spent(); ++cost_) {
            budget_.spend(1);
            expedition_.meter.poll();
            run(*frames_.back().next++);
        }
    } catch (const TooComplex&) {
        budget_.spend(cost_of_throwing); // The best rule so far stands.
    }
    // A rule that gains little now is kept only if the whole loop is short: it may be entered again with more to do.
    if (status_ != Status::Proved && status_ != Status::LoopEnded && best_.gain < skip_cost) best_.rule.reset();
    best_.was_cut_short = status_ == Status::Running;

    return std::move(best_);
}

void Explorer::run(const Instruction& instruction) {
    const Operand& subject = instruction.subject;
    switch (instruction.opcode) {
    case Opcode::OpenScope: return open_scope();
    case Opcode::Define:
        return declare(subject, Shade::closure(program_.functions[instruction.count], frames_.back().scope));
    case Opcode::Declare: return run_builtin(Builtin::Declare, subject);
    case Opcode::Trash: return run_builtin(Builtin::Trash, subject);
    case Opcode::Increment:
    case Opcode::IncrementLocal:
    case Opcode::IncrementGlobal: return run_builtin(Builtin::Increment, subject);
    case Opcode::Decrement:
    case Opcode::DecrementLocal:
    case Opcode::DecrementGlobal: return run_builtin(Builtin::Decrement, subject);
    case Opcode::Call:
    case Opcode::TailCall: return call(instruction);
    case Opcode::Store:
        if (Shade* target = find(subject, true))
            *target = value_;
        else
            status_ = Status::Stuck;
        return;
    case Opcode::Return: return leave();
    case Opcode::Transfer:
    case Opcode::Step:
    case Opcode::Finish:
    case Opcode::Stop: status_ = Status::Stuck;
    }
}

Shade& Explorer::cell_at(Address address, bool to_overwrite) {
    if (address.place == Place::Local) return stack_[frames_.back().base + address.slot];
    if (address.place == Place::Global) return shadow_.cell({Spot::Kind::Global, 0, address.slot}, to_overwrite);
    ScopeId scope = frames_.back().scope;
    for (auto hops = address.hops; hops > 0; --hops) scope = shadow_.parent_of(scope);
    return shadow_.cell({Spot::Kind::Cell, scope, address.slot}, to_overwrite);
}

Shade* Explorer::find(const Operand& operand, bool to_overwrite) {
    for (VariableId id = operand.variable; id != no_variable; id = program_.variables[id].outer) {
        Shade& cell = cell_at(program_.address_of(id, *frames_.back().function), to_overwrite);
        if (!cell.is(Form::Kind::Undeclared)) return &cell;
    }
    return nullptr;
}

void Explorer::open_scope() {
    Frame& frame = frames_.back();
    frame.scope = shadow_.add_scope(*frame.function, frame.scope);
    for (std::uint32_t index = 0; index < frame.function->parameter_count; ++index) {
        const Variable& parameter = program_.variables[frame.function->variables[index]];
        if (parameter.place == Place::Captured)
            shadow_.cell({Spot::Kind::Cell, frame.scope, parameter.slot}) = stack_[frame.base + index];
    }
}

void Explorer::declare(const Operand& operand, const Shade& shade) {
    Shade& cell = cell_at(operand.address);
    if (!cell.is(Form::Kind::Undeclared)) status_ = Status::Stuck;
    cell = value_ = shade;
}

void Explorer::run_builtin(Builtin builtin, const Operand& operand) {
    if (builtin == Builtin::Declare) return declare(operand, Shade::integer({}));
    if (builtin == Builtin::Trash && program_.is_local(operand, *frames_.back().function)) {
        value_ = std::exchange(cell_at(operand.address), {});
        if (value_.is(Form::Kind::Undeclared)) status_ = Status::Stuck;
        return;
    }
    Shade* cell = builtin == Builtin::Increment || builtin == Builtin::Decrement ? find(operand) : nullptr;
    if (cell == nullptr || !cell->is(Form::Kind::Integer)) {
        status_ = Status::Stuck;
        return;
    }
    if (builtin == Builtin::Increment)
        cell->number.offset += 1;
    else if (!path_.decrement(cell->number))
        return leave();
    value_ = *cell;
}

void Explorer::call(const Instruction& instruction) {
    const Shade* found = find(instruction.subject);
    if (const auto builtin = builtin_named(instruction.subject.name); !found && builtin && instruction.count == 1) {
        frames_.back().next = instruction.past_store();
        return run_builtin(*builtin, instruction.arguments()[0]);
    }
    const Form callee = found != nullptr ? found->form : Form{};
    const std::uint32_t count = callee.function != nullptr ? callee.function->parameter_count : 0;
    if (callee.function == nullptr || (instruction.count != count && instruction.count != count + 1)) {
        status_ = Status::Stuck;
        return;
    }

    const std::size_t gathered = stack_.size();
    for (const Operand& operand : instruction.arguments().first(count)) {
        const Shade* argument = find(operand);
        if (argument == nullptr) {
            status_ = Status::Stuck;
            return;
        }
        stack_.push_back(Shade(*argument));
    }
    if (instruction.count == count) frames_.back().next = instruction.past_store();
    if (instruction.opcode != Opcode::TailCall || instruction.count != count) {
        enter(*callee.function, callee.scope, gathered);
        skip_by_known_rule();
        return;
    }
    const Frame replaced = frames_.back();
    frames_.pop_back();
    stack_.erase(stack_.begin() + static_cast<std::ptrdiff_t>(replaced.base), stack_.end() - count);
    enter(*callee.function, callee.scope, replaced.base, replaced.heads + 1);
    arrive_at_head();
}

// The arguments are at the top of the stack.
void Explorer::enter(const Function& function, ScopeId scope, std::size_t base, std::size_t heads) {
    budget_.spend(1 + function.slot_count / 2);
    depth_ = std::max<std::uint64_t>(depth_, frames_.size());
    frames_.push_back({function.entry, &function, base, scope, heads});
    stack_.resize(base + function.slot_count);
    value_ = Shade::integer({});
}

void Explorer::leave() {
    stack_.resize(frames_.back().base);
    frames_.pop_back();
    if (frames_.empty()) status_ = Status::LoopEnded;
}

} // namespace esokit::shtriped
