#pragma once

#include "sts/runtime/store.hpp"

#include <cstdint>
#include <optional>
#include <string_view>

// A hashmap is an ordinary array of `[hash key value]` rows. A large one carries a hidden index of them
// (row_index.hpp). One that is reached only by key may be kept without its rows, as a record (records.cpp) or a table
// (store_tables.cpp).
namespace esokit::sts {

constexpr std::size_t key_column = 1;
constexpr std::size_t value_column = 2;

// 32-bit FNV-1a. `signed_bytes` is the quirk of that name; see Runtime::hash.
std::uint32_t string_hash(Meter& meter, std::string_view bytes, bool signed_bytes);

// The number whose text this key is, if that is plain to see. A cell has none, since it may change.
std::optional<double> key_as_number(const Value& key);

// Whether these contents are an array of a number, a string and one more element.
bool is_row(const Value& value);
// `key` and `value` are slots.
Value make_row(Store& store, std::uint32_t hash, Value key, Value value);
// The same in an empty array that has the room, so it cannot fail.
void fill_row(Array& row, std::uint32_t hash, Value key, Value value);

// The first row with this hash and key, or null. Elements that are no rows are passed over.
Array* find_row(Store& store, Array& map, std::uint32_t hash, std::string_view key);
// The slot of that row's value, or null. Unlike `find_row`, these two leave a record as it is.
Value* find_value(Store& store, Array& map, std::uint32_t hash, std::string_view key);
// Takes the slot, and puts it in the place of that one. False if there is none.
bool try_replace_value(Store& store, Array& map, std::uint32_t hash, std::string_view key, Value& slot);

} // namespace esokit::sts
