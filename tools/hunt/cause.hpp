#pragma once

#include "tools/hunt/reference.hpp"

#include <functional>

// Why two implementations differ, as far as one can tell from outside. A quirk is a cause that can be proved. Of any
// other, the best evidence is what a program still needs after shrinking.
namespace esokit::hunt {

struct Signature {
    // Our own error is a construct too, and starts with this.
    static constexpr std::string_view error_mark = "error: ";

    Symptom symptom;
    Constructs constructs;
    Constructs telling; // Without the everyday ones, unless that leaves none.

    Signature(const Reference& reference, const Vetted& program, Symptom shown);

    // Of two shrunk programs.
    bool has_cause_of(const Signature& other) const;
    // Whether a program that is not shrunk yet has all that this one needed.
    bool may_explain(const Signature& larger) const;
};

// The fewest quirks that, toggled, make esokit do what the rival did; 0 if none do. `likely` ones are tried first,
// and `ruled_out` ones never.
QuirkBits explaining_quirks(const Reference& reference, const Vetted& program, const Trial& actual, QuirkBits likely,
                            QuirkBits ruled_out);

// esokit with some quirks toggled, in the place of a rival that seems to have them, to single out one.
class QuirkSuspect {
public:
    QuirkSuspect(const Reference& reference, QuirkBits toggled, QuirkBits suspect, std::function<void()> check)
        : reference_(reference), toggled_(toggled), suspect_(suspect), check_(std::move(check)) {}

    bool is_shown_by(const Vetted& program) const;
    Vetted shrink(const Vetted& program) const;
    // Whether the rival did as foretold, and so shows the suspect.
    bool is_confirmed_by(const Vetted& program, const Trial& actual) const;
    // Whether the rival did just what esokit does without the suspect, on a program that shows it.
    bool is_refuted_by(const Vetted& program, const Trial& actual) const;

private:
    bool needs_suspect(const Vetted& program, const Trial& result) const;

    const Reference& reference_;
    QuirkBits toggled_;
    QuirkBits suspect_;
    std::function<void()> check_;
};

} // namespace esokit::hunt
