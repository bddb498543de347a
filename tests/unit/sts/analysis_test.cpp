#include "common/host/files.hpp"
#include "common/standard_library.hpp"
#include "sts/analysis/vocabulary.hpp"
#include "sts/language.hpp"
#include "sts/library/builtins.hpp"
#include "sts/library/library.hpp"
#include "tests/unit/analysis_invariants.hpp"
#include "tests/unit/catch.hpp"
#include "tests/unit/run_program.hpp"

#include <random>

namespace esokit::sts {
namespace {

using Texts = std::vector<std::string>;

Analysis analysis_of(std::string_view text, const Options& options = {}) {
    testing::TestHost test;
    const SourcePtr files[] = {testing::program_source(language(), text)};
    return language().analyse(files, test.host, options);
}

std::string place_of(Span span) {
    if (span.source->is_standard_library()) return "library";
    const LineColumn place = span.source->position(span.offset);
    return formatted("{}:{}", place.line, place.column);
}

Texts messages_for(std::string_view text) {
    Texts messages;
    for (const Analysis::Finding& finding : analysis_of(text).findings) messages.push_back(finding.diagnostic.message);
    return messages;
}

// The place and the first character of each finding, as in "2:7 (".
Texts places_for(std::string_view text) {
    const Analysis analysis = analysis_of(text);
    Texts places;
    for (const Analysis::Finding& finding : analysis.findings)
        places.push_back(formatted("{} {}", place_of(finding.span), finding.span.text().front()));
    return places;
}

std::string after_first_fix(std::string text) {
    const Analysis analysis = analysis_of(text);
    const Analysis::Fix& fix = analysis.findings.at(0).fixes.at(0);
    return text.replace(fix.span.offset, fix.span.length, fix.replacement);
}

// Where the name after the `@` may be defined.
Texts definitions_at_mark(std::string text) {
    const std::size_t mark = text.find('@');
    const Analysis analysis = analysis_of(text.erase(mark, 1));
    const auto reference =
        std::ranges::find(analysis.references, mark, [](const auto& each) { return each.span.offset; });
    REQUIRE(reference != analysis.references.end());
    Texts places;
    for (const Analysis::SymbolId meaning : reference->meanings)
        for (const Span definition : analysis.symbols[meaning].definitions) places.push_back(place_of(definition));
    std::ranges::sort(places);
    return places;
}

const Analysis::Symbol& symbol_named(const Analysis& analysis, std::string_view name) {
    const auto found = std::ranges::find(analysis.symbols, name, &Analysis::Symbol::name);
    REQUIRE(found != analysis.symbols.end());
    return *found;
}

// Whether only gaps and separators lie between the tokens.
bool tokens_cover_text(const Analysis& analysis) {
    const std::string_view text = analysis.sources.front()->text();
    std::size_t at = 0;
    for (const Analysis::Token& token : analysis.tokens) {
        if (text.find_first_not_of(" \n;\\", at) < token.span.offset) return false;
        at = token.span.offset + token.span.length;
    }
    return text.find_first_not_of(" \n;\\", at) == std::string_view::npos;
}

constexpr std::string_view sample_script = R"(import stdlib.sts
enum LOW HIGH
global total 0

# Adds up a list.
function sum list {
    local i 0
    loop (< $i (sizeof $list)) {
        if (> (get $list $i) $LOW) {+= $total (get $list $i)}
        else {print "skipped" [get $list $i]}
        ++ $i
    }
}

local twice (function $nil n {* $n 2})
local map (hashmap \
    "a" (twice 1) \
    "b" 2)
if (global debug) {print "it is on" $debug}
sum (array 1 2 3)
)";

} // namespace

