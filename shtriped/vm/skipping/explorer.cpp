#include "shtriped/vm/skipping/explorer.hpp"

namespace esokit::shtriped {

void rethrow_unless_out_of_memory(const Error& error, const Meter& meter) {
    if (error.kind() != ErrorKind::Limit) throw Error(error);
    meter.check_stop();
}

SearchResult Explorer::explore_loop(SearchContext& context, StateReader& reader, const Function& function) {
    constexpr std::size_t cost_of_throwing = 200;
    try {
        Explorer explorer(context, reader, function);
        try {
            explorer.run();
        } catch (const TooComplex&) {
            context.work.spend(cost_of_throwing); // The best rule so far stands.
        }
        return explorer.take_result();
    } catch (const TooComplex&) {
        return {}; // The header alone has too many integers.
    }
}

SearchResult Explorer::take_result() {
    // A rule that gains little now is kept only if the whole loop is short: it may be entered again with more to do.
    if (status_ != Status::Proved && status_ != Status::Returned && best_.gain < skip_cost) best_.rule.reset();
    best_.was_cut_short = status_ == Status::Running;
    constexpr std::size_t most_values = 64;
    for (const Path::Expression& expression :
         std::span(path_.expressions()).first(std::min(path_.expressions().size(), most_values)))
        best_.first_values.push_back(-expression.zero_offset);
    return std::move(best_);
}

std::optional<CallPath> Explorer::explore_call(SearchContext& context, StateReader& reader, const Function& function) {
    Explorer explorer(context, reader, function);
    explorer.is_whole_call_ = true;
    explorer.run();
    if (explorer.status_ != Status::Returned || !explorer.value_.is(ValueType::Kind::Integer) ||
        explorer.memory_.has_effects())
        return std::nullopt;

    const Path& path = explorer.path_;
    CallPath call{explorer.memory_.shape(),
                  path.values(),
                  path.counts(),
                  {},
                  {},
                  path.polynomial_of(explorer.value_.number),
                  explorer.depth_,
                  explorer.has_skipped_};
    for (const Path::Expression& expression : path.expressions())
        if (expression.is_required())
            (expression.is_concretised ? call.zeros : call.non_negatives)
                .push_back(expression.polynomial + expression.required_offset());
    return call;
}

Explorer::Explorer(SearchContext& context, StateReader& reader, const Function& function)
    : context_(context), program_(context.program), function_(function), work_(context.work), path_(work_),
      memory_(reader, function, path_, work_), stack_(memory_.first_arguments()) {}

void Explorer::run() {
    constexpr std::size_t cost_of_starting = 50;
    work_.spend(cost_of_starting);
    enter(function_, memory_.first_scope(), 0);
    skip_by_known_rule();
    for (; status_ == Status::Running && !work_.is_spent(); ++cost_) {
        work_.spend(1);
        context_.meter.poll();
        run(*frames_.back().next++);
    }
}

void Explorer::run(const Instruction& instruction) {
    const Operand& subject = instruction.subject;
    switch (instruction.opcode) {
    case Opcode::OpenScope: return open_scope();
    case Opcode::Define:
        return declare(subject, SymbolicValue::closure(program_.functions[instruction.count], frames_.back().scope));
    case Opcode::Declare: return run_builtin(Builtin::Declare, subject);
    case Opcode::Trash: return run_builtin(Builtin::Trash, subject);
    case Opcode::Increment: return run_builtin(Builtin::Increment, subject);
    case Opcode::Decrement: return run_builtin(Builtin::Decrement, subject);
    case Opcode::Call:
    case Opcode::TailCall: return call(instruction);
    case Opcode::Store:
        if (SymbolicValue* target = find(subject, true))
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

SymbolicValue& Explorer::cell_at(Address address, bool to_overwrite) {
    if (address.place == Place::Local) return stack_[frames_.back().base + address.slot];
    if (address.place == Place::Global)
        return memory_.cell({MemoryLocation::Kind::Global, 0, address.slot}, to_overwrite);
    ScopeId scope = frames_.back().scope;
    for (auto hops = address.hops; hops > 0; --hops) scope = memory_.parent_of(scope);
    return memory_.cell({MemoryLocation::Kind::Cell, scope, address.slot}, to_overwrite);
}

SymbolicValue* Explorer::find(const Operand& operand, bool to_overwrite) {
    for (VariableId id = operand.variable; id != no_variable; id = program_.variables[id].outer) {
        SymbolicValue& cell = cell_at(program_.address_of(id, *frames_.back().function), to_overwrite);
        if (!cell.is(ValueType::Kind::Undeclared)) return &cell;
    }
    return nullptr;
}

void Explorer::open_scope() {
    Frame& frame = frames_.back();
    frame.scope = memory_.add_scope(*frame.function, frame.scope);
    for (std::uint32_t index = 0; index < frame.function->parameter_count; ++index) {
        const Variable& parameter = program_.variables[frame.function->variables[index]];
        if (parameter.place == Place::Captured)
            memory_.cell({MemoryLocation::Kind::Cell, frame.scope, parameter.slot}) = stack_[frame.base + index];
    }
}

void Explorer::declare(const Operand& operand, const SymbolicValue& symbolic) {
    SymbolicValue& cell = cell_at(operand.address);
    if (!cell.is(ValueType::Kind::Undeclared)) status_ = Status::Stuck;
    cell = value_ = symbolic;
}

void Explorer::run_builtin(Builtin builtin, const Operand& operand) {
    if (builtin == Builtin::Declare) return declare(operand, SymbolicValue::integer({}));
    if (builtin == Builtin::Trash && program_.is_local(operand, *frames_.back().function)) {
        value_ = std::exchange(cell_at(operand.address), {});
        if (value_.is(ValueType::Kind::Undeclared)) status_ = Status::Stuck;
        return;
    }
    SymbolicValue* cell = builtin == Builtin::Increment || builtin == Builtin::Decrement ? find(operand) : nullptr;
    if (cell == nullptr || !cell->is(ValueType::Kind::Integer)) {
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
    const SymbolicValue* found = find(instruction.subject);
    if (const auto builtin = builtin_named(instruction.subject.name); !found && builtin && instruction.count == 1) {
        frames_.back().next = instruction.past_store();
        return run_builtin(*builtin, instruction.arguments()[0]);
    }
    const ValueType callee = found != nullptr ? found->type : ValueType{};
    const std::uint32_t count = callee.function != nullptr ? callee.function->parameter_count : 0;
    if (callee.function == nullptr || (instruction.count != count && instruction.count != count + 1)) {
        status_ = Status::Stuck;
        return;
    }

    const std::size_t gathered = stack_.size();
    for (const Operand& operand : instruction.arguments().first(count)) {
        const SymbolicValue* argument = find(operand);
        if (argument == nullptr) {
            status_ = Status::Stuck;
            return;
        }
        stack_.push_back(SymbolicValue(*argument));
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
    enter(*callee.function, callee.scope, replaced.base, replaced.headers + 1);
    arrive_at_header();
}

// The arguments are at the top of the stack.
void Explorer::enter(const Function& function, ScopeId scope, std::size_t base, std::size_t headers) {
    work_.spend(1 + function.slot_count / 2);
    depth_ = std::max<std::uint64_t>(depth_, frames_.size());
    frames_.push_back({function.entry, &function, base, scope, headers});
    stack_.resize(base + function.slot_count);
    value_ = SymbolicValue::integer({});
}

void Explorer::leave() {
    stack_.resize(frames_.back().base);
    frames_.pop_back();
    if (frames_.empty()) status_ = Status::Returned;
}

} // namespace esokit::shtriped
