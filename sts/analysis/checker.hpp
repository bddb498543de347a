#pragma once

#include "common/host/host.hpp"
#include "common/source.hpp"

namespace esokit::sts {

// Warns through the host. Imports are read for the names that they define, and nothing is run.
void check(const SourcePtr& file, Host& host);

} // namespace esokit::sts
