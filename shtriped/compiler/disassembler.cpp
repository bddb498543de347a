#include "shtriped/compiler/disassembler.hpp"

#include "common/format.hpp"
#include "common/listing.hpp"
#include "common/text.hpp"

namespace esokit::shtriped {
namespace {

std::string_view opcode_name(Opcode opcode) {
#define ESOKIT_SHTRIPED_NAME(name) #name,
    static constexpr std::string_view names[] = {ESOKIT_SHTRIPED_OPCODES(ESOKIT_SHTRIPED_NAME)};
#undef ESOKIT_SHTRIPED_NAME
    return names[static_cast<std::size_t>(opcode)];
}

std::string show_operand(const Program& program, const Operand& operand) {
    const std::string_view name = program.names.text(operand.name);
    const Address address = operand.address;
    if (operand.variable == no_variable) return formatted("{}[undeclared]", name);
    if (address.place == Place::Captured) return formatted("{}[scope {}, slot {}]", name, address.hops, address.slot);
    return formatted("{}[{} {}]", name, address.place == Place::Local ? "local" : "global", address.slot);
}

std::string show_operands(const Program& program, const Instruction& instruction) {
    std::string text = show_operand(program, instruction.subject);
    switch (instruction.opcode) {
    case Opcode::Step:
    case Opcode::OpenScope:
    case Opcode::Return:
    case Opcode::Finish: return {};
    case Opcode::Define: return formatted("{} = function {}", text, instruction.count);
    case Opcode::Transfer: return formatted("{} {}", builtin_names[instruction.count], text);
    default:
        for (const Operand& argument : instruction.arguments())
            text += formatted(" {}", show_operand(program, argument));
        return text;
    }
}

std::string show_heading(const Program& program, const Function& function) {
    if (function.is_top_level) return formatted("top level of {}\n", visible(function.tree->source->name()));
    return formatted("function {}: {} ({}, {}, {} captured)\n", function.number, program.names.text(function.name),
                     counted(function.parameter_count, "parameter"), counted(function.slot_count, "slot"),
                     function.scope_size);
}

} // namespace

std::string disassemble(const Program& program, std::size_t first) {
    std::string text;
    for (std::size_t number = first; number < program.functions.size(); ++number) {
        const Function& function = program.functions[number];
        const SyntaxTree& tree = *function.tree;
        if (!text.empty()) text += '\n';
        text += show_heading(program, function);
        for (const Instruction& instruction : function.code) {
            const std::size_t offset = tree.lines.empty() ? 0 : function.span_of(instruction).offset;
            text += listing_row(static_cast<std::size_t>(&instruction - function.entry),
                                formatted("line {}", tree.source->line_number(offset)), opcode_name(instruction.opcode),
                                show_operands(program, instruction));
        }
    }
    return text;
}

} // namespace esokit::shtriped
