#pragma once

#include "common/quirks.hpp"

namespace esokit::sahutorepol {

constexpr Quirk decimal_comma{"decimal-comma", "A number is written with a comma, not a point."};
constexpr Quirk plain_queues{"plain-queues",
                             "Strings become queues in order, `f__p` takes the newest element, converting to `i` "
                             "removes, and `q(a | b)` is a followed by b."};
constexpr Quirk globals_hide_parameters{"globals-hide-parameters", "A global hides a parameter of the same name."};

} // namespace esokit::sahutorepol