TEST_CASE("check warns of what is surely wrong or suspect") {
    CHECK(messages_for("print (+ 1 2]") == Texts{"mismatched brackets: this `]` closes a `(`"});
    CHECK(messages_for("local total 1; print $totl") ==
          Texts{"the variable `$totl` is declared nowhere; did you mean `$total`?"});
    CHECK(messages_for("pritn a") == Texts{"`pritn` is not an action, a function or a command; did you mean `print`?"});
    CHECK(messages_for("hashmap-keys 1") ==
          Texts{"`hashmap-keys` is not an action, a function or a command; it needs `import stdlib.sts`"});
    CHECK(messages_for("function f a b {}; f 1") == Texts{"`f` takes 2 arguments, but got 1"});
    CHECK(messages_for("import stdlib.sts; hashmap-get 1") == Texts{"`hashmap-get` takes 2 arguments, but got 1"});
    CHECK(messages_for("< 1 2 3") == Texts{"`<` takes 2 arguments, but got 3"});
    CHECK(messages_for("if 1 {} else {}") == Texts{"this `else` never runs; start it on a new line or after a `;`"});
    CHECK(messages_for("local x 1; set x 2") == Texts{"`x` is a string here, not a variable; did you mean `$x`?"});
    CHECK(messages_for("import nowhere.sts; print $x") == Texts{"cannot find `nowhere.sts` to import"});
    CHECK(messages_for("print a\u00a0b").size() == 1);
    CHECK(messages_for("local x; set $x 1") == Texts{"the variable `$x` is declared nowhere"});
    CHECK(messages_for("local $x 1; print $x") ==
          Texts{"the variable `$x` is declared nowhere; a name is declared without its `$`"});
    CHECK(messages_for("function f () {}; print $y") == Texts{"the variable `$y` is declared nowhere"});
}

TEST_CASE("parameters in brackets get one warning") {
    for (const char* list : {" (a b)", "(a b)", " [a b]", " ($a $b)", "(a, b)", " (a,b)"})
        CHECK(messages_for(formatted("function f{} {{+ $a $b}}; f 1 2", list)) ==
              Texts{"parameters take no brackets: write `a b`"});
    CHECK(messages_for("function f (array index) {get $array $index}").size() == 1);
}

TEST_CASE("check raises no false alarm") {
    const std::string_view program =
        GENERATE(as<std::string_view>(), "function show {print $x $... $args $nil}; function f x {show 1}",
                 "import stdlib.sts; enum A B; print $B", "eval \"local x 1\"; print $x",
                 "local (string a b) 1; print $ab", "echo a | sh; ./tool; cd ..", "function f a {}; function g f {f}",
                 "function f a {}; set $f (function $nil {}); f", "local op +; $op", "if (global dbg) {print $dbg}",
                 "if (! (local hook)) {exit}; hook 1", "global dbg; else {exit}; print $dbg", "function f () {}; f",
                 "function f (pass a) {print $a}; f 1", "function name {pass a}; function f (name) {print $a}",
                 "function f 1 {}; f", sample_script);
    CAPTURE(program);
    CHECK(messages_for(program).empty());
}

TEST_CASE("the library has no findings") {
    CHECK(messages_for(standard_library_file("stdlib.sts")->text()).empty());
}

TEST_CASE("a quick fix mends its finding") {
    CHECK(after_first_fix("local total 1; print $totl") == "local total 1; print $total");
    CHECK(after_first_fix("pritn a") == "print a");
    CHECK(after_first_fix("hashmap") == "import stdlib.sts\nhashmap");
    CHECK(after_first_fix("print (+ 1 2]") == "print (+ 1 2)");
    CHECK(after_first_fix("print a)") == "print a");
    CHECK(after_first_fix("if 1 {} else {}") == "if 1 {} ; else {}");
    CHECK(after_first_fix("function f(a, b) {}") == "function f a b {}");
    CHECK(after_first_fix("local x 1; ++ x") == "local x 1; ++ $x");
    CHECK(after_first_fix("function f {return 1}") == "function f {pass 1}");
    CHECK(analysis_of("function f {return 1; print a}").findings.at(0).fixes.empty());
    CHECK(after_first_fix("while 1 {}") == "loop 1 {}");
    CHECK(after_first_fix("if 0 {}; else if 1 {}") == "if 0 {}; elseif 1 {}");
    CHECK(after_first_fix("print (1 + 2)") == "print (+ 1 2)");
    CHECK(after_first_fix("import stdlib.sts; expr (1 + 2) * 3") == R"x(import stdlib.sts; expr "(" 1 + 2 ")" * 3)x");
    CHECK(after_first_fix("print (array\n  1\n\n  2\n)") == "print (array \\\n  1 \\\n  2\n)");
    CHECK(after_first_fix("print (!= $args $nil)") == "print (! (== $args $nil))");
}

