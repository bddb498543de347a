#pragma once

#include "sts/runtime/store.hpp"

#include <cstdint>
#include <string_view>

// A hashmap is an ordinary array of `[hash key value]` rows. A large one carries a hidden index of them.
namespace esokit::sts {

// 32-bit FNV-1a. `signed_bytes` is the quirk of that name; see Runtime::hash.
std::uint32_t string_hash(Meter& meter, std::string_view bytes, bool signed_bytes);

// Whether these contents are an array of a number, a string and one more element.
bool is_row(const Value& value);
// `key` and `value` are slots.
Value make_row(Store& store, std::uint32_t hash, Value key, Value value);

// The first row with this hash and key, or null. Elements that are no rows are passed over.
Array* find_row(Store& store, Array& map, std::uint32_t hash, std::string_view key);
// `row` is one that `find_row` gave.
void remove_row(Store& store, Value& map, const Array& row);
void replace_row_value(Store& store, Array& map, Array& row, Value slot);

} // namespace esokit::sts
