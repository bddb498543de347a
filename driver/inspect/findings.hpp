#pragma once

#include "driver/program_options.hpp"
#include "tools/json.hpp"

#include <vector>

namespace esokit::inspect {

struct Findings {
    std::vector<Diagnostic> diagnostics;
    int status = 0; // The highest among the errors.
};

// Checks each file that the options name, and goes on after one that is wrong or unreadable.
Findings check_files(const ProgramOptions& options);

Json diagnostic_json(const Diagnostic& diagnostic);

} // namespace esokit::inspect
