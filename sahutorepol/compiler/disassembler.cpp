#include "sahutorepol/compiler/disassembler.hpp"

#include "common/format.hpp"
#include "common/text.hpp"
#include "sahutorepol/library/primitives.hpp"
#include "sahutorepol/runtime/describe.hpp"

namespace esokit::sahutorepol {
namespace {

// A temporary shows as its type and its number: `i%3`.
std::string slot_text(const Layout& layout, std::uint32_t index) {
    return layout.names[index].empty() ? formatted("{}%{}", layout.types[index], index) : layout.names[index].string();
}

std::string register_list(const Function& function, std::span<const std::uint32_t> registers) {
    std::string text;
    for (const std::uint32_t index : registers)
        text += (text.empty() ? "" : " | ") + slot_text(function.registers(), index);
    return '(' + text + ')';
}

std::string primitive_text(const Function& function, const Instruction& instruction) {
    const Builtin& primitive = builtins()[instruction.primitive];
    const std::array operands{instruction.b, instruction.c, instruction.extra.d};
    return std::string(primitive.name) + register_list(function, std::span(operands).first(primitive.operands.size()));
}

std::string operand_text(const Function& function, std::size_t position, char operand) {
    const Instruction& instruction = function.code[position];
    const Instruction::Extra& extra = instruction.extra;
    const Layout& registers = function.registers();
    switch (operand) {
    case '=':
    case 'a': return slot_text(registers, instruction.a);
    case 'b': return slot_text(registers, instruction.b);
    case 'c': return slot_text(registers, instruction.c);
    case 'd': return slot_text(registers, extra.d);
    case 'w': return describe_value(registers.types[instruction.a], extra.word);
    case 'k': return describe_value('i', extra.word);
    case '+': return describe_value('i', instruction.step());
    case 'g': return slot_text(extra.module->layout, instruction.b);
    case 'h': return "held " + slot_text(function.held, instruction.b);
    case 'j': return formatted("to {}", position + instruction.jump());
    case 'n': return extra.name.string();
    case 't': return {static_cast<char>(instruction.b)};
    case 'x': return formatted("\"{}\"", abbreviated(*extra.message));
    case 'p': return primitive_text(function, instruction);
    case 'f': return describe_function(*extra.function);
    case 's': return register_list(function, extra.call->arguments);
    case 'm': return extra.member->name.string();
    case 'T': return {extra.type->letter};
    default: return formatted("{} of {}", extra.library->taken.text(), abbreviated(extra.library->library.text()));
    }
}

std::string function_listing(const Function& function) {
    std::string text =
        formatted("{} at {}:{}, {}\n", function.is_top_level() ? "top level" : describe_function(function),
                  function.source->name(), function.source->line_number(function.header.begin),
                  counted(function.registers().size(), "register"));
    for (std::size_t position = 0; position < function.code.size(); ++position) {
        const Op op = function.code[position].op;
        std::string operands;
        for (const char operand : operands_of(op))
            operands += (operands.empty() ? "" : ", ") + operand_text(function, position, operand);
        const std::size_t line = function.source->line_number(function.ranges[position].begin);
        text +=
            formatted("{:5}  line {:<4} {:{}}{}\n", position, line, name_of(op), operands.empty() ? 1 : 16, operands);
    }
    return text;
}

} // namespace

std::string disassemble(const CodeStore& code) {
    std::string text;
    for (const Function& function : code.functions) {
        if (!function.is_visible) continue;
        if (!text.empty()) text += '\n';
        text += function_listing(function);
    }
    return text;
}

} // namespace esokit::sahutorepol
