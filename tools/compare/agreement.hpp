#pragma once

// The one rule by which `esokit compare` and the playground judge two runs. A result is the output and the exit status.
// Messages are no part of it.

#include "tools/compare/difference.hpp"

namespace esokit::compare {

// The status of a run that reached one of esokit's limits, and the highest that an error of esokit's gives.
constexpr int limit_status = 4;

// Whether another implementation's status stands for ours. It need not number its failures as esokit does.
constexpr bool foreign_status_fits(int ours, int theirs) {
    return ours > 0 && ours <= limit_status ? theirs != 0 : theirs == ours;
}

struct Result {
    enum class End {
        Exited,  // The program ended by itself, with any status.
        Failed,  // An error ended it.
        Stopped, // A limit ended it, so it may have had more to print.
        Crashed,
    };

    std::string_view output;
    int status;
    End end;
    bool is_foreign = false; // It is another implementation's.
};

// From best to worst.
enum class Agreement {
    Same,
    Failed,  // An error ended both runs, after the same output.
    Unknown, // The runs did not finish, and had not parted by then.
    Different,
};

struct Comparison {
    Agreement agreement = Agreement::Same;
    std::optional<Difference> difference;
    bool endings_differ = false;
};

Comparison compare_results(const Result& left, const Result& right);

// One word, for JSON.
const char* name_of(Agreement agreement);

} // namespace esokit::compare
