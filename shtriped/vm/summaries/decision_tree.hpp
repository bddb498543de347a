#pragma once

#include "shtriped/vm/summaries/region.hpp"

namespace esokit::shtriped {

// A region, and what the function gives all over it, if that was proved.
struct SummaryCase {
    Region region;
    std::optional<Polynomial> result;
};

constexpr std::size_t most_summary_cases = 64;

// The shallowest tree that gives each case its result, or nothing if that would be deep. The cases cover all arguments,
// and `boundaries` are the polynomials whose signs tell them apart. Neighbours that one polynomial serves are merged.
std::optional<Vector<Summary::Node>> build_decision_tree(std::span<const SummaryCase> cases,
                                                         std::span<const Polynomial> boundaries);

} // namespace esokit::shtriped
