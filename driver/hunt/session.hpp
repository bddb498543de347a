#pragma once

#include "driver/command.hpp"
#include "tools/hunt/hunter.hpp"

#include <optional>
#include <string>

namespace esokit::hunt {

// The options that `hunt` and `shrink` share.
struct SessionOptions {
    std::optional<std::string> against;
    std::optional<std::string> folder;
    std::optional<double> seconds;
    std::optional<double> timeout_seconds;
    std::optional<std::uint64_t> jobs;
    std::string dialect = "spec";
    std::string format = "text";
    // How the command takes the library, as --forward says. Unset if no program may use it.
    std::optional<std::string> library_form;

    void declare(CommandLine& line);
    // Throws a usage error for what is missing or makes no sense.
    void check(const Language& language) const;
};

// Hunts by the plan, or examines just `program` if it is not null. Shows progress, keeps each finding as it comes,
// prints the report and gives the exit status. A signal ends it early, with all of that done.
int run_session(const Reference& reference, const SessionOptions& options, HuntPlan plan, const Vetted* program);

} // namespace esokit::hunt
