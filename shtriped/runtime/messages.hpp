#pragma once

#include "shtriped/runtime/program.hpp"

#include <string>

// The faults that both a run and `check` report, in the same words.
namespace esokit::shtriped {

std::string quoted(const Program& program, Name name);
// The names that the function and those around it declare at some line.
std::vector<std::string> names_around(const Program& program, const Function& function);

// `candidates` are the names that it may be a misspelling of.
std::string not_declared(const Program& program, Name name, std::span<const std::string> candidates);
std::string already_declared(const Program& program, Name name);
std::string not_local(const Program& program, Name name);
std::string not_a_function(const Program& program, Name name);
std::string not_an_integer(const Program& program, Name name, Builtin builtin);
std::string wrong_count(const Program& program, const Instruction& call, const Function& callee);
std::string wrong_builtin_count(const Program& program, const Instruction& call);

} // namespace esokit::shtriped
