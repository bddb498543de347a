#pragma once

#include <cstddef>
#include <exception>
#include <optional>
#include <string>
#include <vector>

namespace esokit {

// A place in a program. It owns its text, so it outlives the run.
struct Location {
    std::string file;
    std::size_t line = 0;   // From 1.
    std::size_t column = 0; // From 1, in characters.

    // The printable part of the line around the place, and which of its characters to underline.
    std::string excerpt;
    std::size_t mark_start = 0;
    std::size_t mark_width = 0;
};

struct Note {
    std::string message;
    std::optional<Location> location = {};
};

enum class Severity { Warning, Error };

struct Diagnostic {
    Severity severity = Severity::Error;
    std::string message;
    std::optional<Location> location = {};
    std::vector<Note> notes = {};
};

// The text that the command line prints, ending in a newline.
std::string render(const Diagnostic& diagnostic, bool colour = false);

enum class ErrorKind { Runtime, Usage, Syntax, Limit, Interrupted, OutputClosed };

// Everything that ends a run early.
class Error : public std::exception {
public:
    Error(ErrorKind kind, Diagnostic diagnostic) : kind_(kind), diagnostic_(std::move(diagnostic)) {}

    ErrorKind kind() const { return kind_; }
    int exit_status() const;
    const Diagnostic& diagnostic() const { return diagnostic_; }
    Diagnostic& diagnostic() { return diagnostic_; }
    const char* what() const noexcept override { return diagnostic_.message.c_str(); }

private:
    ErrorKind kind_;
    Diagnostic diagnostic_;
};

} // namespace esokit
