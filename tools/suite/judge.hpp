#pragma once

#include "tools/suite/test_file.hpp"
#include "tools/suite/trial.hpp"

#include <optional>
#include <string>
#include <vector>

namespace esokit::suite {

// Who is being tested. The statuses 1 to 4 and the wording of messages are esokit's own and belong to no language,
// so another implementation is held to them only on request.
enum class Subject { Esokit, Foreign, ForeignStrict };

struct Judgement {
    std::vector<std::string> faults; // Empty for a pass.
    std::string diff;
    bool is_relaxed = false; // A status or a message differed, and the subject is not held to it.
};

Judgement judge(const TestCase& test, const Trial& trial, Subject subject);

bool accepts_status(const Ending& ending, int status, Subject subject);
bool accepts_errors(const Stated& part, std::string_view errors, Subject subject);
// Whether esokit refused its command line, so that the program never ran.
bool is_usage_error(const Trial& trial, Subject subject);

// Why a case says nothing about another implementation, which follows this dialect.
std::optional<std::string> reason_to_skip(const TestCase& test, std::string_view dialect, Subject subject);

} // namespace esokit::suite
