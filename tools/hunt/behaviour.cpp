#include "tools/hunt/behaviour.hpp"

#include "common/text.hpp"

#include <algorithm>

namespace esokit::hunt {
namespace {

bool adds_newline(std::string_view shorter, std::string_view longer) {
    return longer.size() == shorter.size() + 1 && longer.ends_with('\n') && longer.starts_with(shorter);
}

} // namespace

std::optional<Symptom> symptom_of(const Behaviour& expected, const Behaviour& actual) {
    constexpr int last_status_of_ours = 4;
    if (actual.end == Behaviour::End::Hung) return Symptom::Hang;
    if (actual.end == Behaviour::End::Flooded) return Symptom::Flood;
    if (actual.status != expected.status) {
        // A status that we gave too is no crash, though a shell reports one in the same way.
        if (actual.end == Behaviour::End::Crashed) return Symptom::Crash;
        if (expected.status == 0) return Symptom::FalseError;
        if (actual.status == 0 && !expected.message.empty()) return Symptom::MissedError;
        if (actual.status == 0 || expected.status > last_status_of_ours) return Symptom::WrongStatus;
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

Error with_its_words(Error error, std::string_view errors) {
    constexpr int most_lines = 8;
    if (!errors.empty()) error = with_note(std::move(error), "it says:");
    for (int count = 0; count < most_lines && !errors.empty(); ++count) {
        std::string_view line = errors.substr(0, errors.find('\n'));
        errors.remove_prefix(std::min(line.size() + 1, errors.size()));
        if (line.ends_with('\r')) line.remove_suffix(1);
        error = with_note(std::move(error), "  " + abbreviated(line, 200));
    }
    return error;
}

} // namespace esokit::hunt
