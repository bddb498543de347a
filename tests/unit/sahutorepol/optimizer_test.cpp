#include "common/format.hpp"
#include "tests/unit/sahutorepol/programs.hpp"

#include <random>

namespace esokit::sahutorepol {
namespace {

// Programs that always end, and that mostly run without an error.
class ProgramMaker {
public:
    explicit ProgramMaker(unsigned seed) : random_(seed) {}

    std::string program() {
        std::string text = "$S__ do\n$f__r do\n$i__a do\n$i__b do\n$_i_c do\n$n__a do\n$s__a do\n$b__a do\n$q__a do\n"
                           "q__a$'seed' do\n$m__p(s__v)\n>S__-m__w(s__v.' ') do\n>i__b$i__b.1 do\ndo\n"
                           "p$\n>$i__x do\n>$__ms(p__s | i__v)\n>>p__s-i__x$i__v do\n>>i__a$i__a.1 do\n>do\n"
                           ">$_f_i(p__s)\n>>i__b$7 do\n>>__mr(p__s-i__x-f__i()) do\n>do\ndo\n$p__a do\n";
        text += block(0, 12);
        return text + "m__p(s__a.i__a.i__b._i_c.n__a.b__a) do\n";
    }

private:
    std::size_t below(std::size_t count) { return random_() % count; }
    const char* pick(std::initializer_list<const char*> choices) { return choices.begin()[below(choices.size())]; }

    std::string integer() {
        std::string text =
            pick({"i__a", "i__b", "_i_c", "0", "1", "-1", "4611686018427387903", "-4611686018427387904"});
        for (std::size_t more = below(4); more > 0; --more)
            text += formatted(".{}", pick({"i__a", "i__b", "_i_c", "1", "-2", "2,5", "'A'", "q__a", "p__a", "p__a-i__x",
                                           "(i__a.1)", "-4611686018427387904", "18446744073709551616"}));
        return text;
    }

    std::string simple_statement() {
        switch (below(9)) {
        case 0: return formatted("m__p({})", integer());
        case 1: return formatted("s__a${}.({})", pick({"s__a", "'x'", "s(1)", "s(yes)"}), integer());
        case 2: return formatted("n__a${}.2.i__b", pick({"n__a", "0,5", "n(3)"}));
        case 3: return formatted("b__a$b__a.({})", integer());
        case 4: return formatted("q__a-m__a({})", integer());
        case 5: return pick({"$_i_c", "$i__a", "f__r$i__b-f__i() do f__r(m__p)", "m__p(_i_c.i__b)"});
        default: return formatted("{}${}", pick({"i__a", "i__b", "_i_c", "p__a", "p__a-i__x"}), integer());
        }
    }

    std::string statement(std::size_t depth) {
        const std::string indent(depth, '>');
        const std::size_t choice = depth < 3 ? below(10) : 9;
        if (choice > 3) return indent + simple_statement() + " do\n";
        const std::string body = block(depth + 1, 3);
        if (choice == 0) return formatted("{0}if({1})\n{2}{0}do\n", indent, integer(), body);
        if (choice == 1)
            return formatted("{0}$_i_{1} do\n{0}while(_i_{1}.-2)\n{2}{0}>_i_{1}$_i_{1}.1 do\n{0}do\n", indent, depth,
                             body);
        const char* parameters = pick({"i__a", "_i_c | s__a", "p__a", "s__a | i__b"});
        return formatted("{0}$_f_{1}({2})\n{3}{0}do\n{0}_f_{1}({4}) do\n", indent, depth, parameters, body, integer());
    }

    std::string block(std::size_t depth, std::size_t most) {
        std::string text;
        for (std::size_t count = 1 + below(most); count > 0; --count) text += statement(depth);
        return text;
    }

    std::mt19937 random_;
};

std::string listing(std::string_view text, bool optimize) {
    testing::TestHost test;
    const SourcePtr files[] = {testing::program_source(language(), indented(text))};
    return language().disassemble(files, test.host, {.optimize = optimize});
}

} // namespace

TEST_CASE("optimised, unoptimised and stepped runs agree") {
    int finished = 0;
    for (unsigned seed = 0; seed < 400; ++seed) {
        const std::string program = ProgramMaker(seed).program();
        const QuirkSet quirks{.all = seed % 4 == 0};
        CAPTURE(seed, program);
        const testing::Ran plain = run(program, {.optimize = false, .quirks = quirks});
        REQUIRE(plain.status <= 1);
        REQUIRE(run(program, {.quirks = quirks}) == plain);
        REQUIRE(run(program, {.quirks = quirks}, {.max_steps = 1'000'000}) == plain);
        finished += plain.status == 0 ? 1 : 0;
    }
    CHECK(finished > 300);
}

TEST_CASE("a listing shows optimized code, unless optimisation is off") {
    const std::string_view program =
        "$i__a do\n$i__s do\nwhile(i__a.-9)\n>i__s$i__s.i__a.i__a do\n>i__a$i__a.1 do\ndo\n";
    CHECK(testing::contains(listing(program, true), "CountAndLoop"));
    CHECK(!testing::contains(listing(program, false), "optimized"));
}

} // namespace esokit::sahutorepol
