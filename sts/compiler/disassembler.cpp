#include "sts/compiler/disassembler.hpp"

#include "common/format.hpp"
#include "common/listing.hpp"
#include "common/text.hpp"
#include "sts/runtime/text_form.hpp"

#include <set>

namespace esokit::sts {

namespace {

struct Listing {
    std::string_view name;
    std::string_view operands;
};

constexpr Listing listings[] = {
#define ESOKIT_STS_LISTING(name, operands) {#name, operands},
#define ESOKIT_STS_LOADING_LISTING(name, operands) {"LoadThen", "a"},
    ESOKIT_STS_INSTRUCTIONS(ESOKIT_STS_LISTING) ESOKIT_STS_ACCUMULATOR_INSTRUCTIONS(ESOKIT_STS_LOADING_LISTING)
#undef ESOKIT_STS_LOADING_LISTING
#undef ESOKIT_STS_LISTING
};

constexpr std::string_view operator_signs[] = {"+", "-", "*",  "/",  "%", "**", "<<", ">>", "&",
                                               "^", "|", "==", "!=", "<", ">=", ">",  "<="};

std::size_t index_after(std::size_t index, std::int32_t bytes) {
    return index + bytes / static_cast<std::int32_t>(sizeof(Instruction));
}

std::string symbol_text(const Unit& unit, const Symbol* symbol) {
    if (symbol == nullptr) return "-";
    if (!symbol->name.empty() || !symbol->is_bound()) return formatted("${}", abbreviated(symbol->name));
    for (std::size_t level = 0; level < unit.scratch.size(); ++level)
        if (unit.scratch[level].get() == symbol) return formatted("scratch{}", level);
    return summary(symbol->cell->value);
}

std::string operand_text(const Unit& unit, std::size_t index, char letter) {
    const Instruction& instruction = unit.code[index];
    switch (letter) {
    case 'a': return symbol_text(unit, instruction.a.symbol);
    case 'b': return symbol_text(unit, instruction.b.symbol);
    case 'k': return summary(Value::copy_of_bits(instruction.a.bits));
    case 'f': return summary(instruction.a.field->key);
    case 'g': return summary(instruction.b.field->key);
    case 'x': return std::string(instruction.a.action->name);
    case 'n': return std::to_string(instruction.b.count);
    case 'o': return std::string(operator_signs[static_cast<std::size_t>(instruction.operation)]);
    case 'j': return formatted("-> {}", index_after(index, instruction.jump));
    default: return instruction.flag ? "flag" : "";
    }
}

} // namespace

std::string disassemble(const Unit& unit) {
    const Source& source = *unit.script->tree.source();
    std::string text = formatted("{}:\n", visible(source.name()));
    std::set<std::size_t> functions;
    std::set<std::size_t> fallbacks;

    for (std::size_t index = 0; index < unit.code.size(); ++index) {
        const Instruction& instruction = unit.code[index];
        const Listing& listing = listings[static_cast<std::size_t>(instruction.op)];
        if (functions.erase(index) != 0) text += "function:\n";
        if (fallbacks.erase(index) != 0) text += "fallback:\n";

        std::string operands;
        for (const char letter : listing.operands)
            if (const std::string operand = operand_text(unit, index, letter); !operand.empty())
                operands += operand + ' ';
        if (instruction.op == Op::MakeFunction) functions.insert(index_after(index, instruction.jump));
        if (instruction.fallback != 0 && fallbacks.insert(index_after(index, instruction.fallback)).second)
            operands += formatted(" (fallback {})", index_after(index, instruction.fallback));
        const std::size_t line = source.line_number(unit.span(instruction).offset);
        text += listing_row(index, formatted("line {}", line), listing.name, operands);
    }
    return text;
}

} // namespace esokit::sts
