#include "common/format.hpp"
#include "common/standard_library.hpp"
#include "shtriped/analysis/analyser.hpp"
#include "shtriped/language.hpp"
#include "shtriped/syntax/parser.hpp"
#include "tests/unit/analysis_invariants.hpp"
#include "tests/unit/catch.hpp"
#include "tests/unit/run_program.hpp"
#include "tests/unit/shtriped/loop_generator.hpp"

#include <algorithm>

namespace esokit::testing {
namespace {

Analysis analysed(std::string_view text, bool load_library = false) {
    const SourcePtr files[] = {program_source(shtriped::language(), text)};
    return shtriped::analyse(files, load_library);
}

std::string findings_of(std::string_view source, bool load_library = false) {
    std::string text;
    for (const Analysis::Finding& finding : analysed(source, load_library).findings)
        text += formatted("{}:{} {}\n", finding.diagnostic.location->line, finding.diagnostic.location->column,
                          finding.diagnostic.message);
    return text;
}

std::string lines_with_findings(std::string_view source) {
    std::string text;
    for (const Analysis::Finding& finding : analysed(source).findings)
        text += formatted("{}{} ", finding.diagnostic.severity == Severity::Error ? 'E' : 'W',
                          finding.diagnostic.location->line);
    return text;
}

std::string after_first_fix(std::string source) {
    const Analysis analysis = analysed(source);
    const Analysis::Fix& fix = analysis.findings.at(0).fixes.at(0);
    return source.replace(fix.span.offset, fix.span.length, fix.replacement);
}

const Analysis::Symbol& symbol_named(const Analysis& analysis, std::string_view name) {
    const auto found = std::ranges::find(analysis.symbols, name, &Analysis::Symbol::name);
    REQUIRE(found != analysis.symbols.end());
    return *found;
}

// Where each meaning of the last word is first defined.
std::string meanings_of_last(const Analysis& analysis, std::size_t from_end = 0) {
    std::string text;
    for (const Analysis::SymbolId id : analysis.references[analysis.references.size() - 1 - from_end].meanings) {
        const auto& places = analysis.symbols[id].definitions;
        if (places.empty())
            text += "built-in ";
        else if (places[0].source->is_standard_library())
            text += "library ";
        else
            text += formatted("{}:{} ", places[0].source->name(), places[0].source->line_number(places[0].offset));
    }
    return text;
}

bool is_inside(Span inner, Span outer) {
    return inner.source == outer.source && inner.offset >= outer.offset &&
           inner.offset + inner.length <= outer.offset + outer.length;
}

// Beyond what every language promises.
bool is_each_meaning_visible(const Analysis& analysis) {
    for (const Analysis::Reference& reference : analysis.references)
        for (const Analysis::SymbolId id : reference.meanings) {
            const Span visibility = analysis.symbols.at(id).visibility;
            if (visibility.source != nullptr && !is_inside(reference.span, visibility)) return false;
        }
    return true;
}

} // namespace

TEST_CASE("check reports each line that is sure to fail") {
    CHECK(findings_of("e total\nf\n i totl\n") == "3:4 `totl` is not declared; did you mean `total`?\n");
    CHECK(findings_of("p m\ne m\n") == "1:3 `m` is not declared\n");
    CHECK(contains(findings_of("e x\nf a b\n p a\nf x\n"), "4:1 `f` takes 2 arguments, or 3 with a result, but got 1"));
    CHECK(contains(findings_of(". 1 2 3\n", true), "`.` takes 1 argument"));
    CHECK(contains(findings_of("e x\ni x x\n"), "2:1 `i` takes exactly 1 argument"));
    CHECK(contains(findings_of("e x\ne x\n"), "2:1 `x` is already declared"));
    CHECK(contains(findings_of("e x\nf\n h x\n"), "3:2 `x` cannot be trashed"));
    CHECK(contains(findings_of("e x\nx\n"), "2:1 `x` is an integer"));
    CHECK(contains(findings_of("f\n e x\ni f\n"), "3:3 `i` needs an integer"));
    CHECK(contains(findings_of("f g\n g\nf p\n"), "a built-in is not a value"));
}

TEST_CASE("check trusts what may be right") {
    CHECK(findings_of(standard_library_file("shtriped.st")->text()).empty());
    CHECK(findings_of("f\n p later\ne later\nf\n").empty());
    CHECK(findings_of("make\n g a\n  p a\ne x\ne y\nmake x\nx y\n").empty());
    CHECK(findings_of("f\n e x\nf f\ni f\n").empty());
    CHECK(findings_of("e x\nf\n p x\nh f\nf a b\n p a\nf x x\n").empty());
}

TEST_CASE("check reports every undeclared name, and suggests for the first hundred") {
    std::string program = "e total\n";
    for (int line = 0; line < 101; ++line) program += "i totl\n";
    CHECK(findings_of(program).ends_with("101:3 `totl` is not declared; did you mean `total`?\n"
                                         "102:3 `totl` is not declared\n"));
}

TEST_CASE("Each independent syntax error is reported once, with the warnings of the rest") {
    CHECK(lines_with_findings("e  x\ni x\nf a a\n i\ta\np nope\nf x x\n") == "E1 E3 E4 W5 ");
    CHECK(lines_with_findings("f n\n    d n\n    g\n        i n\n    g\nf\n") == "E2 E4 W6 ");
    CHECK(lines_with_findings("  e x\n  i x\n  p y\n") == "E1 W3 ");
    CHECK(lines_with_findings("e x\n   e y\ni y\np x\n") == "E2 ");
    CHECK(lines_with_findings("f a\n i a\ne x\nf x\n   e y\nf y y\n") == "E5 ");
    CHECK(lines_with_findings("f\n    e x\n  i x\n") == "E2 E3 ");
}

TEST_CASE("Quick fixes mend a name, a gap and a whole block's indent") {
    CHECK(after_first_fix("e total\ni totl\n") == "e total\ni total\n");
    CHECK(after_first_fix("e \t x\n") == "e x\n");
    CHECK(after_first_fix("f n\n    g \\ note\n        i n\n\n    g\nf\n") == "f n\n g \\ note\n  i n\n\n g\nf\n");
    CHECK(after_first_fix("f n\n\td n\n\tf n\n") == "f n\n d n\n f n\n");
}

TEST_CASE("The tree shows definitions, calls and broken lines") {
    std::string outline;
    for (const OutlineNode& node : analysed("f n\n d  n\n f n\n").tree)
        outline += formatted("{} {} {},", node.depth, node.kind, node.text);
    CHECK(outline == "0 program ,1 definition f,2 parameter n,2 error ,2 call f,3 argument n,");
}

TEST_CASE("Every built-in and library name has a description of one line") {
    std::size_t functions = 0;
    for (const Analysis::Symbol& symbol : analysed("", true).symbols) {
        if (symbol.parent) continue;
        INFO(symbol.name);
        CHECK_FALSE(symbol.description.empty());
        CHECK_FALSE(contains(symbol.description, "\n"));
        CHECK(symbol.signature.starts_with(symbol.name));
        functions += symbol.role == Role::Function ? 1 : 0;
    }
    CHECK(functions == 8 + 39);
}

TEST_CASE("A definition has its signature and the comment above it") {
    const Analysis analysis =
        analysed("\\ Apart.\n\n\\ Adds.\n[ Slowly. ]\nadd left right\n e sum \\ Not above.\n e spare\n");
    CHECK(symbol_named(analysis, "add").signature == "add left right");
    CHECK(symbol_named(analysis, "add").description == "Adds.\nSlowly.");
    CHECK(symbol_named(analysis, "left").role == Role::Parameter);
    CHECK(symbol_named(analysis, "spare").description.empty());
    CHECK(analysis.symbols[symbol_named(analysis, "sum").parent.value()].name == "add");
}

TEST_CASE("A reference has every variable that it may mean, and no other") {
    CHECK(meanings_of_last(analysed("i x\n", true)) == "library ");
    CHECK(meanings_of_last(analysed("e x\nf\n i x\n", true)) == "main.st:1 ");
    CHECK(meanings_of_last(analysed("f\n i x\ne x\n", true), 2) == "main.st:3 library ");
    CHECK(meanings_of_last(analysed("e x\nf x\n h x\n i x\n")) == "main.st:1 ");
    CHECK(meanings_of_last(analysed("e x\ni x\n"), 1) == "built-in ");
    const SourcePtr files[] = {std::make_shared<Source>("a.st", "e x\n"), std::make_shared<Source>("b.st", "i x\n")};
    CHECK(meanings_of_last(shtriped::analyse(files, true)) == "a.st:1 ");
}

TEST_CASE("An editor is told which names are names, and how far to indent") {
    CHECK_FALSE(shtriped::objection_to_name("+1?"));
    for (const auto* name : {"", "a b", "a[", "a\\", "\xC3\xA9"}) CHECK(shtriped::objection_to_name(name));
    CHECK(shtriped::indent_after("") == 0);
    CHECK(shtriped::indent_after("count n\n") == 1);
    CHECK(shtriped::indent_after("count n\n d n\n") == 1);
    CHECK(shtriped::indent_after("count n\n inner\n") == 2);
    CHECK(shtriped::indent_after("count n\n d n\ncount 3\n") == 0);
    CHECK(shtriped::indent_after("+ 1 2 x\n") == 0);
}

TEST_CASE("The analysis of a mutated program is well formed, and agrees with a run's parser") {
    constexpr std::string_view pieces[] = {" ",  "  ", "\n", "\n ",      "\t",   "[",   "]",
                                           "\\", "e ", "h ", "\xC2\xA0", "\xFF", " x x"};
    std::mt19937 random(7);
    for (std::uint64_t seed = 0; seed < 150; ++seed) {
        std::string text = LoopGenerator(seed).generate().source.substr(seed % 3 * 200, 900);
        for (auto edits = random() % 8; edits > 0; --edits) {
            const std::size_t place = random() % text.size(), erased = random() % 3;
            text.replace(place, erased, pieces[random() % std::size(pieces)]);
        }
        INFO(text);
        const Analysis analysis = analysed(text, seed % 10 == 0);
        REQUIRE(broken_promise(analysis).empty());
        REQUIRE(is_each_meaning_visible(analysis));

        std::string thrown;
        try {
            shtriped::Names names;
            shtriped::parse(analysis.sources[0], names);
        } catch (const Error& error) {
            thrown = render(error.diagnostic());
        }
        std::string errors;
        for (const Analysis::Finding& finding : analysis.findings)
            if (finding.diagnostic.severity == Severity::Error) errors += render(finding.diagnostic);
        REQUIRE(errors.empty() == thrown.empty());
        REQUIRE(contains(errors, thrown));
    }
}

} // namespace esokit::testing
