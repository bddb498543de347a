#include "sts/compiler/optimizer.hpp"

namespace esokit::sts {

namespace {

// Families of instructions are listed in the order of their operators.
Op member_of(Op family, Operator first, Operator operation) {
    return static_cast<Op>(static_cast<int>(family) + static_cast<int>(operation) - static_cast<int>(first));
}

bool is_basic(Operator operation) {
    return operation <= Operator::Divide;
}

Op joined(const Instruction& first, const Instruction& second) {
    struct Pair {
        Op first, second, both;
    };
    static constexpr Pair pairs[] = {
        {Op::PushCell, Op::Return, Op::ReturnVariable},
        {Op::PushNumber, Op::Call, Op::PassNumber},
        {Op::Difference, Op::PassNumber, Op::PassDifference},
        {Op::Calculate, Op::Set, Op::AddAndSet},
        {Op::Sum, Op::SetNumber, Op::SumAndSet},
        {Op::Load, Op::SetElement, Op::LoadAndSetElement},
        {Op::Load, Op::AppendNumber, Op::LoadAndAppend},
        {Op::Load, Op::PushElement, Op::LoadAndPushElement},
        {Op::Increase, Op::IfPairLess, Op::IncreaseAndTest},
    };
    if (second.op == Op::Call && second.b.count != 1) return first.op;
    if (first.op == Op::Calculate && first.operation != Operator::Add) return first.op;
    for (const Pair& pair : pairs)
        if (pair.first == first.op && pair.second == second.op) return pair.both;
    return first.op;
}

} // namespace

// Backwards, so that a joined instruction can be the second of another pair.
void join_instructions(std::span<Instruction> code) {
    for (std::size_t second = code.size(); second-- > 1;) code[second - 1].op = joined(code[second - 1], code[second]);
}

void Optimizer::begin(NodeId expression) {
    expression_ = expression;
    fallback_ = assembler_.new_label();
}

Instruction& Optimizer::emit(Op op, Operand a, Operand b) {
    Instruction& instruction = assembler_.emit(op, expression_, a, b);
    instruction.fallback = fallback_;
    return instruction;
}

std::optional<Label> Optimizer::effect(NodeId expression) {
    const Form form = analysis_[expression].form;
    const Vector<NodeId> arguments = analysis_.arguments(expression);
    bool is_made = false;
    if ((form == Form::Increment || form == Form::Decrement) && analysis_.is_plain_variable(arguments[0])) {
        begin(expression);
        emit(Op::Increase, atom(arguments[0]), assembler_.literal(Value(form == Form::Increment ? 1.0 : -1.0)));
        is_made = true;
    } else if (form == Form::Set && analysis_.has_form(tree_.unwrapped(arguments[0]), Form::Get)) {
        is_made = assign_element(expression, tree_.unwrapped(arguments[0]), arguments[1]);
    } else if (form == Form::Set || (form == Form::Local && arguments.size() == 2)) {
        is_made = assign(expression, arguments);
    } else if (form == Form::Insert) {
        is_made = append(expression, arguments);
    }
    return is_made ? std::optional(fallback_) : std::nullopt;
}

bool Optimizer::assign(NodeId expression, const Vector<NodeId>& arguments) {
    const bool is_set = analysis_[expression].form == Form::Set;
    if (is_set ? !analysis_.is_plain_variable(arguments[0]) : !tree_.is_string(arguments[0])) return false;
    const NodeId source = arguments[1];
    if (!is_atom(source) && !is_number(source)) return false;

    begin(expression);
    Symbol* target = is_set ? atom(arguments[0]) : &symbols_.intern(tree_.string(arguments[0]));
    if (is_atom(source)) {
        emit(is_set ? Op::SetCopy : Op::LocalCopy, target, atom(source));
    } else if (const std::optional<NodeId> amount = is_set ? amount_added(source, target) : std::nullopt) {
        emit(Op::Increase, target, atom(*amount));
    } else {
        load(source, 0);
        emit(is_set ? Op::SetNumber : Op::LocalNumber, target);
    }
    return true;
}

// The `y` of `+ $variable y`.
std::optional<NodeId> Optimizer::amount_added(NodeId sum, const Symbol* variable) const {
    sum = tree_.unwrapped(sum);
    if (!analysis_.has_form(sum, Form::Arithmetic) || analysis_.builtin(sum).operation != Operator::Add)
        return std::nullopt;
    const Vector<NodeId> terms = analysis_.arguments(sum);
    if (terms.size() != 2 || analysis_[terms[0]].symbol != variable || !is_atom(terms[1])) return std::nullopt;
    return terms[1];
}

bool Optimizer::assign_element(NodeId expression, NodeId target, NodeId source) {
    if (!analysis_[target].is_numeric || !(is_atom(source) || analysis_[source].is_numeric)) return false;

    begin(expression);
    Symbol* value = operand(source, 0);
    const Vector<NodeId> place = analysis_.arguments(target);
    Symbol* array = operand(place[0], 1);
    load(place[1], 2);
    emit(Op::SetElement, array, value);
    return true;
}

bool Optimizer::append(NodeId expression, const Vector<NodeId>& arguments) {
    const bool is_shared = quirks_.shared_literals && is_atom(arguments[2]);
    if (!analysis_.is_plain_variable(arguments[0]) || !analysis_[arguments[1]].is_numeric) return false;
    if (!is_number(arguments[2]) || is_shared) return false;

    begin(expression);
    Symbol* index = operand(arguments[1], 0);
    load(arguments[2], 1);
    emit(Op::AppendNumber, atom(arguments[0]), index);
    return true;
}

std::optional<Label> Optimizer::push(NodeId expression, bool needs_cell) {
    const bool is_element = analysis_[expression].form == Form::Get;
    if (!analysis_[expression].is_numeric || (is_element && needs_cell)) return std::nullopt;

    begin(expression);
    if (is_element) {
        const Vector<NodeId> arguments = analysis_.arguments(expression);
        Symbol* array = operand(arguments[0], 0);
        load(arguments[1], 1);
        emit(Op::PushElement, array);
    } else {
        load(expression, 0);
        emit(Op::PushNumber);
    }
    return fallback_;
}

std::optional<Label> Optimizer::branch(NodeId expression, bool sense, Label target) {
    if (is_number(expression)) {
        begin(expression);
        load(expression, 0);
        emit(sense ? Op::IfNotEqual : Op::IfEqual, assembler_.literal(Value(0.0))).jump = target;
        return fallback_;
    }
    if (analysis_[expression].form != Form::Compare) return std::nullopt;
    const Vector<NodeId> sides = analysis_.arguments(expression);
    if (!analysis_[sides[0]].is_numeric || !analysis_[sides[1]].is_numeric) return std::nullopt;

    begin(expression);
    const Operator written = analysis_.builtin(expression).operation;
    const Operator relation = sense ? written : opposite(written);
    if (is_atom(sides[0]) && is_atom(sides[1])) {
        emit(member_of(Op::IfPairEqual, Operator::Equal, relation), atom(sides[0]), atom(sides[1])).jump = target;
    } else if (is_atom(sides[0])) {
        load(sides[1], 0);
        emit(member_of(Op::IfEqual, Operator::Equal, mirrored(relation)), atom(sides[0])).jump = target;
    } else {
        Symbol* right = operand(sides[1], 0);
        load(sides[0], 1);
        emit(member_of(Op::IfEqual, Operator::Equal, relation), right).jump = target;
    }
    return fallback_;
}

bool Optimizer::is_atom(NodeId node) const {
    if (tree_.is_block(node) || tree_.kind(node) == NodeKind::Expression) return false;
    return analysis_[node].symbol == nullptr || analysis_.is_plain_variable(node);
}

bool Optimizer::is_number(NodeId node) const {
    return analysis_[node].is_numeric && analysis_.gives_number(node);
}

Symbol* Optimizer::atom(NodeId node) {
    Symbol* variable = analysis_[node].symbol;
    return variable != nullptr ? variable : assembler_.literal(assembler_.value_of(node));
}

Symbol* Optimizer::operand(NodeId node, std::size_t level) {
    if (is_atom(node)) return atom(node);
    load(node, level);
    // An element may be of any type, but arithmetic must have met only numbers.
    emit(Op::Spill, assembler_.scratch(level)).flag = is_number(node);
    return assembler_.scratch(level);
}

void Optimizer::load(NodeId node, std::size_t level) {
    if (is_atom(node)) {
        emit(Op::Load, atom(node));
        return;
    }
    node = tree_.unwrapped(node);
    const Builtin& builtin = analysis_.builtin(node);
    const Vector<NodeId> arguments = analysis_.arguments(node);
    if (builtin.form == Form::Arithmetic) {
        load_arithmetic(builtin.operation, arguments, level);
    } else if (builtin.form == Form::SizeOf) {
        emit(Op::LoadSize, operand(arguments[0], level));
    } else if (builtin.form == Form::Get || builtin.form == Form::Char) {
        Symbol* holder = operand(arguments[0], level);
        load(arguments[1], level + 1);
        emit(builtin.form == Form::Get ? Op::LoadElement : Op::LoadByte, holder);
    } else {
        load(arguments[0], level);
        if (builtin.form == Form::Math) emit(Op::ApplyMath, builtin.math);
    }
}

void Optimizer::load_arithmetic(Operator operation, const Vector<NodeId>& terms, std::size_t level) {
    std::size_t loaded = 2;
    if (terms.size() == 1 || !is_atom(terms[0]) || (is_atom(terms[1]) && !is_basic(operation))) {
        load(terms[0], level);
        loaded = 1;
    } else if (is_atom(terms[1])) {
        emit(member_of(Op::Sum, Operator::Add, operation), atom(terms[0]), atom(terms[1]));
    } else {
        load(terms[1], level);
        combine_reversed(operation, atom(terms[0]));
    }
    for (std::size_t index = loaded; index < terms.size(); ++index) combine(operation, terms[index], level);

    const MathFunction unary = terms.size() == 1 ? unary_meaning(operation, quirks_.unary_sign_is_abs) : nullptr;
    if (unary != nullptr) emit(Op::ApplyMath, unary);
}

// acc = acc `operation` term
void Optimizer::combine(Operator operation, NodeId term, std::size_t level) {
    if (is_atom(term)) {
        if (operation <= Operator::Modulo)
            emit(is_basic(operation) ? member_of(Op::Add, Operator::Add, operation) : Op::Modulo, atom(term));
        else
            apply(operation, atom(term), false);
        return;
    }

    const NodeId inner = tree_.unwrapped(term);
    if (operation <= Operator::Subtract && analysis_.has_form(inner, Form::Arithmetic) &&
        analysis_.builtin(inner).operation == Operator::Multiply) {
        const Vector<NodeId> factors = analysis_.arguments(inner);
        if (factors.size() == 2 && is_atom(factors[0]) && is_atom(factors[1])) {
            emit(member_of(Op::AddProduct, Operator::Add, operation), atom(factors[0]), atom(factors[1]));
            return;
        }
    }
    emit(Op::Spill, assembler_.scratch(level));
    load(term, level + 1);
    combine_reversed(operation, assembler_.scratch(level));
}

// acc = left `operation` acc
void Optimizer::combine_reversed(Operator operation, Symbol* left) {
    constexpr Op reversed[] = {Op::Add, Op::SubtractFrom, Op::Multiply, Op::DivideInto};
    if (is_basic(operation))
        emit(reversed[static_cast<std::size_t>(operation)], left);
    else
        apply(operation, left, true);
}

void Optimizer::apply(Operator operation, Symbol* other, bool reversed) {
    Instruction& instruction = emit(Op::Apply, other);
    instruction.operation = operation;
    instruction.flag = reversed;
}

} // namespace esokit::sts
