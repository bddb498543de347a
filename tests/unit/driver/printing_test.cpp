// Neither `fmt` nor `golf` may change what a program does.

#include "tests/unit/generated_programs.hpp"
#include "tools/languages.hpp"
#include "tools/printing/formatting.hpp"
#include "tools/printing/golfing.hpp"

#include "common/generator/random.hpp"
#include "common/printer.hpp"

namespace esokit::testing {
namespace {

// Every level of indent becomes a tab, and some lines get blanks at their ends.
std::string with_mangled_indents(const Language& language, std::string_view source, Random& random) {
    const std::string_view level = language.info().indent;
    std::string mangled;
    for (std::string_view line : split_at_newlines(source)) {
        for (; line.starts_with(level); line.remove_prefix(level.size())) mangled += '\t';
        mangled.append(line).append(random.below(3), ' ') += '\n';
    }
    return mangled;
}

} // namespace

TEST_CASE("formatted and golfed programs do what they did", "[generated]") {
    const std::uint64_t count = number_from_environment("ESOKIT_PROGRAMS", 150);
    const std::uint64_t first = number_from_environment("ESOKIT_SEED", 1);
    for (const Language* language : all_languages()) {
        std::size_t size_before = 0, size_after = 0;
        for (std::uint64_t seed = first; seed < first + count; ++seed) {
            const Sample sample = language->generator().write(seed).sample;
            const Options options{true, sample.needs_library, {.all = seed % 2 == 0}};
            // The messages hold names and places, which may change.
            const auto run = [&](std::string_view source) {
                const HostSettings settings{.limits = {.max_steps = 100'000, .max_memory_bytes = 16 << 20},
                                            .sandbox = true};
                const Ran ran = run_program(*language, source, sample.input, options, settings);
                return std::pair(ran.status, ran.output);
            };
            const auto format = [&](std::string_view source) {
                return format_file(*language, "main", source, options.quirks);
            };
            const auto expected = run(sample.source);
            if (expected.first == 3 || expected.first == 4) continue;
            INFO(language->info().name << ", seed " << seed << '\n' << sample.source);

            const std::string tidy = format(sample.source);
            REQUIRE(run(tidy) == expected);
            REQUIRE(format(tidy) == tidy);
            // In STS the blanks might land in a string or after a backslash.
            if (Random random(seed); language->info().name != "sts")
                REQUIRE(run(format(with_mangled_indents(*language, sample.source, random))) == expected);

            const std::string golfed =
                golf_program({language, {program_source(*language, sample.source)}, options}, {});
            INFO("golfed:\n" << golfed);
            REQUIRE(run(golfed) == expected);
            REQUIRE(golfed.size() <= sample.source.size());
            size_before += sample.source.size();
            size_after += golfed.size();
        }
        CHECK(size_after < size_before);
    }
}

TEST_CASE("a golfed text is written exactly", "[generated]") {
    constexpr std::string_view pieces[] = {"a",
                                           "n",
                                           "x",
                                           "0",
                                           "12",
                                           " ",
                                           "\n",
                                           "\r",
                                           "\t",
                                           "\\",
                                           "\"",
                                           "'",
                                           "$",
                                           "#",
                                           ";",
                                           "(",
                                           "-",
                                           "~",
                                           "a longer piece, which may come again"};
    for (const Language* language : all_languages()) {
        // These two search for a while.
        const std::uint64_t count = language->info().name == "shtriped" ? 3
                                    : language->info().name == "pipe"   ? 10
                                                                        : 300;
        for (std::uint64_t seed = 1; seed <= count; ++seed) {
            Random random(seed);
            std::string text;
            for (std::size_t left = random.below(12); left > 0; --left) text += pieces[random.below(std::size(pieces))];
            const Options options{.quirks = {.all = seed % 2 == 0}};
            const std::string source = golf_text(*language, text, options.quirks).source;
            INFO(language->info().name << ", seed " << seed << '\n' << source);
            const Ran ran = run_program(*language, source, "", options);
            REQUIRE(ran.output == text);
            REQUIRE(ran.status == 0);
        }
    }
}

TEST_CASE("the search counts Shtriped's steps as the machine does") {
    const Language& language = language_named("shtriped");
    for (const TextProgram& program : language.printer().programs_writing("Hi!", {}, 10'000)) {
        if (*program.steps > 100'000) continue;
        INFO(program.source);
        CHECK(run_program(language, program.source, "", {}, {.limits = {.max_steps = program.steps}}).output == "Hi!");
        CHECK(run_program(language, program.source, "", {}, {.limits = {.max_steps = *program.steps - 1}}).status == 4);
    }
}

} // namespace esokit::testing
