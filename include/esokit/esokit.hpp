#pragma once

#include "esokit/diagnostic.hpp"
#include "esokit/settings.hpp"

#include <optional>
#include <stop_token>
#include <string>
#include <string_view>
#include <vector>

namespace esokit {

struct Script {
    std::string language; // "shtriped", "pipe", "sts" or "sahutorepol", or the extension.
    std::string source;
    std::string name = "<script>"; // What messages call it.
    bool load_stdlib = false;      // Load the $htriped library first.
};

// What a program wrote and was warned of.
struct Transcript {
    std::string output;
    std::string error_output;
    std::vector<Diagnostic> warnings;
};

struct RunResult : Transcript {
    int status = 0; // As the command line's.
    std::optional<Error> error;
};

// Runs a whole program on the calling thread. Any number of threads may do so at once. Every fault of the program or
// of the settings comes back in the result; only an exception from one of the settings' callbacks passes through.
// A request to `stop` ends the run as Ctrl-C would.
RunResult run(const Script& script, const Settings& settings = {}, const std::stop_token& stop = {});

// Such as "1.0.0".
std::string_view version();

} // namespace esokit
