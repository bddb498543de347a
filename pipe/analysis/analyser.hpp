#pragma once

// Pipe has no names, so its only symbols are the 16 commands. `analyse` adds the parser's errors, the checker's
// warnings and the tokens; `explain` works out what one command does in its place.

#include "common/analysis.hpp"
#include "common/host/meter.hpp"
#include "common/quirks.hpp"

#include <span>

namespace esokit::pipe {

Analysis analyse(std::span<const SourcePtr> files, Meter& meter, const QuirkSet& quirks);

// What the command at this byte does, where a skip lands, and which stack is used. Empty for filler.
std::string explain(const SourcePtr& file, std::size_t offset);

} // namespace esokit::pipe
