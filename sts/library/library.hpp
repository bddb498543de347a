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

// Sets the library's error, and gives nil.
Value library_failure(const Call& call, std::string_view component, std::string_view problem);

} // namespace esokit::sts
