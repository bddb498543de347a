#pragma once

#include "common/generator.hpp"
#include "common/language.hpp"
#include "tools/hunt/symptom.hpp"

#include <cstdint>
#include <optional>
#include <set>
#include <variant>

namespace esokit::hunt {

// A program that has ended in our sandbox without asking for the shell, a file or the network. Only a Reference makes
// one, and a Rival takes nothing else: that is how no other program reaches an implementation that has no sandbox.
class Vetted {
public:
    const Sample& sample() const { return sample_; }
    const Trial& expected() const { return expected_; }
    std::uint64_t steps() const { return steps_; }
    // A variant of it that takes more is taken to be endless.
    std::uint64_t steps_for_variants() const { return 2 * steps_ + 2000; }
    // Whether a .test file can hold its input and result.
    bool is_recordable() const;

private:
    friend class Reference;

    Vetted(Sample sample, Trial expected, std::uint64_t steps)
        : sample_(std::move(sample)), expected_(std::move(expected)), steps_(steps) {}

    Sample sample_;
    Trial expected_;
    std::uint64_t steps_;
};

// One bit for each of a language's quirks, in their order.
using QuirkBits = std::uint32_t;

// esokit's side of a comparison: runs programs in this process, in the sandbox, within limits.
class Reference {
public:
    // Enough for what the generators write, and little enough for a slow interpreter.
    static constexpr std::uint64_t usual_steps = 200'000;

    Reference(const Language& language, bool original_dialect);

    const Language& language() const { return language_; }
    const Generator& generator() const { return language_.generator(); }
    bool is_original() const { return is_original_; }
    QuirkBits every_quirk() const { return (QuirkBits{1} << language_.info().quirks.size()) - 1; }

    // The program, or why it may not be passed on.
    std::variant<Vetted, std::string> vet(Sample sample, std::uint64_t most_steps = usual_steps) const;
    // Its run with these quirks the other way from our dialect's. Nothing if that run does not end in the sandbox.
    std::optional<Trial> run_toggled(const Vetted& program, QuirkBits toggled) const;
    bool reads_input(const Sample& sample, std::uint64_t most_steps) const;
    // The names that it calls but nowhere defines, whether or not a run reaches them.
    std::set<std::string> undefined_callees(const Sample& sample) const;
    // The names that mean something before a program defines any.
    std::vector<std::string> built_in_names() const;

private:
    struct Run;

    Run run(const Sample& sample, QuirkBits toggled, std::optional<std::uint64_t> most_steps,
            std::string_view name = "program") const;

    const Language& language_;
    bool is_original_;
};

struct Drawn {
    Vetted program;
    FeatureSet features;
};

// The program of this seed: the first that the generator writes which ends, and which a .test file can hold.
// It is vetted in the `spec` dialect, so that a seed means one program in both.
Drawn draw_program(const Language& language, std::uint64_t seed, FeatureSet allowed);

} // namespace esokit::hunt
