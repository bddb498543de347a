#pragma once

#include "tools/suite/trial.hpp"

#include <optional>
#include <string_view>

namespace esokit::hunt {

// Of our own runs, `errors` is the error's message alone. It is never compared.
using suite::Trial;

enum class Symptom { WrongOutput, WrongStatus, FalseError, MissedError, Crash, Hang, Flood };

// How `actual` departs from what we did, if it does. It makes the allowances of `esokit test --against`: the statuses
// 1 to 4 stand for any failure, and a final newline may be missing or added.
std::optional<Symptom> symptom_of(const Trial& expected, const Trial& actual);

// Such as "wrong-output".
std::string_view name_of(Symptom symptom);

} // namespace esokit::hunt
