#include "common/format.hpp"
#include "common/host/files.hpp"
#include "sahutorepol/analysis/builtins.hpp"
#include "tests/unit/sahutorepol/programs.hpp"

#include <filesystem>
#include <random>

namespace esokit::sahutorepol {
namespace {

Analysis analysis_of(const SourcePtr& file) {
    testing::TestHost test;
    return language().analyse({&file, 1}, test.host, {});
}

Analysis analysis_of(std::string_view text) {
    return analysis_of(testing::program_source(language(), indented(text)));
}

// Such as "E1 W3": an error on line 1 and a warning on line 3.
std::string finding_lines(const Analysis& analysis) {
    std::string lines;
    for (const Analysis::Finding& finding : analysis.findings)
        lines +=
            formatted("{}{}{}", lines.empty() ? "" : " ", finding.diagnostic.severity == Severity::Error ? 'E' : 'W',
                      finding.diagnostic.location->line);
    return lines;
}

std::string after_first_fix(std::string_view program) {
    const Analysis analysis = analysis_of(program);
    const Analysis::Fix& fix = analysis.findings.at(0).fixes.at(0);
    return indented(program).replace(fix.span.offset, fix.span.length, fix.replacement);
}

const Analysis::Reference& last_reference(const Analysis& analysis, std::string_view name) {
    const auto found =
        std::find_if(analysis.references.rbegin(), analysis.references.rend(), [&](const auto& reference) {
            return reference.span.source == analysis.sources.front().get() && reference.span.text() == name;
        });
    REQUIRE(found != analysis.references.rend());
    return *found;
}

const Analysis::Symbol& meaning_of(const Analysis& analysis, std::string_view name) {
    return analysis.symbols.at(last_reference(analysis, name).meanings.at(0));
}

// Empty if all hold.
std::string broken_invariant(const Analysis& analysis) {
    const auto end_of = [](Span span) { return span.offset + span.length; };
    const auto is_valid = [&](Span span) {
        return std::ranges::count(analysis.sources, span.source, &SourcePtr::get) == 1 &&
               std::uint64_t{span.offset} + span.length <= span.source->text().size();
    };
    for (const Analysis::Finding& finding : analysis.findings) {
        if (!is_valid(finding.span) || !finding.diagnostic.location) return "a finding's place";
        if (!std::ranges::all_of(finding.fixes, is_valid, &Analysis::Fix::span)) return "a fix's place";
    }
    for (std::size_t index = 0; index < analysis.tree.size(); ++index)
        if (!is_valid(analysis.tree[index].span) ||
            (index > 0 && analysis.tree[index].depth > analysis.tree[index - 1].depth + 1))
            return "the tree";
    Span last;
    for (const Analysis::Token& token : analysis.tokens) {
        if (!is_valid(token.span) || token.span.length == 0 || token.span.offset < end_of(last)) return "a token";
        last = token.span;
    }
    last = {};
    for (const Analysis::Reference& reference : analysis.references) {
        if (!is_valid(reference.span) || (last.source == reference.span.source && reference.span.offset < end_of(last)))
            return "a reference's place";
        last = reference.span;
        for (const Analysis::SymbolId symbol : reference.meanings)
            if (analysis.symbols.at(symbol).name != last.text()) return "a reference's name";
        if (reference.is_definition &&
            std::ranges::count(analysis.symbols.at(reference.meanings.at(0)).definitions, last) != 1)
            return "a definition";
    }
    for (const Analysis::Symbol& symbol : analysis.symbols) {
        if (!std::ranges::all_of(symbol.definitions, is_valid)) return "a symbol's place";
        if (!symbol.definitions.empty() &&
            (!is_valid(symbol.extent) || symbol.extent.offset > symbol.definitions[0].offset ||
             end_of(symbol.extent) < end_of(symbol.definitions[0])))
            return "a symbol's extent";
    }
    for (const Analysis::Call& call : analysis.calls)
        if (!is_valid(call.span) || !std::ranges::all_of(call.arguments, is_valid) ||
            std::ranges::count(analysis.references, call.callee, &Analysis::Reference::span) != 1)
            return "a call";
    return "";
}

} // namespace

TEST_CASE("each mistake gives one error, and the rest is still checked") {
    const auto [program, lines] = GENERATE(table<std::string, std::string>({
        {"$i__a do\ni__a$01 do\ni__a$( do\ni__zz$1 do\n", "E2 E3 W4"},
        {"$i__a do i__a$01 do i__a$1,50 do\n", "W1 E1 E1"},
        {"$i__a\ni__a$1 do\n", "E1"},
        {"$i_a do\ni_a$1 do\ni_a$i_a.1 do\ni_b$1 do\n", "E1 E4"},
        {"$f__a(i__x | i_y | i__z\n>i__x$i__z do\n>__mr(f__a) do\ndo\nf__a(1 | 2 | 3) do\n", "E1"},
        {"$f__gt$math\nf__gt(1 | 2) do\n", "E1"},
        {"if(yes\n>i__zz$1 do\ndo\n$i__a do\n", "E1 W2"},
        {"iff(yes)\n>$i__a do\ndo\n", "E1"},
        {"m__a(i__x)\n>i__x$1 do\ndo\nm__a(1) do\n", "E1"},
        {"if(yes) $i__a do\n$i__b do\n", "E1"},
        {"if(yes)\n>$i__a do\n$i__b do\n$i__c do\nif(yes)\n>i__a$01 do\ndo\n", "E3 E6"},
        {"if(yes)\n>if(yes)\n>>$i__a do\ndo\n$i__b do\n", "E4"},
        {"if(yes)\n>$i__a do\nod\n$i__b do\n", "E3"},
        {"$m__a(i__x)\ni__x$1 do\n>i__x$2 do\ni__x$3 do\ndo\n", "E2 E4"},
        {"$m__a(i__x)\nif(i__x)\n>i__x$2 do\ndo\n>i__x$3 do\ndo\n", "E2"},
        {"$m__a(i__x)\n    if(i__x)\n        i__x$2 do\n    do\ndo\n", "E2"},
        {"$i__a do\n>i__a$1 do\n>i__a$2 do\ndo\ni__a$3 do\n", "E2"},
        {"$i__a do\n>i__a$1 do\ni__a$3 do\ndo\n", "E2 E4"},
        {"if(yes)\n>if(yes)\n>>$i__a do\n", "E2"},
        {"p$\n>$i__x do\n>i__x$1 do\n>$i_y do\ndo\n$p__a do\np__a-i__y$1 do\n", "E3 W3 E4"},
        {"$s__a do\ns__a$'open do\ns__a$'\\x1' do\n", "E2 E3"},
    }));
    CAPTURE(program);
    CHECK(finding_lines(analysis_of(program)) == lines);
}

TEST_CASE("a quick fix mends its finding") {
    CHECK(after_first_fix("$i__ab do\ni__ac$1 do\n") == "$i__ab do\ni__ab$1 do\n");
    CHECK(after_first_fix("$S__ do\nS__-m__v(1) do\n") == "$S__ do\nS__-m__w(1) do\n");
    CHECK(after_first_fix("$f__gg$math do\n") == "$f__gt$math do\n");
    CHECK(after_first_fix("$f__gt$maths do\n") == "$f__gt$math do\n");
    CHECK(after_first_fix("$f__ti$math do\n") == "$f__ti$strmod do\n");
    CHECK(after_first_fix("f__gt(1 | 2) do\n") == "$f__gt$math do\nf__gt(1 | 2) do\n");
    CHECK(after_first_fix("$s__a do\ns__a$('a').'b'.('c') do\n") == "$s__a do\ns__a$(('a').'b').('c') do\n");
    CHECK(after_first_fix("$s__a do\ns__a$5.' apples' do\n") == "$s__a do\ns__a$s(5).' apples' do\n");
    CHECK(after_first_fix("$n__x do\nn__x$1.50 do\n") == "$n__x do\nn__x$1,5 do\n");
    CHECK(after_first_fix("if(yes)\n  if(no)\n\n\t\t$i__a do\n  do\ndo\n") ==
          indented("if(yes)\n>if(no)\n\n>>$i__a do\n>do\ndo\n"));
    CHECK(after_first_fix("if(yes)\n\t\xC2\xA0$i__a do\ndo\n") == indented("if(yes)\n>$i__a do\ndo\n"));
    CHECK(after_first_fix("if(yes)\n>$i__a do\n$i__b do\n") == indented("if(yes)\n>$i__a do\ndo\n$i__b do\n"));
}

TEST_CASE("every built-in has a signature and a one-line description") {
    const Analysis analysis = analysis_of("");
    for (const Builtin& builtin : builtins()) {
        CAPTURE(builtin.name, builtin.operands);
        const bool is_member = builtin.role != Builtin::Role::Constructor && builtin.role != Builtin::Role::Library;
        const auto found = std::ranges::find_if(analysis.symbols, [&](const Analysis::Symbol& symbol) {
            return symbol.name == builtin.name &&
                   (!is_member || (symbol.parent && analysis.symbols[*symbol.parent].name[0] == builtin.operands[0]));
        });
        REQUIRE(found != analysis.symbols.end());
        if (builtin.role != Builtin::Role::Member && builtin.role != Builtin::Role::Library) continue;
        std::string types;
        for (const std::string& parameter : found->parameters) types += parameter[0];
        CHECK(types == builtin.parameter_types());
    }
    for (const Analysis::Symbol& symbol : analysis.symbols) {
        CAPTURE(symbol.name);
        CHECK((!symbol.signature.empty() && symbol.description.ends_with('.') &&
               !testing::contains(symbol.description, "\n")));
    }
}

TEST_CASE("names lead to their definitions") {
    const Analysis analysis =
        analysis_of("$f__gt$math do\n$$ A point.\np$\n>$$ Across.\n>$i__x do\n"
                    ">$m__by(p__s | i__d)\n>>p__s-i__x$i__d do\n>do\ndo\n"
                    "$$ Twice\n$$ over.\n$f__d(i__n | s__t)\n>$_i_a do\n>_i_a$i__n do\n>__mr(f__d) do\ndo\n"
                    "$p__a do\np__a-m__by(1) do\nf__gt(1 | 2) do\np() do\n");
    CHECK(analysis.findings.empty());
    CHECK(meaning_of(analysis, "f__gt").definitions.at(0).source->is_standard_library());
    CHECK(meaning_of(analysis, "f__gt").signature == "f__gt(n__a | n__b)");
    CHECK(meaning_of(analysis, "f__d").signature == "f__d(i__n | s__t)");
    CHECK(meaning_of(analysis, "f__d").description == "Twice\nover.");
    CHECK(meaning_of(analysis, "m__by").signature == "m__by(i__d)");
    CHECK(meaning_of(analysis, "i__x").description == "Across.");
    CHECK(meaning_of(analysis, "p").description == "A point.");
    CHECK(meaning_of(analysis, "i__n").role == Role::Parameter);
    CHECK(meaning_of(analysis, "_i_a").visibility == meaning_of(analysis, "f__d").extent);
    CHECK(meaning_of(analysis, "__mr").definitions.empty());

    const auto objects = [&](std::string_view name, std::string_view other) {
        return language().objection_to_name(meaning_of(analysis, name), other).has_value();
    };
    for (const char* name : {"s__n", "i_n", "i__n!", "", "i__toolong"}) CHECK(objects("i__n", name));
    CHECK((objects("_i_a", "i__a") && objects("m__by", "__ms") && objects("p", "r") && objects("f__d", "m__d")));
    CHECK((!objects("i__n", "_i_k") && !objects("_i_a", "__i") && !objects("m__by", "m__to")));
}

TEST_CASE("a name that is taken is the library's") {
    const Analysis analysis =
        analysis_of(load_source(ESOKIT_SOURCE_DIR "/tests/conformance/sahutorepol/libraries/take-type.sah"));
    CHECK(meaning_of(analysis, "p").definitions.at(0).source->name().ends_with("point.sah"));
    CHECK(meaning_of(analysis, "i__x").definitions.at(0).source->name().ends_with("point.sah"));
}

TEST_CASE("a half-written line has its call and its member") {
    const Analysis analysis = analysis_of("$s__a do\n$t__a do\ns__a-f__s((1.2) | t__a-t__l- ");
    REQUIRE(analysis.calls.size() == 1);
    CHECK(analysis.calls[0].callee.text() == "f__s");
    CHECK(analysis.calls[0].span.text() == "s__a-f__s((1.2) | t__a-t__l- ");
    CHECK(analysis.calls[0].arguments.size() == 2);
    CHECK(analysis.symbols.at(last_reference(analysis, "").owner.value()).name == "t");
    CHECK(analysis.tree.back().kind == "error");
}

TEST_CASE("tokens have their roles") {
    const Analysis analysis = analysis_of("$f__gt$math do $$ x\nif(s__a-f__i(-1).'do')\n");
    std::vector<Role> roles;
    for (const Analysis::Token& token : analysis.tokens) roles.push_back(token.role);
    using enum Role;
    CHECK(roles == std::vector{Operator, Function, Operator, Type, Keyword, Comment, Keyword, Bracket, Variable,
                               Operator, Member, Bracket, Number, Bracket, Operator, Text, Bracket});
    CHECK(analysis.tokens[1].is_predefined);
}

TEST_CASE("an editor is told how far to indent") {
    CHECK(language().info().indent == "\t ");
    CHECK(language().indent_after(indented("$i__a do\n")) == 0);
    CHECK(language().indent_after(indented("p$\n>$m__a() $$ do\n\n")) == 2);
    CHECK(language().indent_after(indented("p$\n>$m__a()\n>>do\n")) == 1);
    CHECK(language().indent_after(indented("if(\nif(no)\n>$i__a do\n")) == 1);
}

TEST_CASE("the analysis of a damaged program is consistent, and agrees with a run's parser") {
    std::vector<std::filesystem::path> paths;
    for (const auto& entry :
         std::filesystem::recursive_directory_iterator(ESOKIT_SOURCE_DIR "/tests/conformance/sahutorepol"))
        if (entry.path().extension() == ".sah") paths.push_back(entry.path());
    std::ranges::sort(paths);
    const std::vector<std::string> pieces{"\t ", " ",    "\n",  "do",    " do\n",  "$",    "(",
                                          ")",   "|",    "-",   ".",     "'",      "$$",   "p$\n",
                                          "_",   "\xC3", "if(", "$math", "$_f_a(", "i__a", "s$\n"};
    for (unsigned seed = 0; seed < program_count(400); ++seed) {
        std::mt19937 random(seed);
        std::string text(load_source(paths[random() % paths.size()])->text());
        for (unsigned edits = seed % 6; edits > 0; --edits) {
            const std::size_t place = random() % (text.size() + 1);
            const std::size_t removed = random() % 2 == 0 ? 0 : random() % 12;
            text.replace(place, removed, random() % 3 == 0 ? "" : pieces[random() % pieces.size()]);
        }
        CAPTURE(seed, text);
        const SourcePtr file = testing::program_source(language(), text);
        const Analysis analysis = analysis_of(file);
        REQUIRE(broken_invariant(analysis).empty());

        std::string first_error;
        try {
            testing::TestHost test;
            language().disassemble({&file, 1}, test.host, {});
        } catch (const Error& error) {
            first_error = render(error.diagnostic());
        }
        const auto matches = [&](const Analysis::Finding& finding) {
            return finding.diagnostic.severity == Severity::Error &&
                   (first_error.empty() || render(finding.diagnostic) == first_error);
        };
        REQUIRE(std::ranges::any_of(analysis.findings, matches) == !first_error.empty());
    }
}

} // namespace esokit::sahutorepol
