#pragma once

#include <fmt/core.h>

#include <string>

namespace esokit {

std::string format_arguments(fmt::string_view pattern, fmt::format_args arguments);

// fmt::format, with its body compiled once into esokit: loading the shared library would slow every start.
template <class... Arguments>
std::string formatted(fmt::format_string<Arguments...> pattern, Arguments&&... arguments) {
#if FMT_VERSION >= 100000 // It adds `get`, and a later version deprecates the conversion.
    return format_arguments(pattern.get(), fmt::make_format_args(arguments...));
#else
    return format_arguments(pattern, fmt::make_format_args(arguments...));
#endif
}

} // namespace esokit