TEST_CASE("each independent error is found once, at its place") {
    CHECK(places_for("print a)\nprint $b\nprint (c\nprint \"d\n") == Texts{"1:8 )", "2:7 $", "3:7 (", "4:7 \""});
    CHECK(places_for("function f {\n    print (+ 1 2\n    print b\n}\nf\n") == Texts{"2:11 ("});
    CHECK(places_for("function f {\n    if 1 {\n        print a\n    print b\n}\nf\n") == Texts{"2:10 {"});
    CHECK(places_for("function f {\n    print (+ 1 2))\n}\nf\n") == Texts{"2:18 )"});
    CHECK(places_for("if 1 {print (+ 1 2}\nprint b\n") == Texts{"1:13 ("});
    CHECK(places_for("if (== 1 2 {\n    print a\n}\nelse {print b}\n") == Texts{"1:4 ("});
    CHECK(places_for("print (+ 1 (* 2 3\nprint a)))\n]") == Texts{"2:10 )", "3:1 ]"});
    CHECK(places_for("print \"a\nprint \"b\"\nprint \" \" c\n") == Texts{"1:7 \""});
    CHECK(places_for("if (== a \"b) {\n    print c\n}\n") == Texts{"1:10 \""});
    CHECK(places_for("if 1 {\nprint \"a\nb\"\n  }\nprint (c\n") == Texts{"5:7 ("});
}

TEST_CASE("brackets past the limit are one error") {
    const std::size_t depth = max_nesting * 100;
    const Analysis analysis = analysis_of(std::string(depth, '(') + std::string(depth, ')'));
    REQUIRE(analysis.findings.size() == 1);
    CHECK(analysis.findings[0].kind == ErrorKind::Limit);
}

TEST_CASE("the tree is in preorder, with its errors") {
    Texts lines;
    for (const OutlineNode& node : analysis_of("f \"a\\tb\" [$x 1e3] # note\n)").tree)
        lines.push_back(std::string(node.depth, ' ').append(node.kind).append(":").append(node.text));
    CHECK(lines == Texts{"program:", " expression:", "  word:f", "  string:a\tb",
                         "  block:", "   expression:", "    variable:x", "    number:1e3", " error:)"});
}

TEST_CASE("a name means each binding that a running call may have") {
    const std::string scopes = "global x 0\n"
                               "function a x {show}\n"
                               "function b {local x 2; a 1}\n"
                               "function c {local x 3; middle}\n"
                               "function middle {show}\n"
                               "function other {local x 4}\n";
    CHECK(definitions_at_mark(scopes + "function show {print $@x}") == Texts{"1:8", "2:12", "4:19"});
    CHECK(definitions_at_mark(scopes + "function show x {print $@x}") == Texts{"7:15"});
    CHECK(definitions_at_mark(scopes + "function f {local x 5; print $@x}") == Texts{"7:19"});
    CHECK(definitions_at_mark(scopes + "function f {if 1 {local x 5}; print $@x}") == Texts{"1:8", "7:25"});
    CHECK(definitions_at_mark(scopes + "function f {local x $@x}") == Texts{"1:8", "7:19"});
    CHECK(definitions_at_mark(scopes + "print $@x") == Texts{"1:8"});
    CHECK(definitions_at_mark(scopes + "function f x {global @x}") == Texts{"1:8"});
    CHECK(definitions_at_mark("global x 0\nfunction each f x {f}\neach (function $nil {pass $@x}) 1") ==
          Texts{"1:8", "2:17"});
    CHECK(definitions_at_mark("import stdlib.sts; @hashmap") == Texts{"library"});
    CHECK(definitions_at_mark("import stdlib.sts; function getpwd {}; @getpwd") == Texts{"1:29", "library"});
    CHECK(definitions_at_mark("function print {}; @print").empty());
    CHECK(definitions_at_mark("function f a {\n    print (+ $@a\n") == Texts{"1:12"});
}

