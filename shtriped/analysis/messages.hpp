#pragma once

#include "shtriped/syntax/names.hpp"

#include <span>
#include <string>

// The faults that both a run and `check` report, in the same words.
namespace esokit::shtriped {

// What an undeclared name is most likely a misspelling of.
std::optional<std::string> suggestion_for(const Names& names, Name name, std::span<const std::string> candidates);

std::string not_declared(const Names& names, Name name, const std::optional<std::string>& suggestion);
std::string already_declared(const Names& names, Name name);
std::string not_local(const Names& names, Name name);
std::string not_a_function(const Names& names, Name name);
std::string not_an_integer(const Names& names, Name name, Builtin builtin);
std::string wrong_count(const Names& names, Name callee, std::size_t parameters, std::size_t arguments);
std::string wrong_builtin_count(const Names& names, Name callee, std::size_t arguments);

} // namespace esokit::shtriped
