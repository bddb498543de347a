#include "sahutorepol/compiler/optimizer.hpp"

#include "sahutorepol/library/primitives.hpp"

namespace esokit::sahutorepol {
namespace {

bool is_jump(const Instruction& instruction) {
    return operands_of(instruction.op).ends_with('j');
}

// Each rule takes an instruction that writes a temporary and the next one, which uses that temporary up.
class Fuser {
public:
    Fuser(const Layout& registers, Runtime& runtime) : registers_(registers), runtime_(runtime) {}

    std::optional<Instruction> fuse(const Instruction& first, const Instruction& second) const {
        if (!operands_of(first.op).starts_with('=')) return std::nullopt;
        if (!registers_.names[first.a].empty()) return fuse_counter(first, second);
        switch (second.op) {
        case Op::Move: return fuse_move(first, second);
        case Op::Add: return fuse_sum(first, second);
        case Op::Apply: return fold_conversion(first, second);
        case Op::JumpIfEqual:
        case Op::Loop: return fuse_comparison(first, second);
        default: return std::nullopt;
        }
    }

private:
    static std::optional<Instruction> fuse_move(Instruction first, const Instruction& move) {
        if (move.b != first.a) return std::nullopt;
        first.a = move.a;
        return first;
    }

    static std::optional<Instruction> fuse_sum(const Instruction& first, const Instruction& add) {
        if ((add.b == first.a) == (add.c == first.a)) return std::nullopt;
        const std::uint32_t other = add.b == first.a ? add.c : add.b;
        if (first.op == Op::Load && Integer::is_small(first.extra.word))
            return Instruction{.op = Op::AddSmall, .a = add.a, .b = other, .extra = first.extra};
        if (first.op == Op::Add)
            return Instruction{.op = Op::AddThree, .a = add.a, .b = first.b, .c = first.c, .extra = {.d = other}};
        return std::nullopt;
    }

    // `x.-5` is zero just when x is 5, and an integer has only one form.
    static std::optional<Instruction> fuse_comparison(const Instruction& first, Instruction jump) {
        if (first.op != Op::AddSmall || jump.a != first.a ||
            __builtin_sub_overflow(jump.extra.word, first.extra.word, &jump.extra.word))
            return std::nullopt;
        jump.a = first.b;
        return jump;
    }

    // Converting a small integer or a boolean to a string or a number cannot fail, and has no effect.
    std::optional<Instruction> fold_conversion(const Instruction& first, const Instruction& apply) const {
        const Builtin& primitive = builtins()[apply.primitive];
        const bool is_pure = primitive.role == Builtin::Role::Constructor &&
                             (primitive.operands == "i" || primitive.operands == "b") && primitive.result != 'q';
        if (!is_pure || first.op != Op::Load || apply.b != first.a || !Integer::is_small(first.extra.word))
            return std::nullopt;
        const Word word = primitives()[apply.primitive](runtime_, first.extra.word, 0, 0);
        return Instruction{
            .op = Op::Load, .a = apply.a, .extra = {primitive.result == 'n' ? word : runtime_.pin(word)}};
    }

    // The one rule for a variable: a loop that ends by stepping its own counter.
    static std::optional<Instruction> fuse_counter(const Instruction& first, Instruction loop) {
        if (first.op != Op::AddSmall || loop.op != Op::Loop || first.a != first.b || loop.a != first.a ||
            first.extra.word != static_cast<std::int32_t>(first.extra.word))
            return std::nullopt;
        loop.op = Op::CountAndLoop;
        loop.b = static_cast<std::uint32_t>(first.extra.word);
        return loop;
    }

    const Layout& registers_;
    Runtime& runtime_;
};

} // namespace

void optimize(Function& function, Runtime& runtime) {
    Vector<Instruction>& code = function.code;
    // While instructions move, a jump holds the old position of its target.
    Vector<bool> is_target(code.size());
    for (std::size_t index = 0; index < code.size(); ++index) {
        if (!is_jump(code[index])) continue;
        code[index].c += static_cast<std::uint32_t>(index);
        is_target[code[index].c] = true;
    }

    const Fuser fuser(function.registers(), runtime);
    Vector<std::uint32_t> new_positions(code.size());
    std::uint32_t size = 0;
    std::uint32_t last_target = 0; // Nothing before it may fuse with it.
    for (std::size_t index = 0; index < code.size(); ++index) {
        if (is_target[index]) last_target = new_positions[index] = size;
        code[size] = code[index];
        function.ranges[size] = function.ranges[index];
        for (; size > last_target; --size) {
            auto fused = fuser.fuse(code[size - 1], code[size]);
            if (!fused) break;
            // A move cannot fail, so the place to report is that of the work before it.
            if (code[size].op != Op::Move) function.ranges[size - 1] = function.ranges[size];
            fused->starts_statement = code[size - 1].starts_statement;
            code[size - 1] = *fused;
        }
        ++size;
    }
    code.resize(size);
    function.ranges.resize(size);

    for (std::size_t index = 0; index < size; ++index)
        if (is_jump(code[index])) code[index].set_jump(index, new_positions[code[index].c]);
}

} // namespace esokit::sahutorepol
