#include "common/error.hpp"

#include <system_error>

namespace esokit {
namespace {

Error error_at(ErrorKind kind, std::string message, Span span) {
    return {kind, {Severity::Error, std::move(message), locate(span)}};
}

} // namespace

Error runtime_error(std::string message, Span span) {
    return error_at(ErrorKind::Runtime, std::move(message), span);
}

Error limit_error(std::string message, Span span) {
    return error_at(ErrorKind::Limit, std::move(message), span);
}

Error syntax_error(std::string message, Span span) {
    return error_at(ErrorKind::Syntax, std::move(message), span);
}

Error usage_error(std::string message) {
    return error_at(ErrorKind::Usage, std::move(message), {});
}

Error out_of_memory_error() {
    return limit_error("memory limit reached: the system has no more memory to give");
}

Error nesting_error(std::string_view what, Span span, std::size_t limit) {
    return limit_error(formatted("nesting limit reached: {} nest more than {} deep", what, limit), span);
}

Error with_note(Error error, std::string message, Span span) {
    error.diagnostic().notes.push_back({std::move(message), locate(span)});
    return error;
}

Diagnostic warning(std::string message, Span span) {
    return {Severity::Warning, std::move(message), locate(span)};
}

std::string describe_errno(int number) {
    return std::generic_category().message(number);
}

} // namespace esokit
