#pragma once

#include <fmt/core.h>

#include <string>

namespace esokit {

std::string format_arguments(fmt::string_view pattern, fmt::format_args arguments);

// fmt::format, with its body compiled once into esokit: loading the shared library would slow every start.
template <class... Arguments>
std::string formatted(fmt::format_string<Arguments...> pattern, Arguments&&... arguments) {
    return format_arguments(pattern, fmt::make_format_args(arguments...));
}

} // namespace esokit
