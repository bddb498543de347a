#pragma once

// What can be known of a program without running it. The Resolver finds which variable each word means; the compiler
// uses it too. On its result the checker warns of lines that must fail, in a run's own words (messages.hpp), and the
// indexer lists what an editor looks up.

#include "common/analysis.hpp"

#include <span>

namespace esokit::shtriped {

constexpr std::string_view library_name = "shtriped.st";

// With `load_library`, the files run after the $htriped library.
Analysis analyse(std::span<const SourcePtr> files, bool load_library);

// As `Language` describes them.
std::optional<std::string> objection_to_name(std::string_view name);
bool is_declaring(const Analysis& analysis, const Source& file, std::size_t offset);
std::size_t indent_after(std::string_view lines);

} // namespace esokit::shtriped
