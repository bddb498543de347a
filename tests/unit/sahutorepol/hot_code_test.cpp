// The optimizer runs only on hot code, so these tests make all code hot after a call or two.

#include "common/format.hpp"
#include "common/host/files.hpp"
#include "sahutorepol/compiler/disassembler.hpp"
#include "sahutorepol/generator/generator.hpp"
#include "sahutorepol/vm/evaluator.hpp"
#include "tests/unit/generated_programs.hpp"
#include "tests/unit/sahutorepol/programs.hpp"

#include <filesystem>

namespace esokit::sahutorepol {
namespace {

testing::Ran run_hot(const SourcePtr& file, const std::string& input, const Options& options, const Limits& limits,
                     std::uint32_t hot_count, std::string* listing = nullptr) {
    testing::TestHost test(input, {.limits = limits, .sandbox = true});
    Evaluator evaluator(test.host, options, hot_count);
    const Outcome outcome = execute(evaluator, {&file, 1});
    if (listing != nullptr) *listing = disassemble(evaluator.code());
    const std::string message = outcome.error ? render(outcome.error->diagnostic()) : "";
    return {outcome.status, test.output.take(), test.errors.take() + message};
}

// Gives the status, which is -1 if the program does not end soon.
int check_hot_run(const SourcePtr& file, const std::string& input, std::uint64_t seed) {
    const Options options{.quirks = {.all = seed % 4 == 0}};
    const std::uint64_t depth = seed % 5 == 0 ? 1 + seed / 5 % 8 : 200;
    const testing::Ran stepped =
        run_hot(file, input, options, {.max_steps = 20'000, .max_depth = depth, .max_memory_bytes = 16 << 20}, 1);
    if (testing::contains(stepped.errors, "--max-steps") || testing::contains(stepped.errors, "--max-memory"))
        return -1;
    const auto hot_count = static_cast<std::uint32_t>(1 + seed % 3);
    const testing::Ran hot = run_hot(file, input, options, {.timeout_seconds = 60, .max_depth = depth}, hot_count);
    INFO("seed " << seed << '\n' << file->text());
    REQUIRE(hot.output == stepped.output);
    REQUIRE(hot.errors == stepped.errors);
    REQUIRE(hot.status == stepped.status);
    return stepped.status;
}

void check_generated(const Generator& source, unsigned usual_count) {
    const std::uint64_t count = program_count(usual_count);
    const std::uint64_t first = testing::number_from_environment("ESOKIT_SEED", 1);
    std::uint64_t finished = 0;
    for (std::uint64_t seed = first; seed < first + count; ++seed) {
        const Sample sample = source.write(seed).sample;
        finished += check_hot_run(testing::program_source(language(), sample.source), sample.input, seed) == 0 ? 1 : 0;
    }
    CHECK(finished >= count / 3);
}

// A few names, used in every way: what the optimizer takes to be constant, private or dead is often just not so.
// Copies of the long `s__h` make the collector run.
constexpr std::string_view tangled_grammar = R"grammar(
program:
  1 | $S__ do
    | $f__ml$math do
    | $f__rm$math do
    | $f__dv$math do
    | $f__gt$math do
    | $f__lt$math do
    | $f__r do
    | $f__q do
    | $i__a do
    | $i__b do
    | $n__a do
    | $b__a do
    | $s__a do
    | s__a$"abc" do
    | $s__g do
    | $s__h do
    | s__h$"0123456789abcdef" do
    | <doubling 13-13 lines>
    | $q__a do
    | q__a$"queue" do
    | $m__i(i__v)
    |   i__a$i__v do
    | do
    | $m__n(n__v)
    |   n__a$n__v do
    | do
    | $m__p(s__v)
    |   S__-m__w(s__v." ") do
    | do
    | $m__k(i__v)
    |   i__b$i__b.i__v do
    | do
    | $f__k(i__v)
    |   $_f_o(m__c)
    |     m__c(i__v) do
    |   do
    |   __mr(_f_o) do
    | do
    | $m__e(f__f | m__c)
    |   $_i_j do
    |   while(_i_j.-2)
    |     f__r$f__f(_i_j) do
    |     f__r(m__c) do
    |     if(b__a)
    |       f__f$f__k do
    |     do
    |     _i_j$_i_j.1 do
    |   do
    | do
    | f__r$f__k(1) do
    | f__q$f__k(2) do
    | p$
    |   $i__x do
    |   $q__x do
    |   $__ms(p__s | i__v)
    |     p__s-i__x$i__v do
    |     i__b$i__b.1 do
    |   do
    |   $_f_i(p__s)
    |     __mr(f__k(p__s-i__x)) do
    |   do
    |   $m__a(p__s | i__v)
    |     p__s-i__x$p__s-i__x.i__v do
    |   do
    |   $f__g(p__s | i__d)
    |     <function-body>
    |   do
    | do
    | $p__a do
    | $p__b do
    | <M:=member-method><add callback M><F:=member-function><add function F>
    | <definition 1-3 lines>
    | <top 2-4 lines>
    | m__p(s__a.i__a.i__b.n__a.b__a.p__a-i__x.p__b-i__x) do
doubling:
  1 | s__h$s__h.s__h do
definition:
  3 | $<F=new-function>(i__d)<begin><add recursive F>
    |   <function-body><end>
    | do
    | <add function F>
  1 | $<M=new-method>(<P=new-int>)<begin><add int P>
    |   <statement 1-2 lines><end>
    | do
    | <add callback M>
function-body:
  1 | <begin>$<I=own-int> do
    | $<G=own-fished> do
    | $<C=own-callback>(i__v)
    |   _i_r$_i_r.i__v do
    | do
    | $<O=own-fisher>(m__c)
    |   <give>
    | do
    | <add int I><add int I><add fished G><add callback C><add callback C><add fisher O>
    | <statement 0-2 lines>
    | <recursion 0-2 lines>
    | <result>
    | <statement 0-1 lines><end>
give:
  6 | m__c(_i_r) do
  1 | m__c(_i_r.i__d) do
  2 | _i_r$_i_r.1 do
    | m__c(_i_r) do
member-method: p__a-m__a
member-function: p__a-f__g p__b-f__g
new-function: f__<letters>
new-method: m__<letters>
new-int: i__<letters>
own-int: _i_r
own-fished: _f_r
own-callback: _m_s
own-fisher: _f_o
recursive:
fisher:
recursion:
  1 | _i_r$_i_r.i__d do
  5 | if(i__d)
    |   <R=fished>$<recursive>(i__d.-1) do
    |   <R>(<callback>) do
    | do
result:
  8 | __mr(_f_o) do
  2 | __mr(f__k(_i_r)) do
  2 | __mr(_i_r-f__i()) do
  2 | __mr(_f_o) do
    | <leak>
  2 | __mr(_f_o) do
    | if(<test>)
    |   __mr(<call>) do
    | do
  3 | if(<test>)
    |   __mr(_f_o) do
    | do
    | if(<test>)
    |   $_f_p(m__c)
    |     m__c(<0-9>) do
    |   do
    |   __mr(<other-result>) do
    | do
    | if(<test>)
    |   __mr(f__k(<sum>)) do
    | do
  3 | __mr(f__k(<sum>)) do
    | if(i__d)
    |   __mr(<recursive>(i__d.-1)) do
    | do
other-result: _f_p _f_p _f_o f__k(_i_r) f__q
leak:
  1 | f__q$_f_o do
  1 | m__k$_m_s do
top:
  4 | <loop>
  2 | <statement>
  1 | <definition>
  1 | <redefinition>
loop:
  1 | $_i_<K=letters> do
    | while(_i_<K>.-<2-4>)<begin>
    |   <statement 1-4 lines>
    |   _i_<K>$_i_<K>.1 do<end>
    | do
statement:
  8 | <R=fished>$<call> do
    | <R>(<callback>) do
  2 | <R=fished>$<call> do
    | <statement>
    | <R>(<callback>) do
    | <R>(m__p) do
  3 | <R=fished>$<number-call> do
    | <R>(m__n) do
  2 | <R=fished>$<comparison>(<number> | <number>) do
    | $_m_b(b__v)
    |   b__a$b__v do
    | do
    | <R>(_m_b) do
  1 | f__q(<callback>) do
  2 | <R=fished>$<call> do
    | if(<test>)
    |   <R>$<call> do
    | do
    | <R>(<callback>) do
  2 | m__e(<function> | <callback>) do
  1 | <fisher>(<callback>) do
  4 | <int>$<sum> do
  4 | s__g$s__h.s__h.s__h.s__h do
  3 | m__p(<sum>) do
  1 | b__a$b__a.(<test>) do
  1 | q__a-m__a(<sum>) do
  1 | p__b-q__x-m__a(<sum>) do
  1 | <object>$<any-object> do
  1 | <callback>(<sum>) do
  3 | if(<test>)<begin>
    |   <statement 1-2 lines><end>
    | do
  1 | <loop>
  1 | <rare>
rare:
  2 | <redefinition>
  2 | $<V=new-int> do
    | <add int V>
  1 | if(<test>)
    |   $i__u do
    | do
  1 | if(<test>)
    |   <failure>
    | do
  1 | $f__lt$math do
failure:
  2 | m__p(i__u) do
  1 | i__u$1 do
  1 | m__p(_i_q) do
  1 | m__i(1 | 2) do
  1 | m__i(yes) do
  1 | p__a-i__y$1 do
redefinition:
  1 | m__k$<callback> do
  1 | f__ml$f__rm do
  1 | p__b-m__a$m__i do
  1 | p__b-f__g$f__k do
  1 | $m__k(s__v)
    |   m__p("k".s__v) do
    | do
  1 | s__a$"xyz" do
fished: f__r f__r f__r f__q
callback: m__i m__i m__k m__n m__p q__a-m__a
function: f__k
object: p__a p__b
any-object: p__a p__b <0-9> p()
int: i__a i__b p__a-i__x
call:
  1 | f__k(<sum>)
  6 | <function>(<0-2>)
  2 | <int>-f__i()
  1 | q__a-f__p()
  1 | s__a-f__i(<0-2>)
  1 | f__rm(<sum> | <2-9>)
number-call:
  4 | <arithmetic>(<number> | <number>)
  1 | n__a-f__i()
arithmetic: f__ml f__ml f__rm f__dv
comparison: f__gt f__lt
number:
  8 : <int> n__a <1-9> -<1-9> 0,5 -2,5 n__a.1,5 3,0
  1 : 4294967297 9007199254740993 -9223372036854775808 0,49999999999999994
sum:
  3 | <int>
  4 | <int>.<term>
  2 | <term-first>.<term>.<term>
term-first: <int> <0-3>
term:
  9 : <int> <int> 1 -1 <0-5> n__a s__a <object> q__a
  1 : 4611686018427387903 -4611686018427387904 18446744073709551616
test: <int> <int>.-<0-3> b__a b__a.yes b(<int>).yes n__a q__a s__a yes no
)grammar";

std::string optimized_listing(std::string_view program) {
    std::string listing;
    REQUIRE(run_hot(testing::program_source(language(), indented(program)), "", {}, {}, 2, &listing).status == 0);
    return listing;
}

std::string last_part(const std::string& listing, std::string_view heading) {
    const std::size_t begin = listing.rfind(heading);
    REQUIRE(begin != std::string::npos);
    return listing.substr(begin, listing.find("\n\n", begin) - begin);
}

} // namespace

TEST_CASE("hot code agrees with stepped code on generated programs", "[generated]") {
    check_generated(generator(), 200);
}

TEST_CASE("hot code agrees with stepped code under aliasing, redefinition and errors", "[generated]") {
    check_generated(Generator(tangled_grammar, generator().notation()), 100);
}

TEST_CASE("hot code agrees with stepped code on the conformance programs") {
    for (const auto& entry :
         std::filesystem::recursive_directory_iterator(ESOKIT_SOURCE_DIR "/tests/conformance/sahutorepol"))
        if (entry.path().extension() == ".sah") check_hot_run(load_source(entry.path()), "line\n", 3);
}

TEST_CASE("a call that is fished at once makes no closure") {
    const std::string listing = optimized_listing(R"($f__ml$math do
$f__r do
$i__x do
$m__i(i__v)
>i__x$i__v do
do
$f__f(i__n)
>$_i_s do
>$_m_a(i__v)
>>_i_s$_i_s.i__v.1 do
>do
>if(i__n)
>>f__r$f__f(i__n.-1) do
>>f__r(_m_a) do
>do
>$_f_o(m__c)
>>m__c(_i_s) do
>do
>if(i__n.1)
>>__mr(_f_o) do
>do
>if(b(i__n.1).yes)
>>__mr(i__n-f__i()) do
>do
do
p$
>$f__g(p__s)
>>__mr(i__x-f__i()) do
>do
do
$p__a do
$i__k do
while(i__k.-5)
>f__r$f__ml(i__k | 2) do
>f__r(m__i) do
>f__r$p__a-f__g() do
>f__r(m__i) do
>f__r$f__f(i__k) do
>f__r(m__i) do
>i__k$i__k.1 do
do
)");
    for (const char* heading : {"optimized loop", "worker f__f"}) {
        const std::string code = last_part(listing, heading);
        CAPTURE(code);
        CHECK(!testing::contains(code, "Make"));
        CHECK(!testing::contains(code, "Call "));
    }
    CHECK(testing::contains(last_part(listing, "optimized loop"), "CountAndLoop"));
}

TEST_CASE("a REPL entry may change what hot code relied on, and sees all globals after an error") {
    testing::TestHost test;
    Evaluator evaluator(test.host, {}, 1);
    const auto enter = [&](std::string_view text) {
        std::string shown = "error";
        execute(evaluator, [&] {
            shown = evaluator.enter(testing::program_source(language(), text)).shown;
            return 0;
        });
        return shown;
    };
    enter("$i__a do\n$f__r do\n$q__a do\n$m__i(i__v)\ni__a$i__v do\ndo\n$m__g()\nm__i(1) do\ndo\nm__g() do\n");
    enter("$m__i(i__v)\ni__a$i__a.i__v.5 do\ndo\n");
    enter("m__g() do\n");
    CHECK(enter("i__a\n") == "7");
    CHECK(enter("q__a$'ab' do\nwhile(yes)\nf__r$q__a-f__p() do\ni__a$i__a.1 do\ndo\n") == "error");
    CHECK(enter("i__a\n") == "9");
    CHECK(enter("f__r\n") == "fishes 98");
}

} // namespace esokit::sahutorepol
