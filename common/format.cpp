// CMake compiles this file alone with FMT_HEADER_ONLY.
#include "common/format.hpp"

#include <fmt/format.h>

namespace esokit {

std::string format_arguments(fmt::string_view pattern, fmt::format_args arguments) {
    return fmt::vformat(pattern, arguments);
}

} // namespace esokit
