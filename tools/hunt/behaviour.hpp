#pragma once

#include "common/error.hpp"

#include <optional>
#include <string>
#include <string_view>

namespace esokit::hunt {

// What one run of a program did.
struct Behaviour {
    enum class End { Exited, Crashed, Hung, Flooded };

    End end = End::Exited;
    int status = 0;
    std::string output;
    std::string message; // Our error's message, or the rival's standard error. It is never compared.
    double seconds = 0;  // Of the rival's runs.
};

enum class Symptom { WrongOutput, WrongStatus, FalseError, MissedError, Crash, Hang, Flood };

// How `actual` departs from what we did, if it does. It makes the allowances of `esokit test --against`: the statuses
// 1 to 4 stand for any failure, and a final newline may be missing or added.
std::optional<Symptom> symptom_of(const Behaviour& expected, const Behaviour& actual);

// Such as "wrong-output".
std::string_view name_of(Symptom symptom);

// The error with the first lines of a command's standard error. Each is a note, since a note is one line.
Error with_its_words(Error error, std::string_view errors);

} // namespace esokit::hunt
