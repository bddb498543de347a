#include "sahutorepol/compiler/expression_compiler.hpp"

#include "common/format.hpp"
#include "sahutorepol/analysis/messages.hpp"
#include "sahutorepol/syntax/literals.hpp"

#include <algorithm>

namespace esokit::sahutorepol {
namespace {

// Any use of a defined type may run a constructor or a conversion.
bool names_defined_type(const Node& node) {
    return !node.name.empty() && !is_builtin_type(node.name.type());
}

bool may_call(const Node& node) {
    return node.kind == Kind::Call || names_defined_type(node) || std::ranges::any_of(node.children, may_call);
}

} // namespace

void ExpressionCompiler::begin(const Node& statement) {
    copies_variables_ = emitter_.function().is_top_level() &&
                        (names_defined_type(statement) || std::ranges::any_of(statement.children, may_call));
}

Operand ExpressionCompiler::evaluate(const Node& expression) {
    begin(expression);
    return compile(expression);
}

void ExpressionCompiler::assign(const Node& set) {
    begin(set);
    const Node& target = set.children.front();
    const Operand given = compile(set.children.back());
    emitter_.move_to(set.range);
    const Operand value = emitter_.convert(given, type_of(target));
    if (target.children.empty()) {
        emitter_.move_to(target.range);
        return variables_.store(resolver_.lookup(target), value);
    }
    const Operand owner = compile_path(target, target.children.size() - 1);
    emitter_.move_to(target.children.back().range);
    emitter_.set_member(owner, target.last_name(), value);
}

Operand ExpressionCompiler::compile(const Node& expression) {
    emitter_.runtime().host.meter().poll();
    switch (expression.kind) {
    case Kind::Variable: return compile_path(expression, expression.children.size());
    case Kind::Multi: return compile_multi(expression);
    case Kind::Call: return compile_call(expression);
    case Kind::Construct: return emitter_.construct(expression.name.type(), compile_arguments(expression));
    default: return compile_literal(expression);
    }
}

Operand ExpressionCompiler::compile_literal(const Node& literal) {
    Runtime& runtime = emitter_.runtime();
    const Span span = literal.range.in(*emitter_.function().source);
    emitter_.move_to(literal.range);
    switch (literal.kind) {
    case Kind::Integer:
        return emitter_.load('i', runtime.pin(integer_word(runtime.heap, *Integer::parse(span.text()))));
    case Kind::Number: return emitter_.load('n', number_word(read_number(span.text())));
    case Kind::Boolean: return emitter_.load('b', boolean_word(span.text() == "yes"));
    default: return emitter_.load('s', runtime.pin(word_of(&Text::from_bytes(runtime.heap, decode_string(span)))));
    }
}

// `a.b.c.d` is T(T(T(a | d) | c) | b).
Operand ExpressionCompiler::compile_multi(const Node& multi) {
    Vector<Operand> values;
    for (const Node& element : multi.children) values.push_back(compile(element));

    emitter_.move_to(multi.range);
    Operand result = values.front();
    for (; values.size() > 1; values.pop_back())
        result = emitter_.construct(result.type, std::array{result, values.back()});
    return result;
}

Operand ExpressionCompiler::compile_path(const Node& variable, std::size_t members) {
    const auto size = static_cast<std::uint32_t>(variable.name.text().size());
    emitter_.move_to({variable.range.begin, variable.range.begin + size});
    Operand value = variables_.load(resolver_.lookup(variable));
    if (copies_variables_) value = emitter_.produce(value.type, {.op = Op::Move, .b = value.index});
    for (const Node& member : std::span(variable.children).first(members)) {
        emitter_.move_to(member.range);
        value = emitter_.get_member(value, member.name);
    }
    return value;
}

Vector<Operand> ExpressionCompiler::compile_arguments(const Node& call) {
    Vector<Operand> arguments;
    for (const Node& argument : call.arguments()) arguments.push_back(compile(argument));
    emitter_.move_to(call.range);
    return arguments;
}

Operand ExpressionCompiler::compile_call(const Node& call) {
    const Node& path = call.children.front();
    const Name name = path.last_name();
    if (resolver_.lookup(path).candidates.front()->holds_result) return compile_return(call);

    if (const Builtin* member = find_member(Builtin::Role::Member, owner_type(path), name)) {
        const Operand owner = compile_path(path, path.children.size() - 1);
        Vector<Operand> operands =
            emitter_.fit_arguments(formatted("`{}`", name.text()), member->parameter_types(), compile_arguments(call));
        operands.insert(operands.begin(), owner);
        return emitter_.apply(*member, operands);
    }
    const Operand callee = compile(path);
    const Vector<Operand> arguments = compile_arguments(call);
    if (is_callable(callee.type)) return emitter_.call(callee, arguments);
    return emitter_.fail('f', messages::cannot_be_called(name));
}

Operand ExpressionCompiler::compile_return(const Node& call) {
    const Vector<Operand> arguments = compile_arguments(call);
    if (arguments.size() == 1 && !is_callable(arguments.front().type))
        return emitter_.fail('f', messages::not_fished(arguments.front().type));
    const Operand result = emitter_.fit_arguments("`__mr`", "f", arguments).front();
    variables_.store(resolver_.lookup(call.children.front()), result);
    return result; // Never used: a method is called only as a statement.
}

} // namespace esokit::sahutorepol
