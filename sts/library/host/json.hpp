#pragma once

#include "sts/runtime/runtime.hpp"

#include <string_view>

namespace esokit::sts {

// Objects become hashmaps. Bad JSON is an error that gives its line and column.
Value read_json(Runtime& runtime, std::string_view text);
// Only a hashmap becomes an object, and text that is not UTF-8 is an error, unless the quirk `loose-json` is on.
String write_json(Runtime& runtime, const Value& value, bool pretty);

} // namespace esokit::sts
