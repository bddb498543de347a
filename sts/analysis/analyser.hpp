#pragma once

// What a script's names mean, without running it. Three passes, each linear in the text:
//
//   Declarations   reads the script and its imports, and lists the bindings and the mentions of each name
//   resolve        turns those into symbols and references, following calls backwards because scope is dynamic
//   check          warns of what is surely wrong or suspect
//
// `check` leaves code that does not do what it says to pitfalls.hpp. The predefined names are in vocabulary.hpp, what
// to tell a newcomer in habits.hpp, and the search for an import in imports.hpp. The machine uses those three too.

#include "common/analysis.hpp"
#include "common/host/host.hpp"
#include "sts/quirks.hpp"

#include <optional>
#include <span>
#include <string>

namespace esokit::sts {

Analysis analyse(std::span<const SourcePtr> files, Host& host, const Quirks& quirks);

// As `Language` describes them.
std::optional<std::string> objection_to_name(const Analysis::Symbol& symbol, std::string_view name);
bool is_declaring(const Analysis& analysis, const Source& file, std::size_t offset);

} // namespace esokit::sts
