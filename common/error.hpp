#pragma once

#include "common/format.hpp"
#include "common/source.hpp"
#include "esokit/diagnostic.hpp"

#include <string>

namespace esokit {

// An error thrown without a span while a machine runs gets its place and the chain of calls from `execute`.
Error runtime_error(std::string message, Span span = {});
Error limit_error(std::string message, Span span = {});
Error syntax_error(std::string message, Span span);
Error usage_error(std::string message);
// For when the system refuses before the meter does.
Error out_of_memory_error();
// `what` is a plural, such as "brackets".
Error nesting_error(std::string_view what, Span span = {}, std::size_t limit = max_nesting);

Error with_note(Error error, std::string message, Span span = {});
Diagnostic warning(std::string message, Span span);

// The system's words for an errno value.
std::string describe_errno(int number);

} // namespace esokit
