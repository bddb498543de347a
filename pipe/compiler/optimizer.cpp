#include "pipe/compiler/optimizer.hpp"

#include "common/host/polling.hpp"
#include "pipe/compiler/loop_analysis.hpp"

#include <utility>

namespace esokit::pipe {
namespace {

using Code = Vector<Instruction>;

Vector<bool> find_jump_targets(const Code& code) {
    Vector<bool> is_target(code.size());
    for (const Instruction& instruction : code)
        if (instruction.jumps()) is_target[instruction.target] = true;
    return is_target;
}

// `addresses` holds the new address of each old one.
void redirect_jumps(Code& code, const Vector<std::uint32_t>& addresses) {
    for (Instruction& instruction : code)
        if (instruction.jumps()) instruction.target = addresses[instruction.target];
}

void remove_empty_instructions(Code& code) {
    Vector<std::uint32_t> addresses(code.size());
    std::uint32_t kept = 0;
    for (std::size_t index = 0; index < code.size(); ++index) {
        poll_now_and_then(index);
        addresses[index] = kept;
        if (!code[index].does_nothing()) code[kept++] = code[index];
    }
    code.resize(kept);
    redirect_jumps(code, addresses);
}

// A skip that lands on a jump goes where that one does. Working backwards finishes each chain in one pass.
void thread_jumps(Code& code) {
    for (std::size_t index = code.size(); index-- > 0;) {
        poll_now_and_then(index);
        Instruction& jump = code[index];
        if (!jump.jumps() || jump.target <= index) continue;
        const Instruction& landing = code[jump.target];
        if (landing.use != Use::Jump) continue;
        jump.offset = landing.offset;
        jump.target = landing.target;
    }
}

// A loop is entered only at its head, so one forward pass finds all that can run.
void remove_unreachable(Code& code) {
    Vector<bool> reached(code.size());
    reached[0] = true;
    for (std::size_t index = 0; index + 1 < code.size(); ++index) {
        Instruction& instruction = code[index];
        if (!reached[index]) {
            instruction = {};
            continue;
        }
        if (instruction.jumps()) reached[instruction.target] = true;
        if (instruction.can_go_on()) reached[index + 1] = true;
    }
    remove_empty_instructions(code);
}

// Drops jumps to the next instruction, and turns a `?` over a jump into the opposite test.
void shorten_jumps(Code& code) {
    const Vector<bool> is_target = find_jump_targets(code);
    for (std::size_t index = code.size() - 1; index-- > 0;) {
        Instruction& jump = code[index];
        Instruction& next = code[index + 1];
        if (jump.jumps() && jump.target == index + 1) {
            jump = {};
        } else if (jump.use == Use::JumpIfZero && jump.target == index + 2 && next.use == Use::Jump &&
                   !is_target[index + 1]) {
            jump = std::exchange(next, {});
            jump.use = Use::JumpIfNotZero;
        }
    }
    remove_empty_instructions(code);
}

bool merge_into(Instruction& first, const Instruction& second) {
    if (first.use != Use::Nothing) return false;
    // An instruction has one position, and a read that waits too long must be named as itself.
    if (first.load == Load::Read) return false;

    const bool overwrites_pipe = second.load != Load::Keep && second.load != Load::Compare;
    if (overwrites_pipe && first.load != Load::Pop) {
        first = second;
        return true;
    }
    if (second.load != Load::Keep) return false;

    const bool tests_pipe = second.use == Use::JumpIfZero || second.use == Use::JumpIfNotZero;
    if (tests_pipe && first.load == Load::Compare && first.amount + second.amount == 0) {
        first = {.use = second.use == Use::JumpIfZero ? Use::JumpIfUnequal : Use::JumpIfEqual, .to = first.from};
    } else {
        first.amount += second.amount;
        first.use = second.use;
        first.to = second.to;
    }
    first.target = second.target;
    first.offset = second.offset;
    return true;
}

// Works backwards, so that each instruction meets its follower in that one's final form.
void merge_neighbours(Code& code) {
    const Vector<bool> is_target = find_jump_targets(code);
    for (std::size_t index = code.size() - 1; index-- > 0;) {
        poll_now_and_then(index);
        Instruction& second = code[index + 1];
        if (!is_target[index + 1] && merge_into(code[index], second)) second = {};
    }
    remove_empty_instructions(code);
}

void insert_leaps(Code& code, const Vector<std::uint32_t>& heads) {
    Code result;
    result.reserve(code.size() + heads.size());
    Vector<std::uint32_t> addresses(code.size());
    std::uint32_t loop = 0;
    for (std::size_t index = 0; index < code.size(); ++index) {
        poll_now_and_then(index);
        addresses[index] = static_cast<std::uint32_t>(result.size());
        if (loop < heads.size() && heads[loop] == index)
            result.push_back({.use = Use::Leap, .to = loop++, .offset = code[index].offset});
        result.push_back(code[index]);
    }
    redirect_jumps(result, addresses);
    code = std::move(result);
}

void summarise_loops(CompiledProgram& program) {
    // A summary is many times the size of its loop, which would tell in a huge generated program.
    constexpr std::size_t most_summaries = 1 << 16;
    Vector<std::uint32_t> heads;
    for (std::size_t index = 0; index < program.code.size() && heads.size() < most_summaries; ++index) {
        poll_now_and_then(index);
        const Instruction& last = program.code[index];
        if (!last.jumps() || last.target > index) continue;
        if (auto summary = summarise_loop(std::span(program.code).subspan(last.target, index + 1 - last.target))) {
            program.loops.push_back(std::move(*summary));
            heads.push_back(last.target);
        }
    }
    if (!heads.empty()) insert_leaps(program.code, heads);
}

} // namespace

void optimize(CompiledProgram& program) {
    thread_jumps(program.code);
    remove_unreachable(program.code);
    shorten_jumps(program.code);
    merge_neighbours(program.code);
    summarise_loops(program);
}

} // namespace esokit::pipe
