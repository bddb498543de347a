#include "tests/unit/catch.hpp"
#include "tools/hunt/hunter.hpp"
#include "tools/languages.hpp"

#include <algorithm>

namespace esokit::hunt {
namespace {

using Misreadings = std::vector<std::pair<std::string, std::string>>;

// esokit, but it takes some words for others.
class MisreadingRival final : public Rival, public HuntObserver {
public:
    MisreadingRival(const Reference& reference, Misreadings misreadings)
        : reference_(reference), misreadings_(std::move(misreadings)) {}

    std::vector<Trial> run(std::span<const Request> requests) override {
        std::vector<Trial> results;
        for (const Request& request : requests) {
            Sample sample = request.program->sample();
            for (const auto& [word, other] : misreadings_)
                for (std::size_t at = 0; (at = sample.source.find(word, at)) != std::string::npos; at += other.size())
                    sample.source.replace(at, word.size(), other);
            const auto verdict = reference_.vet(std::move(sample));
            const Vetted* ran = std::get_if<Vetted>(&verdict);
            results.push_back(ran != nullptr ? ran->expected() : Trial{Trial::End::TimedOut});
            ++runs;
        }
        return results;
    }
    std::size_t width() const override { return 1; }
    void check() override {}
    bool is_time_up() const override { return false; }
    void keep(std::size_t /*index*/, const Finding& /*finding*/) override {}

