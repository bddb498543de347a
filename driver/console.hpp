#pragma once

#include "common/host/channel.hpp"
#include "esokit/diagnostic.hpp"

#include <memory>
#include <string>
#include <string_view>

// The process's own streams.
namespace esokit {

constexpr int standard_input = 0, standard_output = 1, standard_error = 2;

struct StandardStreams {
    DescriptorReader input{standard_input, "standard input"};
    DescriptorWriter output{standard_output, "standard output"};
    DescriptorWriter errors{standard_error, "standard error"};
};

// Unbuffered. A failed write to standard output is thrown; one to standard error has nowhere to be reported.
void print(std::string_view text);
void print_error(std::string_view text);
void report(const Diagnostic& diagnostic);
// Reports the error, unless it is only a closed pipe, and gives its exit status.
int report(const Error& error);

// The file that --input names. One that cannot be read is a usage error.
std::unique_ptr<Reader> open_input_file(const std::string& path);

bool is_terminal(int descriptor);
// A terminal, and NO_COLOR is not set.
bool wants_colour(int descriptor);

} // namespace esokit
