#pragma once

#include "common/host/meter.hpp"
#include "common/memory/memory.hpp"

#include <string_view>

// The standard alphabet of RFC 4648.
namespace esokit::sts {

String base64_encode(Meter& meter, std::string_view bytes);
// White space and missing padding are forgiven. Any other fault is an error that gives its position.
String base64_decode(Meter& meter, std::string_view text);

} // namespace esokit::sts
