#pragma once

#include "driver/suite/job.hpp"

#include <span>

namespace esokit::suite {

// Rewrites one file so that its failed cases expect what they got. Those become Updated; each of the rest gains a
// fault that says why it could not be.
void update_file(std::span<const Job> jobs, std::span<CaseResult> results, Subject subject);

} // namespace esokit::suite
