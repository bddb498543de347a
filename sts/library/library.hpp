#pragma once

#include "sts/runtime/action.hpp"

#include <span>
#include <string_view>

// The functions of stdlib.sts that are native. The file binds each to its name with `stdlib-native`.
namespace esokit::sts {

const Action* find_library_native(std::string_view name);

std::span<const Action> hashmap_natives();
std::span<const Action> string_natives();
Value evaluate_infix(Call& call);

// The slot of a key's value, or null. `map` and `key` are contents; a key of another type stands for its text.
// It polls the meter, as the key may be long, or many rows may have its hash.
Value* find_entry(Runtime& runtime, const Value& map, const Value& key);
// What `hashmap-get` does when there is none.
Value missing_entry(Runtime& runtime);
// Whether the library's error is the one that `missing_entry` sets.
bool has_missed_entry(Runtime& runtime);

// Sets the library's error, and gives nil.
Value library_failure(Runtime& runtime, std::string_view component, std::string_view problem);

} // namespace esokit::sts
