#pragma once

#include "sahutorepol/runtime/code.hpp"

namespace esokit::sahutorepol {

enum class Detail { Brief, Full };

// One printable line, close to how a program would write the value. Its cost does not grow with the value.
std::string describe_value(char type, Word word, Detail detail = Detail::Brief);
// `f__d(i | s)`.
std::string describe_function(const Function& function);

} // namespace esokit::sahutorepol