    std::size_t runs = 0;

private:
    const Reference& reference_;
    Misreadings misreadings_;
};

std::string shrunk(std::string_view language, std::string source, Misreadings misreadings) {
    const Reference reference(language_named(language), false);
    MisreadingRival rival(reference, std::move(misreadings));
    Hunter hunter(reference, rival, rival, {});
    hunter.examine(std::get<Vetted>(reference.vet({std::move(source)})));
    REQUIRE(hunter.findings().size() == 1);
    return hunter.findings().front().program.sample().source;
}

} // namespace

TEST_CASE("Runs differ where `test --against` would say so") {
    const auto exited = [](int status, const char* output, const char* message = "") {
        return Trial{Trial::End::Exited, status, output, message};
    };
    CHECK_FALSE(symptom_of(exited(0, "a\n"), exited(0, "a")));
    CHECK_FALSE(symptom_of(exited(3, "", "bad"), exited(70, "")));
    CHECK(symptom_of(exited(0, "a\n\n"), exited(0, "a")) == Symptom::WrongOutput);
    CHECK(symptom_of(exited(1, "a", "bad"), exited(1, "")) == Symptom::WrongOutput);
    CHECK(symptom_of(exited(1, "", "bad"), exited(0, "")) == Symptom::MissedError);
    CHECK(symptom_of(exited(0, ""), exited(1, "")) == Symptom::FalseError);
    CHECK(symptom_of(exited(42, ""), exited(1, "")) == Symptom::WrongStatus);
    CHECK(symptom_of(exited(1, "", "bad"), {Trial::End::Crashed, 139}) == Symptom::Crash);
}

TEST_CASE("Shrinking takes code out of its blocks, functions and variables") {
    CHECK(shrunk("sts", "local n 0.5\nfunction f x {\n    print a\n    pass (ceil $x)\n}\nif 1 {print b (f $n)}\n",
                 {{"(ceil ", "(floor "}}) == "print (ceil 0.5)\n");
    CHECK(shrunk("shtriped", "e start\nouter n\n inner\n  i n\n  s n\n inner\nouter start\n", {{"s ", "p "}}) ==
          "e x\ns x\n");
    CHECK(shrunk("sahutorepol", "$S__ do\n$b__a do\nif(1)\n\t b__a$yes do\n\t S__-m__w(b__a) do\ndo\n",
                 {{"yes", "no"}}) == "$S__ do\nS__-m__w(yes) do\n");
    CHECK(shrunk("pipe", "+++#[(#^)!]+=>+++>\n", {{"=", ":"}}) == "#+=>\n");
}

TEST_CASE("A common difference neither hides a rare one nor takes the runs") {
    const Reference reference(language_named("sts"), false);
    MisreadingRival rival(reference, {{"(++ ", "(-- "}, {"(ceil ", "(floor "}});
    const std::string features[] = {"arithmetic", "maths", "strings"};
    const HuntPlan plan{.programs = 200, .features = reference.generator().select(features, {})};
    Hunter hunter(reference, rival, rival, plan);
    hunter.hunt();

    REQUIRE(hunter.findings().size() == 2);
    for (const char* action : {"++", "ceil"})
        CHECK(std::ranges::count_if(hunter.findings(), [&](const Finding& finding) {
                  return testing::contains(finding.program.sample().source, action);
              }) == 1);
    CHECK(rival.runs < 4 * plan.programs);
}

TEST_CASE("A fault in a command that every program uses hides no other") {
    const Reference reference(language_named("pipe"), false);
    MisreadingRival rival(reference, {{"^", "^^"}, {"!)(", ")("}});
    const std::string features[] = {"caches"};
    Hunter hunter(reference, rival, rival, {.programs = 40, .features = reference.generator().select(features, {})});
    hunter.hunt();
    CHECK(std::ranges::any_of(hunter.findings(), [](const Finding& finding) {
        return testing::contains(finding.program.sample().source, "!)(");
    }));
}

// The same programs must come from every compiler, library and word size. A change to a grammar changes its number.
TEST_CASE("A seed gives the same programs everywhere") {
    std::string digests;
    for (const Language* language : all_languages()) {
        Random digest(0);
        for (std::uint64_t index = 0; index < 40; ++index) {
            const Sample sample = language->generator().write(seed_of_program(1, index)).sample;
            for (const char byte : sample.source + sample.input)
                digest = Random(digest.next() ^ static_cast<unsigned char>(byte));
        }
        digests += formatted("{} {:04x} ", language->info().name, digest.next() >> 48);
    }
    CHECK(digests == "shtriped 65a0 pipe a5eb sts 6797 sahutorepol 0005 ");
}

TEST_CASE("Every edit applies to any text") {
    constexpr std::string_view pieces[] = {"(",  ")",  "[",  "]", "{",   "}",  "\"",   "'",  "\\",
                                           "#",  "$",  "$$", " ", "\t ", "\n", "\n",   "a",  "a",
                                           "do", "12", "-",  "+", ";",   "é",  "\xff", "f1", "i__a"};
    Random random(1);
    for (const Language* language : all_languages()) {
        for (int trial = 0; trial < 150; ++trial) {
            Sample sample;
            for (std::string* text : {&sample.source, &sample.input})
                for (std::size_t count = random.below(16); count > 0; --count)
                    *text += pieces[random.below(std::size(pieces))];
            const Draft draft{sample, language->generator().notation(), {}};
            bool is_in_bounds = true;
            for (const Edits& edits :
                 {delete_statements(draft, 1), delete_items(draft, 2), delete_two_statements(draft),
                  Edits{delete_every(draft, "a")}, unwrap_blocks(draft), unwrap_groups(draft),
                  use_plain_operands(draft), use_rewrites(draft), delete_names(draft), inline_values(draft),
                  inline_calls(draft), move_groups(draft), unwrap_two_groups(draft), merge_names(draft),
                  shorten_names(draft), shrink_literals(draft), shrink_input(draft), level_input(draft),
                  delete_read(draft)}) {
                for (const Edit& edit : edits) {
                    for (const Splice& splice : edit.source)
                        is_in_bounds &=
                            splice.range.begin <= splice.range.end && splice.range.end <= sample.source.size();
                    edit.applied_to(sample);
                }
            }
            INFO(sample.source);
            REQUIRE(is_in_bounds);
        }
    }
}

} // namespace esokit::hunt
