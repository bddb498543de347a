#include "pipe/compiler/disassembler.hpp"

#include "common/listing.hpp"

namespace esokit::pipe {
namespace {

constexpr std::string_view action_names[] = {"push", "pop", "length", "compare", "clear"};

std::string describe_load(const Instruction& instruction) {
    switch (instruction.load()) {
    case Load::Keep: break;
    case Load::Zero: return "zero";
    case Load::Pop: return formatted("pop s{}", instruction.from);
    case Load::Length: return formatted("length s{}", instruction.from);
    case Load::Compare: return formatted("compare s{}", instruction.from);
    case Load::Read: return "read";
    }
    return {};
}

std::string describe_leap(const LoopSummary& loop) {
    std::string text = "leap";
    for (const StackEffect& effect : loop.effects)
        if (effect.growth() != 0) text += formatted(" s{}{:+}", effect.stack, effect.growth());
    return text;
}

std::string describe_use(const Instruction& instruction, const CompiledProgram& program) {
    switch (instruction.use()) {
    case Use::Nothing: break;
    case Use::Add: return formatted("add {}", instruction.operand);
    case Use::Deep: return formatted("{} s{}", action_names[instruction.to], instruction.operand);
    case Use::Push: return formatted("push s{}", instruction.to);
    case Use::Write: return "write";
    case Use::Clear: return formatted("clear s{}", instruction.to);
    case Use::Jump: return formatted("jump -> {}", instruction.operand);
    case Use::JumpIfZero: return formatted("jump-if-zero -> {}", instruction.operand);
    case Use::JumpIfNotZero: return formatted("jump-if-not-zero -> {}", instruction.operand);
    case Use::JumpIfEqual: return formatted("jump-if-equal s{} -> {}", instruction.to, instruction.operand);
    case Use::JumpIfUnequal: return formatted("jump-if-unequal s{} -> {}", instruction.to, instruction.operand);
    case Use::Leap: return describe_leap(program.loops[instruction.operand]);
    case Use::Step: return "step";
    case Use::RefuseDepth: return "refuse-depth";
    case Use::Halt: return "halt";
    case Use::End: return "end";
    }
    return {};
}

std::string describe(const Instruction& instruction, const CompiledProgram& program) {
    const std::string addition = instruction.amount == 0 ? "" : formatted("add {}", instruction.amount);
    std::string text;
    for (const std::string& part : {describe_load(instruction), addition, describe_use(instruction, program)})
        if (!part.empty()) text += (text.empty() ? "" : ", ") + part;
    return text;
}

} // namespace

std::string disassemble(const CompiledProgram& program) {
    std::string text;
    for (std::size_t address = 0; address < program.code.size(); ++address) {
        const Instruction& instruction = program.code[address];
        const auto [line, column] = program.source->position(instruction.offset);
        text += listing_row(address, formatted("{}:{}", line, column), describe(instruction, program));
    }
    return text;
}

} // namespace esokit::pipe
