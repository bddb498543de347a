#pragma once

// What the names in a tree mean, and what is wrong with it. Nothing here needs a heap or a machine.
//
// A run uses little of this room: `resolver` finds the variables that each name can mean, `builtins` declares what the
// language provides, `libraries` finds a library's file, and `messages` words the errors.
//
// `analyse` uses it all. `program` reads the files and their libraries with the parser that survives errors,
// `checker` foresees the errors of a run in the run's own words, and `symbols` lists the definitions and their uses.

#include "common/analysis.hpp"
#include "common/host/host.hpp"
#include "common/quirks.hpp"

namespace esokit::sahutorepol {

Analysis analyse(std::span<const SourcePtr> files, Host& host, const QuirkSet& quirks);

// As `Language::is_declaring`.
bool is_declaring(const Analysis& analysis, const Source& file, std::size_t offset);

} // namespace esokit::sahutorepol
