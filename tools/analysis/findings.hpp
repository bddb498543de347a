#pragma once

#include "tools/json.hpp"
#include "tools/program.hpp"

#include <span>
#include <vector>

namespace esokit::query {

struct Findings {
    std::vector<Diagnostic> diagnostics;
    int status = 0; // The highest among the errors.

    void add(const Error& error);
};

Findings check_program(const Program& program, const HostSettings& settings);

struct CheckedFile {
    Program program; // Without a language if it could not be loaded; then its findings hold an error.
    Findings findings;
};

// Where a program may be several files, files that were checked alone may be one program or several. So a line stays
// reported only if it is suspect either way.
void drop_what_other_files_explain(std::span<CheckedFile> files, const HostSettings& settings);

Json diagnostic_json(const Diagnostic& diagnostic);

} // namespace esokit::query
