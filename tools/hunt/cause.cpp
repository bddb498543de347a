#include "tools/hunt/cause.hpp"

#include "tools/hunt/shrinker.hpp"

#include <algorithm>

namespace esokit::hunt {

Signature::Signature(const Reference& reference, const Vetted& program, Symptom shown) : symptom(shown) {
    const Notation& notation = reference.generator().notation();
    constructs = notation.constructs(program.sample().source);
    add_constructs_of_data(program.sample().source, constructs);
    add_constructs_of_data(program.sample().input, constructs);
    if (!program.expected().errors.empty())
        constructs.insert(std::string(error_mark) + kind_of_error(program.expected().errors));

    telling = constructs;
    for (const std::string_view everyday : notation.everyday_constructs) telling.erase(std::string(everyday));
    if (telling.empty()) telling = constructs;
}

bool Signature::has_cause_of(const Signature& other) const {
    if (telling.empty() || other.telling.empty()) return telling == other.telling && symptom == other.symptom;
    // One fault gives wrong output here and a false error there, but a check that is missing is a fault of its own.
    if ((symptom == Symptom::MissedError) != (other.symptom == Symptom::MissedError) && telling != other.telling)
        return false;
    const auto shared = static_cast<std::size_t>(std::ranges::count_if(
        telling, [&](const std::string& construct) { return other.telling.contains(construct); }));
    const std::size_t in_either = telling.size() + other.telling.size() - shared;
    return shared == std::min(telling.size(), other.telling.size()) || 2 * shared > in_either;
}

bool Signature::may_explain(const Signature& larger) const {
    return symptom == larger.symptom && std::ranges::includes(larger.constructs, telling);
}

QuirkBits explaining_quirks(const Reference& reference, const Vetted& program, const Trial& actual, QuirkBits likely,
                            QuirkBits ruled_out) {
    const auto explains = [&](QuirkBits quirks) {
        const std::optional<Trial> ours = reference.run_toggled(program, quirks);
        return ours && !symptom_of(*ours, actual);
    };
    const QuirkBits every = reference.every_quirk() & ~ruled_out;
    std::vector<QuirkBits> guesses{likely};
    for (const QuirkBits base : {likely, every}) {
        for (QuirkBits bit = 1; bit <= every; bit <<= 1) guesses.push_back((base ^ bit) & every);
        guesses.push_back(every);
    }
    for (auto guess = guesses.begin(); guess != guesses.end(); ++guess) {
        if (std::find(guesses.begin(), guess, *guess) != guess || !explains(*guess)) continue;
        QuirkBits needed = *guess;
        for (const QuirkBits droppable : {every & ~likely, likely})
            for (QuirkBits bit = 1; bit <= every; bit <<= 1)
                if ((bit & needed & droppable) != 0 && explains(needed & ~bit)) needed &= ~bit;
        return needed;
    }
    return 0;
}

bool QuirkSuspect::needs_suspect(const Vetted& program, const Trial& result) const {
    if (!symptom_of(program.expected(), result)) return false;
    const std::optional<Trial> without = reference_.run_toggled(program, toggled_ & ~suspect_);
    return without && symptom_of(*without, result);
}

bool QuirkSuspect::is_shown_by(const Vetted& program) const {
    const std::optional<Trial> result = reference_.run_toggled(program, toggled_);
    return result && needs_suspect(program, *result);
}

bool QuirkSuspect::is_confirmed_by(const Vetted& program, const Trial& actual) const {
    const std::optional<Trial> foretold = reference_.run_toggled(program, toggled_);
    return foretold && !symptom_of(*foretold, actual) && needs_suspect(program, actual);
}

bool QuirkSuspect::is_refuted_by(const Vetted& program, const Trial& actual) const {
    // A silent failure proves little, since any error of the rival's would pass for it.
    if (actual.status != 0 && actual.output.empty()) return false;
    const std::optional<Trial> without = reference_.run_toggled(program, toggled_ & ~suspect_);
    return !symptom_of(program.expected(), actual) || (without && !symptom_of(*without, actual));
}

Vetted QuirkSuspect::shrink(const Vetted& program) const {
    const auto judge = [this](std::span<const Vetted> candidates) {
        return is_shown_by(candidates.front()) ? std::optional<std::size_t>(0) : std::nullopt;
    };
    Shrinker shrinker(reference_, program, {judge, 1, check_});
    shrinker.run();
    return shrinker.best();
}

} // namespace esokit::hunt
