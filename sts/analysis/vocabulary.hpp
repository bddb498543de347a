#pragma once

#include "common/analysis.hpp"

#include <limits>
#include <span>
#include <string>
#include <string_view>
#include <vector>

// The names that a script has without defining them, and what a user should know of each.
namespace esokit::sts {

constexpr std::size_t any_number = std::numeric_limits<std::size_t>::max();

// The variable that holds a call's extra arguments.
constexpr std::string_view rest_name = "...";

// Whether `$name` gives a new value rather than a variable.
inline bool is_constant_name(std::string_view name) {
    return name == "nil" || name == "true" || name == "false";
}

struct Arity {
    std::size_t least = 0;
    std::size_t most = 0;
};

// How a call is written: `name required [optional] one_or_more... [any_number...]`.
struct Usage {
    std::string_view text;

    std::string_view name() const { return text.substr(0, text.find(' ')); }
    std::vector<std::string> parameters() const;
    Arity arity() const;
};

struct Predefined {
    Usage usage;
    std::string_view description;
    Role role = Role::Function;
};

// The core's and the host's. A test holds their names and arities equal to those that the machine runs.
std::span<const Predefined> builtin_actions();
std::span<const Predefined> builtin_variables();

struct LibraryFunction {
    Predefined entry; // From the two comment lines above the definition.
    Span name;
    Span definition;
};

// `library` is the built-in stdlib.sts, and the result points into it.
std::vector<LibraryFunction> library_functions(const SourcePtr& library);
SourcePtr library_source();
// Whether stdlib.sts defines this name.
bool is_library_name(std::string_view name);

// "`get` takes 2 arguments, but got 1"
std::string count_mismatch(std::string_view name, std::size_t least, std::size_t most, std::size_t given);

} // namespace esokit::sts
