#include "driver/console.hpp"

#include "common/host/meter.hpp"

#include <unistd.h>

#include <cstdlib>

namespace esokit {

void print(std::string_view text) {
    StandardStreams().output.write_all(text);
}

void print_error(std::string_view text) {
    const Meter::Scope unmetered(nullptr);
    try {
        StandardStreams().errors.write_all(text);
    } catch (const Error&) {
        return;
    }
}

void report(const Diagnostic& diagnostic) {
    print_error(render(diagnostic, wants_colour(STDERR_FILENO)));
}

int report(const Error& error) {
    if (error.kind() != ErrorKind::OutputClosed) report(error.diagnostic());
    return error.exit_status();
}

bool is_terminal(int descriptor) {
    return isatty(descriptor) != 0;
}

bool wants_colour(int descriptor) {
    const char* no_colour = std::getenv("NO_COLOR");
    return (no_colour == nullptr || *no_colour == '\0') && is_terminal(descriptor);
}

} // namespace esokit
