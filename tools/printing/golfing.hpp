#pragma once

#include "tools/program.hpp"

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace esokit {

// The program's first file, as short as it can be made: without comments, needless space or unused definitions, and
// with the shortest names. Its other files are those that use it, and every name in them stays. A syntax error is
// thrown. `dropped` gets the names of the definitions that were left out.
std::string golf_program(const Program& program, const HostSettings& settings,
                         std::vector<std::string>* dropped = nullptr);

// Further files that import the program's first, even by way of another: those in its folder and in the working folder.
std::vector<SourcePtr> importers_nearby(const Program& program, const HostSettings& settings);

struct GolfedText {
    std::string source;
    bool needs_loop_skipping; // An interpreter that takes every step would hardly finish it.
};

constexpr std::size_t max_golfed_text_bytes = 16 << 10;

// The shortest program found that writes exactly this text, in no more steps than those given. It is the same on every
// machine. If there is none, an error says why.
GolfedText golf_text(const Language& language, std::string_view text, const QuirkSet& quirks,
                     std::optional<std::uint64_t> max_steps = {});

} // namespace esokit
