#pragma once

#include "common/machine.hpp"
#include "sahutorepol/runtime/code.hpp"

namespace esokit::sahutorepol {

// One printable line, close to how a program would write the value. Its cost does not grow with the value.
std::string describe_value(char type, Word word, Detail detail = Detail::Brief);
// The same, and what the value opens into.
Binding bind_value(std::string name, char type, Word word, Detail detail = Detail::Brief);
// `f__d(i | s)`.
std::string describe_function(const Function& function);

} // namespace esokit::sahutorepol
