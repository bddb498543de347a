#include "sts/compiler/assembler.hpp"

#include "common/error.hpp"
#include "sts/runtime/text_form.hpp"

#include <algorithm>
#include <limits>

namespace esokit::sts {

Instruction& Assembler::emit(Op op, NodeId node, Operand a, Operand b) {
    store_.meter().poll();
    return code_.emplace_back(Instruction{.op = op, .node = node, .a = a, .b = b});
}

Label Assembler::new_label() {
    places_.push_back(0);
    return static_cast<Label>(places_.size() - 1);
}

void Assembler::place(Label label) {
    places_[label] = last_place_ = code_.size();
}

Value Assembler::value_of(const SyntaxTree& tree, NodeId node) const {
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

Symbol* Assembler::operand(Value value) {
    Symbol*& known = value.is_string() ? string_operands_[value.string()] : operands_[value.bits()];
    if (known == nullptr) known = literal(std::move(value));
    return known;
}

Symbol* Assembler::scratch(std::size_t number) {
    while (unit_.scratch.size() <= number) unit_.scratch.push_back(nameless_symbol(Value()));
    return unit_.scratch[number].get();
}

Symbol* Assembler::alias(std::size_t number) {
    while (unit_.aliases.size() <= number) unit_.aliases.push_back(std::make_unique<Symbol>());
    return unit_.aliases[number].get();
}

FieldCache* Assembler::field(Value key) {
    FieldCache* cache = unit_.field_caches.emplace_back(std::make_unique<FieldCache>()).get();
    cache->key = std::move(key);
    return cache;
}

void Assembler::keep(const SourcePtr& source) {
    Vector<SourcePtr>& kept = unit_.inlined_sources;
    if (std::ranges::find(kept, source) == kept.end()) kept.push_back(source);
}

Vector<Instruction> Assembler::finish() {
    if (code_.size() > std::numeric_limits<std::int32_t>::max() / sizeof(Instruction))
        throw limit_error("the script is too large to compile");
    for (std::size_t index = 0; index < code_.size(); ++index) {
        Instruction& instruction = code_[index];
        for (std::int32_t* target : {&instruction.jump, &instruction.fallback})
            if (*target != 0) *target = static_cast<std::int32_t>((places_[*target] - index) * sizeof(Instruction));
    }
    return std::move(code_);
}

} // namespace esokit::sts
