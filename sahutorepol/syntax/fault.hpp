#pragma once

#include "common/analysis.hpp"

namespace esokit::sahutorepol {

// An error in a program's text, with what an editor needs beyond the message. The parser recovers from these alone.
struct Fault : Error {
    Fault(Error error, Span place) : Error(std::move(error)), span(place) {}
    Fault(std::string message, Span place) : Fault(syntax_error(std::move(message), place), place) {}

    Span span;
    std::vector<Analysis::Fix> fixes;
};

} // namespace esokit::sahutorepol
