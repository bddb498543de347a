#pragma once

#include "esokit/limits.hpp"

#include <cstddef>
#include <functional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

namespace esokit {

enum class Dialect {
    Spec,     // As the language's document says.
    Original, // With every quirk of the original interpreter.
};

// How a program runs, and what it can reach. Each field has the meaning of the command-line option like it.
struct Settings {
    Limits limits = {};
    // Unlike on the command line, it is on unless turned off: no shell, network, environment or files.
    bool sandbox = true;
    Dialect dialect = Dialect::Spec;
    std::vector<std::string> quirks = {};
    bool optimize = true;

    std::vector<std::string> arguments = {};       // STS's `$args`.
    std::vector<std::string> library_folders = {}; // Searched for imports, in the sandbox too.
    std::string working_folder = {};               // The process's when empty.

    // The program's standard input. It never reads the process's own.
    std::string input = {};
    // If set, supplies what follows `input`: it fills the start of the buffer and gives how many bytes, 0 at the end.
    std::function<std::size_t(std::span<char>)> read_input = {};
    // If set, these receive standard output and standard error as they are flushed, and nothing is collected.
    std::function<void(std::string_view)> write_output = {};
    std::function<void(std::string_view)> write_error_output = {};
};

} // namespace esokit
