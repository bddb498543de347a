#pragma once

#include "common/host/channel.hpp"
#include "esokit/diagnostic.hpp"

#include <string_view>

// The process's own streams.
namespace esokit {

struct StandardStreams {
    DescriptorReader input{0, "standard input"};
    DescriptorWriter output{1, "standard output"};
    DescriptorWriter errors{2, "standard error"};
};

// Unbuffered. A failed write to standard output is thrown; one to standard error has nowhere to be reported.
void print(std::string_view text);
void print_error(std::string_view text);
void report(const Diagnostic& diagnostic);
// Reports the error, unless it is only a closed pipe, and gives its exit status.
int report(const Error& error);

bool is_terminal(int descriptor);
// A terminal, and NO_COLOR is not set.
bool wants_colour(int descriptor);

} // namespace esokit