TEST_CASE("names and errors are followed through imports, each file once") {
    const auto files = std::make_shared<MemoryFiles>();
    files->put("/app/main.sts", "import stdlib.sts\nrelimport (self-name) parts/a.sts\nfunction f x {show}\nlast $y\n");
    files->put("/app/parts/a.sts", "import b.sts\nimport ../main.sts\nfunction show {print $x $unknown}\n");
    files->put("/app/parts/b.sts", "print a)\nimport a.sts\nfunction last n {}\n");
    testing::TestHost test("", {.files = files});
    const SourcePtr main[] = {load_source("/app/main.sts", {}, *files)};
    const Analysis analysis = language().analyse(main, test.host, {});

    CHECK(analysis.sources.size() == 4);
    Texts findings;
    for (const Analysis::Finding& finding : analysis.findings)
        findings.push_back(formatted("{} {}", finding.span.source->path(), finding.span.text()));
    CHECK(findings == Texts{"/app/main.sts $y", "/app/parts/b.sts )"});
    CHECK(symbol_named(analysis, "last").definitions.at(0).source->path() == "/app/parts/b.sts");
    const auto means_x = [&](const Analysis::Reference& reference) {
        return reference.meanings.size() == 1 && analysis.symbols[reference.meanings[0]].name == "x";
    };
    CHECK(std::ranges::count_if(analysis.references, means_x) == 2);
}

TEST_CASE("a script in which every call sees every binding has a linear analysis") {
    constexpr std::size_t count = 1500;
    std::string text = "function show {print";
    for (std::size_t index = 0; index < count; ++index) text += " $x";
    text += "}\n";
    for (std::size_t index = 0; index < count; ++index) text += formatted("function f{} x {{show}}\n", index);
    const Analysis analysis = analysis_of(text);
    CHECK(symbol_named(analysis, "x").definitions.size() == count);
    CHECK(std::ranges::all_of(analysis.references, [](const auto& each) { return each.meanings.size() == 1; }));
}

TEST_CASE("a script's own symbols have their signature, comment and parent") {
    const Analysis analysis = analysis_of(sample_script);
    const Analysis::Symbol& sum = symbol_named(analysis, "sum");
    CHECK(sum.signature == "sum list");
    CHECK(sum.parameters == Texts{"list"});
    CHECK(sum.description == "Adds up a list.");
    CHECK(&analysis.symbols.at(symbol_named(analysis, "i").parent.value()) == &sum);
    CHECK(symbol_named(analysis, "i").visibility == sum.extent);
    CHECK(symbol_named(analysis, "twice").signature == "twice n");
    CHECK(symbol_named(analysis_of("print # no\n# one\n  # two\nlocal a 1"), "a").description == "one\ntwo");
    CHECK(symbol_named(analysis_of("# no\n\nlocal a 1"), "a").description.empty());
}

TEST_CASE("every built-in action and library function is described as the machine runs it") {
    const Analysis analysis = analysis_of("");
    const auto check_against = [&](const Action& action) {
        CAPTURE(action.name);
        const Analysis::Symbol& symbol = symbol_named(analysis, action.name);
        const Arity arity = Usage{symbol.signature}.arity();
        CHECK((arity.least == action.least && arity.most == action.most));
    };
    for (const std::string& name : builtin_names()) check_against(*meaning_of(name).action);
    CHECK(builtin_names().size() == builtin_actions().size());
    const SourcePtr library = library_source();
    for (const LibraryFunction& function : library_functions(library))
        if (const Action* native = find_library_native(function.name.text())) check_against(*native);
    for (const Analysis::Symbol& symbol : analysis.symbols) CHECK(symbol.description.size() > 5);
}

TEST_CASE("tokens have roles, and a call reaches to where an argument could follow") {
    const Analysis analysis = analysis_of("function f a {print $a 1 b} # c\nf (+ 1 ");
    std::vector<Role> roles;
    for (const Analysis::Token& token : analysis.tokens) roles.push_back(token.role);
    CHECK(roles == std::vector{Role::Keyword, Role::Function, Role::Parameter, Role::Bracket, Role::Function,
                               Role::Parameter, Role::Number, Role::Text, Role::Bracket, Role::Comment, Role::Function,
                               Role::Bracket, Role::Operator, Role::Number});
    CHECK((analysis.tokens[4].is_predefined && !analysis.tokens[10].is_predefined));
    CHECK(analysis.calls.back().span.text() == "+ 1 ");
}

