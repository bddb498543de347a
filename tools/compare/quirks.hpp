#pragma once

#include "common/quirks.hpp"

#include <functional>
#include <span>
#include <vector>

namespace esokit::compare {

QuirkSet only(const Quirk& quirk);

// Whether a program's result with the one set differs from its result with the other.
using ResultsDiffer = std::function<bool(const QuirkSet&, const QuirkSet&)>;

// The quirks that a program's result depends on, in their order. It is empty if the dialects agree, or differ by no
// single quirk. The same set may be asked about several times.
std::vector<const Quirk*> quirks_that_matter(std::span<const Quirk> quirks, const ResultsDiffer& differ);

} // namespace esokit::compare
