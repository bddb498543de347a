#include "sahutorepol/compiler/disassembler.hpp"

#include "common/listing.hpp"
#include "common/text.hpp"
#include "sahutorepol/compiler/optimizer/optimizer.hpp"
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

std::string title_of(const Function& function) {
    if (function.role == Function::Role::Fisher) return "fisher";
    return function.name.empty() ? "callback" : function.name.string();
}

std::string heading_of(const Function& function) {
    if (function.is_top_level()) return function.is_optimized() ? "optimized loop" : "top level";
    const char* kind = function.role == Function::Role::Worker ? "worker "
                       : function.is_optimized()               ? "optimized "
                                                               : "";
    return kind + describe_function(function);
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
    case '#': return formatted("#{}", instruction.c);
    case 'j': return formatted("to {}", position + instruction.jump());
    case 'n': return extra.name.string();
    case 't': return {static_cast<char>(instruction.c)};
    case 'x': return formatted("\"{}\"", abbreviated(*extra.message));
    case 'p': return std::string(builtins()[instruction.builtin].name) + register_list(function, instruction.inputs());
    case 's':
        return (extra.call->function != nullptr ? title_of(*extra.call->function) : "") +
               register_list(function, extra.call->arguments);
    case 'o': return formatted("{} to {}", extra.loop->begin, extra.loop->end);
    case 'm': return extra.member->name.string();
    case 'T': return {extra.type->letter};
    default: return formatted("{} of {}", extra.library->taken.text(), abbreviated(extra.library->library.text()));
    }
}

std::string function_listing(const Function& function) {
    const Range place = function.is_top_level() && function.is_optimized() ? function.ranges.back() : function.header;
    std::string text =
        formatted("{} at {}:{}, {}\n", heading_of(function), function.source->name(),
                  function.source->line_number(place.begin), counted(function.registers().size(), "register"));
    for (std::size_t position = 0; position < function.code.size(); ++position) {
        const Op op = function.code[position].op;
        std::string operands;
        for (const char operand : operands_of(op))
            operands += (operands.empty() ? "" : ", ") + operand_text(function, position, operand);
        const Function& origin =
            function.is_optimized() ? *function.inlined_calls[function.call_numbers[position]].function : function;
        const std::size_t line = origin.source->line_number(function.ranges[position].begin);
        text += listing_row(position, formatted("line {}", line), name_of(op), operands);
    }
    return text;
}

} // namespace

std::string disassemble(const CodeStore& code) {
    std::string text;
    for (const Function& function : code.functions) {
        const bool is_worker = function.role == Function::Role::Worker && function.is_optimized();
        if (!function.is_visible && !is_worker) continue;
        if (!text.empty()) text += '\n';
        text += function_listing(function);
    }
    return text;
}

void optimize_for_listing(Runtime& runtime) {
    CodeStore& code = runtime.code;
    // By the time that code is hot, its globals have been declared. Zero stands for a value that is not known.
    Facts facts(code);
    facts.update();
    for (Module& module : code.modules) {
        for (const auto& [name, slot] : module.slot_numbers) {
            const RegisterInfo global{name.type(), &module, slot};
            if (facts.is_written(global)) module.slots[slot] = facts.constant(global).value_or(0);
        }
    }

    Optimizer optimizer(runtime);
    // NOLINTNEXTLINE(modernize-loop-convert): optimizing adds functions.
    for (std::size_t index = 0, count = code.functions.size(); index < count; ++index)
        if (code.functions[index].role == Function::Role::Written) optimizer.optimize(code.functions[index]);
    const LoopSite* outermost = nullptr;
    for (LoopSite& loop : code.loop_sites) {
        if (outermost != nullptr && outermost->top_level == loop.top_level && loop.begin < outermost->end) continue;
        optimizer.optimize(loop);
        outermost = &loop;
    }
}

} // namespace esokit::sahutorepol
