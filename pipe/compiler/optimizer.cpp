#include "pipe/compiler/optimizer.hpp"

#include "common/host/polling.hpp"
#include "pipe/compiler/loop_analysis.hpp"

#include <algorithm>
#include <bit>
#include <cassert>
#include <utility>

namespace esokit::pipe {
namespace {

using Code = Vector<Instruction>;

Vector<bool> find_jump_targets(const Code& code) {
    Vector<bool> is_target(code.size());
    for (const Instruction& instruction : code)
        if (instruction.jumps()) is_target[instruction.operand] = true;
    return is_target;
}

// A set of addresses that tells how many lie below any other. It takes two bits for each instruction.
class AddressSet {
public:
    // Called for each address in turn.
    void append(bool is_member) {
        if (size_ % block_size == 0) blocks_.push_back({0, members_});
        if (is_member) blocks_.back().bits |= 1U << (size_ % block_size);
        members_ += is_member ? 1 : 0;
        ++size_;
    }

    std::uint32_t count_below(std::uint32_t address) const {
        const Block& block = blocks_[address / block_size];
        return block.earlier + std::popcount(block.bits & ((1U << (address % block_size)) - 1));
    }

private:
    static constexpr std::uint32_t block_size = 32;
    struct Block {
        std::uint32_t bits;
        std::uint32_t earlier;
    };

    Vector<Block> blocks_;
    std::uint32_t size_ = 0;
    std::uint32_t members_ = 0;
};

void remove_empty_instructions(Code& code) {
    AddressSet kept;
    std::size_t count = 0;
    for (std::size_t index = 0; index < code.size(); ++index) {
        poll_now_and_then(index);
        const bool stays = !code[index].does_nothing();
        kept.append(stays);
        if (stays) code[count++] = code[index];
    }
    code.resize(count);
    for (Instruction& instruction : code)
        if (instruction.jumps()) instruction.operand = kept.count_below(instruction.operand);
}

// A skip that lands on a jump goes where that one does. Working backwards finishes each chain in one pass.
void thread_jumps(Code& code) {
    for (std::size_t index = code.size(); index-- > 0;) {
        poll_now_and_then(index);
        Instruction& jump = code[index];
        if (!jump.jumps() || jump.operand <= index) continue;
        const Instruction& landing = code[jump.operand];
        if (landing.use() != Use::Jump) continue;
        jump.offset = landing.offset;
        jump.operand = landing.operand;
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
        if (instruction.jumps()) reached[instruction.operand] = true;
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
        if (jump.jumps() && jump.operand == index + 1) {
            jump = {};
        } else if (jump.use() == Use::JumpIfZero && jump.operand == index + 2 && next.use() == Use::Jump &&
                   !is_target[index + 1]) {
            jump = std::exchange(next, {});
            jump.opcode = Use::JumpIfNotZero;
        }
    }
    remove_empty_instructions(code);
}

bool merge_into(Instruction& first, const Instruction& second) {
    if (first.use() != Use::Nothing) return false;
    // An instruction has one position, and a read that waits too long must be named as itself.
    if (first.load() == Load::Read) return false;

    const bool overwrites_pipe = second.load() != Load::Keep && second.load() != Load::Compare;
    if (overwrites_pipe && first.load() != Load::Pop) {
        first = second;
        return true;
    }
    if (second.load() != Load::Keep || first.amount + second.amount > UINT8_MAX) return false;

    const bool tests_pipe = second.use() == Use::JumpIfZero || second.use() == Use::JumpIfNotZero;
    if (tests_pipe && first.load() == Load::Compare && first.amount + second.amount == 0) {
        first = {.opcode = second.use() == Use::JumpIfZero ? Use::JumpIfUnequal : Use::JumpIfEqual, .to = first.from};
    } else {
        first.amount += second.amount;
        first.opcode = {first.load(), second.use()};
        first.to = second.to;
    }
    first.operand = second.operand;
    first.offset = second.offset;
    return true;
}

// Works backwards, so that each instruction meets its follower in that one's final form.
void merge_neighbours(Code& code) {
    for (Instruction& add : code)
        if (add.use() == Use::Add && add.operand <= UINT8_MAX)
            add = {.amount = static_cast<std::uint8_t>(add.operand), .offset = add.offset};

    const Vector<bool> is_target = find_jump_targets(code);
    for (std::size_t index = code.size() - 1; index-- > 0;) {
        poll_now_and_then(index);
        Instruction& second = code[index + 1];
        if (!is_target[index + 1] && merge_into(code[index], second)) second = {};
    }
    remove_empty_instructions(code);
}

// A jump to a loop's head goes to its `Leap`. The instructions move up in place, the last first.
void insert_leaps(Code& code, const Vector<std::uint32_t>& heads) {
    assert(std::ranges::is_sorted(heads));
    for (Instruction& jump : code)
        if (jump.jumps())
            jump.operand += static_cast<std::uint32_t>(std::ranges::lower_bound(heads, jump.operand) - heads.begin());

    auto unmoved = std::ssize(code);
    code.resize(code.size() + heads.size());
    for (auto loop = static_cast<std::uint32_t>(heads.size()); loop-- > 0;) {
        const auto head = code.begin() + heads[loop];
        const std::uint32_t offset = head->offset;
        std::move_backward(head, code.begin() + unmoved, code.begin() + unmoved + loop + 1);
        head[loop] = {.opcode = Use::Leap, .operand = loop, .offset = offset};
        unmoved = heads[loop];
    }
}

void summarise_loops(CompiledProgram& program) {
    // A summary is many times the size of its loop, which would tell in a huge generated program.
    const std::size_t most_summaries = 1024 + program.code.size() / 256;
    Vector<std::uint32_t> heads;
    for (std::size_t index = 0; index < program.code.size() && heads.size() < most_summaries; ++index) {
        poll_now_and_then(index);
        const Instruction& last = program.code[index];
        if (!last.jumps() || last.operand > index) continue;
        if (auto summary = summarise_loop(std::span(program.code).subspan(last.operand, index + 1 - last.operand))) {
            program.loops.push_back(std::move(*summary));
            heads.push_back(last.operand);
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
