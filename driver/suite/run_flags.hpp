#pragma once

#include "common/machine.hpp"

#include <string>
#include <vector>

namespace esokit::suite {

// The flags that give a child's `esokit run` these options. The timeout is left out: `run_trial` keeps the time.
std::vector<std::string> run_flags(const Options& options, const HostSettings& settings);

} // namespace esokit::suite