TEST_CASE("a rename is refused if the name is none, is built in, or is spelled in a string that may be run") {
    const auto objects = [](std::string_view text, std::string_view name) {
        const Analysis analysis = analysis_of(text);
        return language().objection_to_name(symbol_named(analysis, "f"), name).has_value();
    };
    for (const char* name : {"", "a b", "1a", "-1", "$a", "#a", "a)", "a\\", "\\a", "nil", "args", "print"})
        CHECK(objects("function f {}", name));
    CHECK_FALSE(objects("function f {}; print f", "my-name?"));
    CHECK_FALSE(objects("local f 1; eval \"print 1\"", "print"));
    CHECK(objects("local f 1; eval \"print $f\"", "g"));
    CHECK(objects("function f {}; local op f; $op", "g"));
}

TEST_CASE("a line is indented once for each line that is still open") {
    CHECK(language().indent_after("print a\n") == 0);
    CHECK(language().indent_after("function f {\n    each (function $nil {\n") == 2);
    CHECK(language().indent_after("if 1 {\n    print \"(\" # {\n} ; else {\n") == 1);
    CHECK(language().indent_after("print a \\\n    b \\\n") == 1);
    CHECK(language().indent_after("if 1 {\n    print \"a\n") == 0);
}

TEST_CASE("a script that lacks one bracket or quote has one error, on that line") {
    for (std::size_t at = 0; at < sample_script.size(); ++at) {
        if (std::string_view("()[]\"").find(sample_script[at]) == std::string_view::npos) continue;
        const std::string text = std::string(sample_script).erase(at, 1);
        CAPTURE(text);
        const Analysis analysis = analysis_of(text);
        std::vector<std::size_t> lines;
        for (const Analysis::Finding& finding : analysis.findings)
            if (finding.diagnostic.severity == Severity::Error) lines.push_back(finding.diagnostic.location->line);
        const std::size_t line = analysis.sources[0]->line_number(at);
        const bool is_continued = line >= 16 && line <= 18;
        REQUIRE(lines.size() == 1);
        CHECK((lines[0] == line || (is_continued && lines[0] >= 16 && lines[0] <= 18)));
    }
}

TEST_CASE("the analysis of a mutated script keeps its invariants, and agrees with the compiler") {
    constexpr std::string_view pieces[] = {"(",      ")",       "{",     "}",     "]",    "\"",  "\\",
                                           "\\\n",   "\n",      ";",     "#",     "$",    " ",   "function ",
                                           "local ", "global ", "$nil ", "eval ", "\xc3", "\"\""};
    std::mt19937 random(12);
    for (int round = 0; round < 400; ++round) {
        std::string text(sample_script);
        for (auto edits = random() % 6 + 1; edits > 0; --edits) {
            const std::size_t at = random() % (text.size() + 1);
            const auto choice = random() % 16;
            if (choice == 0)
                text.resize(at);
            else if (choice < 6)
                text.erase(at, choice * choice);
            else
                text.insert(at, pieces[random() % std::size(pieces)]);
        }
        CAPTURE(text);
        Options options;
        options.quirks.all = round % 4 == 0;
        const Analysis analysis = analysis_of(text, options);
        REQUIRE(testing::broken_promise(analysis).empty());
        REQUIRE(tokens_cover_text(analysis));

        std::string first_error;
        for (const Analysis::Finding& finding : analysis.findings)
            if (first_error.empty() && finding.diagnostic.severity == Severity::Error)
                first_error = render(finding.diagnostic);
        std::string thrown;
        try {
            testing::TestHost test;
            language().disassemble(std::span(analysis.sources).first(1), test.host, options);
        } catch (const Error& error) {
            thrown = render(error.diagnostic());
        }
        REQUIRE(thrown == first_error);
    }
}

} // namespace esokit::sts
