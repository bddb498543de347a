#pragma once

#include "platform/files.hpp"

namespace esokit {

using platform::Descriptor;
using platform::Direction;

// Waits until it is ready, or throws when the thread's current meter says to stop.
void wait_for_descriptor(int number, Direction direction);

} // namespace esokit
