#include "tools/hunt/symptom.hpp"

#include "tools/compare/agreement.hpp"

namespace esokit::hunt {
namespace {

bool adds_newline(std::string_view shorter, std::string_view longer) {
    return longer.size() == shorter.size() + 1 && longer.ends_with('\n') && longer.starts_with(shorter);
}

} // namespace

std::optional<Symptom> symptom_of(const Trial& expected, const Trial& actual) {
    if (actual.end == Trial::End::TimedOut) return Symptom::Hang;
    if (actual.end == Trial::End::Flooded) return Symptom::Flood;
    // A status that we gave too is no crash, though a shell reports one in the same way.
    if (actual.end == Trial::End::Crashed && actual.status != expected.status) return Symptom::Crash;
    if (!compare::foreign_status_fits(expected.status, actual.status)) {
        if (expected.status == 0) return Symptom::FalseError;
        return actual.status == 0 && !expected.errors.empty() ? Symptom::MissedError : Symptom::WrongStatus;
    }
    const std::string &ours = expected.output, &theirs = actual.output;
    if (ours == theirs || adds_newline(ours, theirs) || adds_newline(theirs, ours)) return std::nullopt;
    return Symptom::WrongOutput;
}

std::string_view name_of(Symptom symptom) {
    constexpr std::string_view names[] = {"wrong-output", "wrong-status", "false-error", "missed-error",
                                          "crash",        "hang",         "flood"};
    return names[static_cast<std::size_t>(symptom)];
}

} // namespace esokit::hunt
