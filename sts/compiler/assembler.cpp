#include "sts/compiler/assembler.hpp"

#include "common/error.hpp"
#include "sts/runtime/text_form.hpp"

#include <limits>

namespace esokit::sts {

Instruction& Assembler::emit(Op op, NodeId node, Operand a, Operand b) {
    store_.meter().poll();
    return unit_.code.emplace_back(Instruction{.op = op, .node = node, .a = a, .b = b});
}

Label Assembler::new_label() {
    places_.push_back(0);
    return static_cast<Label>(places_.size() - 1);
}

void Assembler::place(Label label) {
    places_[label] = unit_.code.size();
}

Value Assembler::value_of(NodeId node) const {
    const SyntaxTree& tree = unit_.script->tree;
    if (tree.kind(node) == NodeKind::Number) return Value(parse_number(tree.written(node)));
    if (tree.is_string(node)) return store_.string(tree.string(node));
    return tree.variable_name(node) == "nil" ? Value() : Value::boolean(tree.variable_name(node) == "true");
}

Operand Assembler::constant(Value value) {
    Operand operand;
    operand.bits = value.bits();
    if (value.is_object()) unit_.constants.push_back(std::move(value));
    return operand;
}

std::unique_ptr<Symbol> Assembler::nameless_symbol(Value value) {
    auto symbol = std::make_unique<Symbol>();
    symbol->cell = &store_.share(value).cell();
    unit_.constants.push_back(std::move(value));
    return symbol;
}

Symbol* Assembler::literal(Value value) {
    return unit_.literals.emplace_back(nameless_symbol(std::move(value))).get();
}

Symbol* Assembler::scratch(std::size_t level) {
    while (unit_.scratch.size() <= level) unit_.scratch.push_back(nameless_symbol(Value()));
    return unit_.scratch[level].get();
}

void Assembler::finish() {
    if (unit_.code.size() > std::numeric_limits<std::int32_t>::max() / sizeof(Instruction))
        throw limit_error("the script is too large to compile");
    for (std::size_t index = 0; index < unit_.code.size(); ++index) {
        Instruction& instruction = unit_.code[index];
        for (std::int32_t* target : {&instruction.jump, &instruction.fallback})
            if (*target != 0) *target = static_cast<std::int32_t>((places_[*target] - index) * sizeof(Instruction));
    }
}

} // namespace esokit::sts
