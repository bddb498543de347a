#pragma once

#include "sts/runtime/meaning.hpp"
#include "sts/runtime/symbols.hpp"

#include <string>
#include <string_view>
#include <vector>

// What a script can call that is written in C++. builtins.cpp has the core's actions, and host/ those that reach
// outside the machine; these win over any function of the script. library.hpp has the native functions of stdlib.sts,
// which are bound to their names like any other function.
namespace esokit::sts {

Meaning meaning_of(std::string_view name);
// The same, remembered in the symbol.
const Meaning& meaning_of(Symbol& symbol);
std::vector<std::string> builtin_names();

// The truncated index, if it lies below `size`; otherwise an error from `action` about a `holder` of that size.
std::size_t checked_index(std::string_view action, double index, std::size_t size, Type holder);

} // namespace esokit::sts
