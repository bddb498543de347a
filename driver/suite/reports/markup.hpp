#pragma once

#include <string>
#include <string_view>

namespace esokit::suite {

// Any bytes as text in XML or HTML, between tags or in an attribute's double quotes.
// XML has no way at all to write most control characters, so those are spelled out as in a diff.
std::string markup_escaped(std::string_view text);

} // namespace esokit::suite
