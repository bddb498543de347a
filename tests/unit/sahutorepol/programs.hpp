#pragma once

#include "sahutorepol/language.hpp"
#include "tests/unit/catch.hpp"
#include "tests/unit/extreme_shapes.hpp"
#include "tests/unit/generated_programs.hpp"
#include "tests/unit/run_program.hpp"

namespace esokit::sahutorepol {

// Tests write an indent level as `>`, which can be seen.
inline std::string indented(std::string_view text) {
    std::string program;
    for (const char letter : text) program += letter == '>' ? std::string("\t ") : std::string(1, letter);
    return program;
}

using testing::repeated;

// How many programs a property test tries, unless ESOKIT_PROGRAMS says.
inline unsigned program_count(unsigned usual) {
    return static_cast<unsigned>(testing::number_from_environment("ESOKIT_PROGRAMS", usual));
}

inline testing::Ran run(std::string_view text, const Options& options = {}, const Limits& limits = {}) {
    return testing::run_program(language(), indented(text), "", options, {.limits = limits});
}

} // namespace esokit::sahutorepol
