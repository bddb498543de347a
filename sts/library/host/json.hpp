#pragma once

#include "sts/runtime/runtime.hpp"

#include <string_view>

namespace esokit::sts {

// Objects become hashmaps. Bad JSON is an error that gives its line and column.
Value read_json(Runtime& runtime, std::string_view text);
// Strings are bytes, and those above 127 pass as they are.
String write_json(Meter& meter, const Value& value, bool pretty);

} // namespace esokit::sts
