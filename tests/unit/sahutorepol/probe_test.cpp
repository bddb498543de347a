#include "tests/unit/sahutorepol/programs.hpp"

namespace esokit::sahutorepol {
namespace {

constexpr std::string_view probed_program = R"($S__ do
$f__ml$math do
$i__g do
$q__a do
q__a$"ab" do
$t__a do
p$
>$i__x do
>$q__y do
do
$p__a do
$f__c(i__n)
>i__g$i__g.1 do
>p__a-i__x$9 do
>p__a-q__y-m__a(1) do
>q__a-f__p() do
>q__a-m__a(5) do
>t__a-m__c("x") do
>$i__h do
>$_f_o(m__c)
>>m__c(i__n.i__g) do
>do
>__mr(_f_o) do
do
$f__e()
>while(yes)
>>i__g$i__g.1 do
>do
do
$f__s(s__t)
>f__s(s__t.s__t) do
do
$f__w()
>i__g$5 do
>S__-m__w("no") do
do
$m__a(i__n)
>$_i_c do
>$_f_i()
>>_i_c$_i_c.1 do
>do
>S__-m__w(i__n._i_c.i__g.q__a) do
do
m__a(40) do
)";

// Evaluates an expression before the program's last instruction.
struct Asker final : Observer {
    static std::string state_of(const Machine& machine) {
        std::string text;
        for (const StateGroup& group : machine.state(0))
            for (const Binding& binding : group.bindings) text += binding.name + '=' + binding.value + ' ';
        return text;
    }

    void before_step(const Machine& machine, Span span) override {
        if (!span.text().starts_with("S__-m__w(i__n")) return;
        const std::string before = state_of(machine);
        const std::uint64_t steps = machine.host().meter().steps();
        try {
            answer = machine.evaluate(expression).value();
        } catch (const Error& error) {
            answer = error.what();
        }
        CHECK(state_of(machine) == before);
        CHECK(machine.host().meter().steps() == steps);
        CHECK(machine.frame(0).span == span);
    }

    std::string expression;
    std::string answer;
};

} // namespace

TEST_CASE("a debugger's expression changes nothing") {
    const auto [expression, answer] = GENERATE(table<std::string, std::string>({
        {"i__n.2", "42"},
        {"s(i__n).'!'", "\"40!\""},
        {"f__ml(i__n | 0,5)", "fishes 20,0"},
        {"f__c(i__n)", "fishes 41"},
        {"q__a-f__p()", "fishes 97"},
        {"_f_i()", "f()"},
        {"p__a-q__y", "q[]"},
        {"p()", "p{i__x$0 | q__y$q()}"},
        {"f__e()", "the expression takes too long"},
        {"f__s('a')", "the expression needs more than 16 MiB"},
        {"f__w()", "an expression cannot use a stream here"},
        {"S('file')", "an expression cannot use a stream here"},
        {"i__m.1", "`i__m` is not declared; did you mean `i__g`?"},
        {"i__n.", "expected a literal, a variable or a call, but found the end of the line"},
        {"i__n$1 do", "expected the end of the expression, but found `$`"},
    }));
    Asker asker;
    asker.expression = expression;
    CHECK(run(probed_program, {.observer = &asker}) == testing::Ran{0, "137", ""});
    CHECK(asker.answer == answer);
}

} // namespace esokit::sahutorepol
