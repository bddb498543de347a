#pragma once

#include "common/host/channel.hpp"
#include "common/host/meter.hpp"
#include "esokit/diagnostic.hpp"

#include <string_view>

// The process's own streams and signals.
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

// Ends the process now: freeing a large heap object by object can take longer than filling it did.
// Under sanitizers it returns instead, so that leaks show.
void leave_quickly(int status);

bool is_terminal(int descriptor);
// A terminal, and NO_COLOR is not set.
bool wants_colour(int descriptor);

// While it lives, Ctrl-C and SIGTERM interrupt this meter instead of killing the process.
class InterruptScope {
public:
    explicit InterruptScope(Meter& meter);
    ~InterruptScope();
    InterruptScope(const InterruptScope&) = delete;
    InterruptScope& operator=(const InterruptScope&) = delete;

private:
    Meter* outer_;
};

} // namespace esokit
