#pragma once

#include "platform/processes.hpp"

#include <functional>
#include <string>
#include <string_view>

namespace esokit {

using platform::ChildCommand;
using platform::ChildResult;

// Runs a child to its end, calling `check` many times a second. If `check` or a receiver throws, the child and its
// descendants are killed and the exception passes on. A failure to start is a run-time error.
ChildResult run_child(const ChildCommand& command, const std::function<void()>& check);

// The text as one literal word of a POSIX shell command.
std::string shell_quoted(std::string_view text);

} // namespace esokit
