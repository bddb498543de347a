#pragma once

#include <sys/types.h>

namespace esokit::platform {

// Kills a process and its descendants, whatever process groups they are in.
void kill_process_tree(pid_t root);

} // namespace esokit::platform
