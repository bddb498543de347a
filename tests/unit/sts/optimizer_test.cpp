#include "common/format.hpp"
#include "sts/language.hpp"
#include "tests/unit/catch.hpp"
#include "tests/unit/run_program.hpp"

#include <random>

namespace esokit::sts {
namespace {

// Programs that end: loops count, and a function calls only earlier ones. Types are mostly right, so most run far.
class ProgramMaker {
public:
    explicit ProgramMaker(unsigned seed) : random_(seed) {}

    std::string program() {
        std::string text = "import stdlib.sts\n"
                           "global a 1; global b 5; global c -2.5; global s text\n"
                           "global v (array 1 2 (copy 3) $a); global g (array (array 1 2) $v (array 4 5 6))\n";
        for (; functions_ < 3; ++functions_) {
            const std::string body = statements(2);
            text += formatted("function f{} {} {{\n{}{}\n}}\n", functions_, pick({"a", "b", "c"}), body, action(1));
        }
        text += loop(3);
        return text + "\nprint $a $b $c $s (sizeof $v) (get $v 0) (get $v 1) (get (get $g 0) 1)\n";
    }

private:
    std::size_t below(std::size_t limit) { return random_() % limit; }
    std::string pick(std::initializer_list<std::string_view> choices) {
        return std::string(choices.begin()[below(choices.size())]);
    }
    std::string variable() { return pick({"$a", "$b", "$c"}); }
    std::string position() { return below(30) == 0 ? number(1) : pick({"0", "1", "1.5", "(& (fabs $b) 1)"}); }
    std::string element() {
        return formatted("(get {} {})", pick({"$v", "$v", "(get $g 0)", "(get $g 1)"}), position());
    }

    std::string number(int depth) {
        if (below(400) == 0) return pick({"$s", "$v", "$nil", "$missing", "(/ 0 0)", "(const $c)", "()"});
        if (depth > 0 && below(3) != 0) return formatted("({})", action(depth - 1));
        if (below(5) == 0) return element();
        return below(2) == 0 ? variable() : pick({"0", "1", "2", "-3", "0.5", "7"});
    }

    // With this many numbers as its arguments.
    std::string applied(std::string text, std::size_t count, int depth) {
        while (count-- > 0) text.append(" ").append(number(depth));
        return text;
    }

    std::string action(int depth) {
        switch (below(14)) {
        case 0: return applied(pick({"<", "<=", ">", ">=", "==", "!=", "&&", "||"}), 2, depth);
        case 1: return applied(pick({"-", "+", "!", "~", "floor", "fabs", "copy", "pass"}), 1, depth);
        case 2: return applied(pick({"%", "/", "**", "&", "|", "^", "<<", ">>"}), 2, depth);
        case 3: return pick({"sizeof $v", "sizeof $s", "char $s 1", "sizeof (get $g 2)", "++ $a", "-- $b"});
        case 4: return applied(pick({"<", "<=", ">", ">=", "==", "!="}), 2, depth);
        case 5:
        case 6:
            if (functions_ == 0) return applied("pass", 1, depth);
            return applied(formatted("{}f{}", pick({"", "", "call $"}), below(functions_)), 1 + below(8) / 7, depth);
        default: return applied(pick({"+", "-", "*"}), 2 + below(4) / 3, depth);
        }
    }

    std::string loop(int depth) {
        const std::string body = statements(depth - 1);
        return formatted("local i{0} 0; loop (< $i{0} 3) {{\n{1}++ $i{0}}}", depth, body);
    }

    std::string conditional(int depth) {
        std::string text;
        for (const char* clause : {"if", "elseif", "else"}) {
            if (below(4) == 0) continue;
            text += applied(clause, clause == std::string_view("else") ? 0 : 1, 2);
            text += formatted(" {{\n{}}}\n", statements(depth - 1));
        }
        return text;
    }

    std::string statement(int depth) {
        switch (below(depth > 0 ? 15 : 11)) {
        case 0:
        case 1: return applied("set " + variable(), 1, 3);
        case 2: return applied(pick({"local a", "local b", "local c", "global a"}), 1, 2);
        case 3: return applied("set " + element(), 1, 2);
        case 4: return applied(pick({"insert $v 99", "insert $v 1", "replace $v 0", "insert (get $g 0) 9"}), 1, 1);
        case 5: return applied("print", 2, 2);
        case 6: return pick({"local v $v", "set $v (copy $v)", "set (get $g 1) $v", "set $s (string $s $a)"});
        case 7: return applied(formatted("set {0} (+ {0}", variable()), 1, 1) += ')';
        case 8: return applied(formatted("local op {}; $op", pick({"+", "print", "if", "elseif"})), 2, 1);
        case 9: return action(2);
        case 10: return applied(pick({"+= ", "-= ", "*= ", "%= "}) + number(0), 1, 1);
        case 11: return loop(depth);
        default: return conditional(depth);
        }
    }

    std::string statements(int depth) {
        std::string text;
        for (std::size_t count = 1 + below(4); count > 0; --count) text += statement(depth) += '\n';
        return text;
    }

    std::mt19937 random_;
    std::size_t functions_ = 0;
};

std::string bytecode_of(std::string_view text, bool optimize) {
    testing::TestHost test;
    const SourcePtr files[] = {testing::program_source(language(), text)};
    return language().disassemble(files, test.host, {.optimize = optimize});
}

} // namespace

TEST_CASE("optimised, plain and stepped runs agree, messages included") {
    const unsigned programs = 400;
    unsigned finished = 0;
    for (unsigned seed = 0; seed < programs; ++seed) {
        const std::string program = ProgramMaker(seed).program();
        const QuirkSet quirks{.all = seed % 3 == 0};
        INFO("seed " << seed << '\n' << program);

        const testing::Ran plain = testing::run_program(language(), program, "", {.optimize = false, .quirks = quirks});
        const testing::Ran fast = testing::run_program(language(), program, "", {.quirks = quirks});
        REQUIRE(fast.output == plain.output);
        REQUIRE(fast.errors == plain.errors);
        REQUIRE(fast.status == plain.status);
        REQUIRE(testing::run_program(language(), program, "", {.quirks = quirks},
                                     {.limits = {.max_steps = UINT64_MAX}}) == plain);
        if (plain.errors.empty()) ++finished;
    }
    // Both kinds of ending must be well represented.
    CHECK(finished > programs / 4);
    CHECK(finished < programs * 9 / 10);
}

TEST_CASE("arithmetic that can repeat gets fast instructions, with a fallback") {
    const std::string_view program = "local x 1; loop (< $x 9) {set $x (- (* $x $x) (* 2 $x))}";
    CHECK(testing::contains(bytecode_of(program, true), "SubtractProduct   2 $x"));
    CHECK(testing::contains(bytecode_of(program, true), "fallback:"));
    CHECK_FALSE(testing::contains(bytecode_of(program, false), "fallback:"));
    CHECK_FALSE(testing::contains(bytecode_of("local x (* 2 3)", true), "fallback:"));
}

TEST_CASE("the previous value is kept only where it can be read") {
    CHECK_FALSE(testing::contains(bytecode_of("if 1 {print a}; else {print b}", true), "Remember"));
    CHECK(testing::contains(bytecode_of("pass 1; else {print b}", true), "Remember"));
}

} // namespace esokit::sts
