#include "sts/compiler/optimizer.hpp"

#include <limits>

namespace esokit::sts {

namespace {

Op joined(const Instruction& first, const Instruction& second) {
    if (first.op == Op::Load && second.op >= Op::Add && second.op < Op::LoadThenAdd)
        return member_of(Op::LoadThenAdd, Op::Add, second.op);
    if (second.op == Op::Call && second.b.count == 1 && first.op == Op::Push) return Op::PushThenCall;
    if (second.op == Op::Set && first.op == Op::Calculate) return Op::CalculateThenSet;
    if (second.op != Op::Return) return first.op;
    switch (first.op) {
    case Op::Push: return Op::PushThenReturn;
    case Op::PushConstant: return Op::ConstantThenReturn;
    case Op::PushCell: return Op::CellThenReturn;
    default: return first.op;
    }
}

bool is_on_bits(Op op) {
    return op >= Op::ShiftLeft && op <= Op::BitOr;
}

// The instruction that does the same with the accumulator and the operand exchanged.
std::optional<Op> reversed(Op op) {
    switch (op) {
    case Op::Add:
    case Op::Multiply:
    case Op::BitAnd:
    case Op::BitXor:
    case Op::BitOr:
    case Op::Relate: return op;
    case Op::Subtract: return Op::SubtractFrom;
    case Op::Divide: return Op::DivideInto;
    case Op::ElementAt: return Op::ElementOf;
    default: return std::nullopt;
    }
}

// Whether the second side had better be the one in the accumulator.
bool leans_right(const Term& binary) {
    return binary.first->is_atom() && !binary.second->is_atom();
}

const Value* literal_in(const Term& term) {
    return term.kind == Term::Kind::Literal ? &term.a.symbol->cell->value : nullptr;
}

bool is_string_literal(const Term& term) {
    return literal_in(term) != nullptr && literal_in(term)->is_string();
}

// Whether nothing with other bits is equal to it.
bool is_unique_literal(const Term& term) {
    const Value* value = literal_in(term);
    return value != nullptr && (value->is_string() ? value->text().size == 1 : !value->is_number());
}

bool is_variable(const Term& term, const Symbol* symbol) {
    return term.kind == Term::Kind::Variable && term.a.symbol == symbol;
}

bool is_same_atom(const Term& one, const Term& other) {
    return one.is_atom() && other.is_atom() && one.a.symbol == other.a.symbol;
}

// Whether the value is arithmetic that starts from this entry.
bool is_change_of_entry(const Term& value, const Term& map, const Term& key) {
    return value.kind == Term::Kind::Binary && value.op <= Op::BitOr && value.first->is(Op::GetEntry) &&
           is_same_atom(*value.first->first, map) && is_same_atom(*value.first->second, key);
}

// A variable or an element.
bool is_place(const Term* term) {
    return term != nullptr && (term->kind == Term::Kind::Variable || term->last().is(Op::ElementAt));
}

} // namespace

// Backwards, so that a jump to a return can become that return, and then be joined.
void join_instructions(std::span<Instruction> code) {
    for (std::size_t index = code.size(); index-- > 0;) {
        Instruction& instruction = code[index];
        if (instruction.op == Op::Jump) {
            const Instruction& target = *instruction.moved(instruction.jump);
            if (target.op == Op::Return || target.op == Op::ConstantThenReturn) instruction = target;
        } else if (index + 1 < code.size()) {
            if (is_on_bits(instruction.op)) instruction.flag = is_on_bits(code[index + 1].op);
            instruction.op = joined(instruction, code[index + 1]);
            const Op test = instruction.op == Op::LoadThenIncrease ? code[index + 2].op : Op::Halt;
            if (test >= Op::LoadThenIfEqual && test <= Op::LoadThenIfLessEqual)
                instruction.op = member_of(Op::IncreaseThenIfEqual, Op::LoadThenIfEqual, test);
        }
    }
}

void Optimizer::begin(NodeId node, Effort effort) {
    assert(effort != Effort::Plain);
    node_ = node;
    builder_.begin(effort == Effort::Speculative);
}

void Optimizer::open_run() {
    fallback_ = {assembler_.new_label(), !builder_.guards().empty()};
    if (builder_.reads_rest()) assembler_.emit(Op::BindRest, node_);
    for (const TermBuilder::Guard& guard : builder_.guards()) {
        const Function& function = guard.function.function();
        Operand expected;
        if (function.native != nullptr) {
            expected.bits = guard.function.bits();
        } else {
            expected.identity = function.identity;
            assembler_.keep(function.unit->script->tree.source());
        }
        emit(function.native != nullptr ? Op::ExpectNative : Op::ExpectFunction, guard.name, expected);
    }
    if (builder_.has_routines()) emit(Op::ExpectRoutine);
}

Instruction& Optimizer::emit(Op op, Operand a, Operand b) {
    Instruction& instruction = assembler_.emit(op, node_, a, b);
    instruction.fallback = fallback_.label;
    return instruction;
}

Instruction& Optimizer::apply(Op op, const Term& term, Operand a, Operand b) {
    load(term);
    Instruction& instruction = emit(op, a, b);
    instruction.reads_number = term.is_number;
    return instruction;
}

std::optional<Fallback> Optimizer::effect(NodeId expression, bool gives_result, Effort effort) {
    begin(expression, effort);
    gives_result_ = gives_result;
    return make_effect(expression) ? std::optional(fallback_) : std::nullopt;
}

bool Optimizer::make_effect(NodeId expression) {
    const Form form = facts_[expression].form;
    const Vector<NodeId> arguments = facts_.arguments(expression);
    switch (form) {
    case Form::Set: {
        const Term* place = builder_.build(arguments[0]);
        if (!assign(place, builder_.build(arguments[1]))) return false;
        give(1);
        return true;
    }
    case Form::Increment:
    case Form::Decrement: {
        const Term* place = builder_.build(arguments[0]);
        return change(place, Operator::Add, builder_.number(form == Form::Increment ? 1 : -1), Op::PushContents);
    }
    case Form::Local: return bind(facts_.local_bound_by(expression), arguments.back());
    case Form::Insert: return append(arguments);
    default: return intrinsic_for_effect(expression, arguments) || (!gives_result_ && procedure_for_effect(expression));
    }
}

// These two follow the change, so they are plain instructions, and ones that cannot fail.
void Optimizer::give(double number) {
    if (gives_result_) assembler_.emit(Op::PushConstant, node_, assembler_.constant(Value(number)));
}

void Optimizer::give(Op push, Symbol* variable) {
    if (gives_result_) assembler_.emit(push, node_, variable);
}

// An instruction that changes something checks its place last, when all its operands have been evaluated.
bool Optimizer::may_overtake(const Term* later, const Term& earlier) const {
    return later != nullptr && (!later->is_irrevocable || builder_.is_infallible(earlier));
}

bool Optimizer::assign(const Term* place, const Term* value) {
    if (!is_place(place) || !may_overtake(value, *place)) return false;
    open_run();
    if (place->kind != Term::Kind::Variable)
        store_element(Op::SetElement, *place, *value);
    else if (value->is(Op::Add) && is_variable(*value->first, place->a.symbol))
        apply(Op::Increase, *value->second, place->a);
    else
        apply(Op::Assign, *value, place->a);
    return true;
}

bool Optimizer::change(const Term* place, Operator operation, const Term* amount, Op push_result) {
    if (!is_place(place) || amount == nullptr) return false;
    if (place->kind == Term::Kind::Variable) {
        if (!assign(place, builder_.arithmetic(operation, place, amount))) return false;
        give(push_result, place->a.symbol);
        return true;
    }
    if (!may_overtake(amount, *place)) return false;
    if (gives_result_) return false; // The element cannot be found again: it may have been its own index.
    open_run();
    store_element(Op::ChangeElement, *place, *amount).operation = operation;
    return true;
}

Instruction& Optimizer::store_element(Op op, const Term& place, const Term& value) {
    const Term& element = after_statements(place);
    Symbol* holder = operand(*element.first);
    Symbol* index = operand(*element.second);
    return apply(op, value, holder, index);
}

bool Optimizer::bind(Symbol* name, NodeId expression) {
    const Term* value = name != nullptr ? builder_.build(expression) : nullptr;
    if (value == nullptr) return false;
    open_run();
    apply(Op::Bind, *value, name);
    give(Op::PushCell, name);
    return true;
}

bool Optimizer::append(const Vector<NodeId>& arguments) {
    const Term* array = builder_.build(arguments[0]);
    const Term* index = builder_.build(arguments[1]);
    const Term* value = builder_.build(arguments[2]);
    if (array == nullptr || !may_overtake(index, *array) || !may_overtake(value, *array)) return false;
    const bool is_at_front = literal_in(*index) != nullptr && literal_in(*index)->number() == 0;
    if (array->kind != Term::Kind::Variable || !value->is_fresh || is_at_front) return false;

    const bool is_own_size =
        index->kind == Term::Kind::Unary && index->op == Op::Size && is_variable(*index->first, array->a.symbol);
    if (!is_own_size && !may_overtake(value, *index)) return false;
    open_run();
    Symbol* position =
        is_own_size ? assembler_.operand(Value(std::numeric_limits<double>::infinity())) : operand(*index);
    apply(Op::Append, *value, array->a, position);
    give(1);
    return true;
}

bool Optimizer::intrinsic_for_effect(NodeId call, Vector<NodeId> arguments) {
    const Function* callee = builder_.expect_callee(call, arguments);
    const Intrinsic intrinsic =
        callee != nullptr && callee->native != nullptr ? callee->native->intrinsic : Intrinsic::None;
    if ((intrinsic != Intrinsic::Assign && intrinsic != Intrinsic::SetEntry) ||
        arguments.size() != callee->native->least)
        return false;
    const Term* first = builder_.build(arguments[0]);
    const Term* second = builder_.build(arguments[1]);
    if (intrinsic == Intrinsic::Assign) return change(first, callee->native->operation, second, Op::PushCell);

    const Term* value = builder_.build(arguments[2]);
    if (first == nullptr || !may_overtake(second, *first)) return false;
    if (!may_overtake(value, *first) || !may_overtake(value, *second)) return false;
    open_run();
    Symbol* map = operand(*first);
    if (is_string_literal(*second))
        apply(Op::SetField, *value, map, assembler_.field(*literal_in(*second)));
    else if (is_change_of_entry(*value, *first, *second))
        apply(Op::ChangeEntry, *value->second, map, second->a).operation = value->operation;
    else
        apply(Op::SetEntry, *value, map, operand(*second));
    give(0);
    return true;
}

bool Optimizer::procedure_for_effect(NodeId call) {
    const Term* statements = builder_.procedure_call(call, false);
    if (statements == nullptr) return false;
    open_run();
    perform(statements);
    if (builder_.has_changes()) emit(Op::Commit);
    return true;
}

std::optional<Fallback> Optimizer::push(NodeId expression, bool needs_cell, Effort effort) {
    begin(expression, effort);
    const Term* term = builder_.build(expression);
    if (term == nullptr) {
        begin(expression, effort);
        term = builder_.procedure_call(expression, true);
    }
    if (term == nullptr || term->is_atom()) return std::nullopt;
    const bool is_element = needs_cell && !term->is_fresh;
    if (is_element && !term->last().is(Op::ElementAt)) return std::nullopt;

    open_run();
    if (is_element) {
        const Term& element = after_statements(*term);
        apply(Op::PushElement, *element.first, operand(*element.second));
    } else {
        apply(Op::Push, *term);
    }
    if (builder_.has_changes()) emit(Op::Commit);
    return fallback_;
}

std::optional<Fallback> Optimizer::branch(NodeId node, bool sense, Label target, Effort effort) {
    begin(node, effort);
    const Term* term = builder_.build(node);
    if (term == nullptr) return std::nullopt;
    open_run();
    jump_on(*term, sense, target);
    return fallback_;
}

// Makes the code of the statements that the term starts with, and gives the rest.
const Term& Optimizer::after_statements(const Term& term) {
    if (term.kind != Term::Kind::Then) return term;
    perform(term.first);
    return after_statements(*term.second);
}

void Optimizer::perform(const Term* statement) {
    if (statement == nullptr) return;
    const Term& last = after_statements(*statement);
    if (last.op == Op::Alias) {
        const Term& element = after_statements(*last.first);
        apply(Op::Alias, *element.first, operand(*element.second), last.a);
        return;
    }
    if (last.kind == Term::Kind::Store) {
        // A spill can do the check for a number itself.
        if (last.op == Op::Spill && last.first->op == Op::CheckNumber)
            apply(Op::Spill, *last.first->first, last.a).reads_number = true;
        else
            apply(last.op, *last.first, last.a);
        return;
    }
    if (last.kind == Term::Kind::Loop) {
        const Label round = assembler_.new_label();
        const Label test = assembler_.new_label();
        emit(Op::Skip).jump = test;
        assembler_.place(round);
        perform(last.second);
        assembler_.place(test);
        return jump_on(*last.first, true, round);
    }
    assert(last.kind == Term::Kind::If);
    const Label otherwise = assembler_.new_label();
    const Label end = assembler_.new_label();
    jump_on(*last.first, false, otherwise);
    perform(last.second);
    if (last.third != nullptr) emit(Op::Skip).jump = end;
    assembler_.place(otherwise);
    perform(last.third);
    assembler_.place(end);
}

// A symbol that holds the term's value for the rest of the run.
Symbol* Optimizer::operand(const Term& term) {
    const Term& last = after_statements(term);
    if (last.is_atom()) return last.a.symbol;
    Symbol* scratch = builder_.new_scratch();
    apply(Op::Spill, last, scratch);
    return scratch;
}

void Optimizer::load(const Term& term) {
    const Term& last = after_statements(term);
    if (last.is_atom()) {
        const Instruction* previous = assembler_.only_way_here();
        if (previous == nullptr || previous->op != Op::Spill || previous->a.symbol != last.a.symbol)
            emit(Op::Load, last.a);
    } else if (last.kind == Term::Kind::Unary) {
        apply(last.op, *last.first, last.a);
    } else if (last.kind == Term::Kind::Binary) {
        load_binary(last);
    } else if (last.kind == Term::Kind::Call) {
        call_routine(last);
    } else {
        const Label is_false = assembler_.new_label();
        const Label end = assembler_.new_label();
        jump_on(last, false, is_false);
        emit(Op::Load, assembler_.operand(Value(1.0)));
        emit(Op::Skip).jump = end;
        assembler_.place(is_false);
        emit(Op::Load, assembler_.operand(Value(0.0)));
        assembler_.place(end);
    }
}

void Optimizer::call_routine(const Term& call) {
    Routine& routine = *call.routine->routine;
    perform(call.first);
    emit(Op::EnterRoutine, &routine).jump = call.routine->entry;
    if (call.second == nullptr) return;

    const Label end = assembler_.new_label();
    emit(Op::Skip).jump = end;
    assembler_.place(call.routine->entry);
    const std::size_t first_temporary = builder_.scratch_count();
    apply(Op::LeaveRoutine, *call.second, &routine);
    builder_.add_locals(routine, first_temporary);
    assembler_.place(end);
}

// The sides may be evaluated in either order: TermBuilder::binary has seen to that.
void Optimizer::load_binary(const Term& term) {
    const Term& left = *term.first;
    const Term& right = *term.second;
    const std::optional<Op> other_way = leans_right(term) ? reversed(term.op) : std::nullopt;
    if (term.op <= Op::Subtract && right.is(Op::Multiply) && right.first->is_atom() && right.second->is_atom())
        apply(member_of(Op::AddProduct, Op::Add, term.op), left, right.first->a, right.second->a);
    else if (term.op == Op::GetEntry && is_string_literal(right))
        apply(Op::GetField, left, assembler_.field(*literal_in(right))).flag = term.is_irrevocable;
    else if (term.op == Op::GetEntry)
        apply(Op::GetEntry, left, operand(right)).flag = term.is_irrevocable;
    else if (other_way)
        apply(*other_way, right, left.a).operation = mirrored(term.operation);
    else
        apply(term.op, left, operand(right)).operation = term.operation;
}

void Optimizer::jump_on(const Term& term, bool sense, Label target) {
    const Term& last = after_statements(term);
    if (last.kind == Term::Kind::Not) {
        jump_on(*last.first, !sense, target);
    } else if (last.kind == Term::Kind::And || last.kind == Term::Kind::Or) {
        const bool deciding = last.kind == Term::Kind::Or; // The truth that ends it early.
        const Label after = assembler_.new_label();
        jump_on(*last.first, deciding, deciding == sense ? target : after);
        jump_on(*last.second, sense, target);
        assembler_.place(after);
    } else if (last.is(Op::Relate)) {
        jump_on_relation(last, sense, target);
    } else {
        Instruction& test = apply(Op::IfTruth, last);
        test.flag = sense;
        test.jump = target;
    }
}

void Optimizer::jump_on_relation(const Term& term, bool sense, Label target) {
    const bool is_mirrored = leans_right(term);
    const Term& loaded = *(is_mirrored ? term.second : term.first);
    const Term& other = *(is_mirrored ? term.first : term.second);
    const Operator relation = is_mirrored ? mirrored(term.operation) : term.operation;

    Op op = member_of(Op::IfEqual, Operator::Equal, sense ? relation : opposite(relation));
    Operand compared;
    if (relation == Operator::Equal && !loaded.is_number && is_unique_literal(other)) {
        op = Op::IfSame;
        compared.bits = literal_in(other)->bits();
    } else {
        compared = operand(other);
    }
    // Only numbers have opposite relations, so other types are compared by these two.
    Instruction& test = apply(op, loaded, compared);
    test.operation = relation;
    test.flag = sense;
    test.jump = target;
}

} // namespace esokit::sts
