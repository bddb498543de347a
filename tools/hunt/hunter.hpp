#pragma once

// Differential testing: runs programs on esokit and on a rival implementation, and turns each difference into a small
// program with a cause.
//
//     reference   runs a program in our sandbox, and vouches for it
//     symptom     how two runs differ
//     shrinker    tries edits (*_edits.cpp, on a program's layout) while the difference lasts
//     cause       which quirk explains a difference, or what it has in common with an earlier one
//     hunter      decides what is worth the rival's time
//
// Runs of the rival are what is scarce. A difference that quirks explain, if unrelated programs bear them out, is
// shrunk on esokit alone, and those quirks are allowed for from then on. A program that has all that an earlier
// finding needed is probably no news. It is run once more with that cut out, and otherwise such programs get only a
// share of the runs.

#include "tools/hunt/cause.hpp"
#include "tools/hunt/shrinker.hpp"

#include <functional>
#include <optional>
#include <set>
#include <span>
#include <vector>

namespace esokit::hunt {

// The other implementation.
class Rival {
public:
    struct Request {
        const Vetted* program;
        double seconds; // After which it counts as hung.
    };

    virtual ~Rival() = default;
    virtual std::vector<Trial> run(std::span<const Request> requests) = 0;
    // How many programs it can run at once.
    virtual std::size_t width() const = 0;
};

struct Finding {
    Vetted program;
    Trial actual;
    Symptom symptom;
    std::optional<std::uint64_t> seed; // Of the program that it was shrunk from.
    bool is_shrunk = true;             // False if the work was stopped.
    const Quirk* quirk = nullptr;
    bool is_repeatable = true;              // All that are not count as one cause.
    std::vector<Signature> signatures = {}; // Of each shrunk program that was put down to it.
    std::uint64_t programs = 1;             // How many were, the probable ones included.
};

struct HuntPlan {
    std::uint64_t seed = 1;
    std::uint64_t programs = 1000;
    FeatureSet features = every_feature;
    bool stops_at_first = false;
    double timeout_seconds = 5;
};

// Who waits for the results. Each of these may throw to stop the work.
class HuntObserver {
public:
    virtual ~HuntObserver() = default;
    // Called many times a second.
    virtual void check() = 0;
    // From then on nothing new is started.
    virtual bool is_time_up() const = 0;
    // This finding is new, or has a smaller program now.
    virtual void keep(std::size_t index, const Finding& finding) = 0;
};

class Hunter {
public:
    Hunter(const Reference& reference, Rival& rival, HuntObserver& observer, const HuntPlan& plan);

    // Both throw a usage error if the rival runs no program at all.
    void hunt();
    void examine(const Vetted& program);
    // After an exception, keeps the difference that was being shrunk as it then was.
    void salvage();

    const std::vector<Finding>& findings() const { return findings_; }
    std::uint64_t programs_run() const { return programs_run_; }
    std::uint64_t programs_differing() const { return programs_differing_; }
    std::uint64_t rival_runs() const { return rival_runs_; }
    // Null unless a difference is being shrunk.
    const Vetted* shrinking() const { return pending_ ? &pending_->program : nullptr; }

private:
    struct Example {
        Vetted program;
        std::optional<std::uint64_t> seed;
    };

    std::optional<Vetted> draw(std::uint64_t seed) const;
    bool check_rival();
    double patience_for(const Vetted& program) const;
    Trial run_alone(const Vetted& program, double seconds);
    std::vector<Trial> run_all(std::span<const Vetted> programs);
    bool is_finished() const;

    std::optional<Symptom> unexplained_symptom(const Vetted& program, const Trial& actual) const;
    void compare(const Vetted& program, Trial actual, std::optional<std::uint64_t> seed);
    bool investigate(const Vetted& program, const Trial& actual, std::optional<std::uint64_t> seed);
    bool put_down_to_quirks(const Vetted& program, const Trial& actual, std::optional<std::uint64_t> seed);
    QuirkBits quirks_behind(const Vetted& program, const Trial& actual);
    bool refutes(const QuirkSuspect& suspect);
    Example smallest_example(const QuirkSuspect& suspect, const Example& start) const;
    Finding* probable_cause(const Vetted& program, Symptom symptom);
    std::optional<Vetted> without_known_causes(const Vetted& program, Symptom symptom);
    bool can_afford_doubt(const Vetted& program, const Trial& actual, Symptom symptom) const;
    bool shrink_pending(std::uint64_t most_runs);
    void record(Finding finding);

    const Reference& reference_;
    Rival& rival_;
    HuntObserver& observer_;
    HuntPlan plan_;

    std::vector<Finding> findings_;
    std::optional<Finding> pending_;
    QuirkBits rival_quirks_ = 0;
    QuirkBits controlled_quirks_ = 0;        // Each fitted a difference, and was then tried on unrelated programs.
    QuirkBits refuted_quirks_ = 0;           // Of those, the ones that the rival did not show there.
    std::set<std::string> differences_seen_; // The first bytes that differed, of each program that was shrunk.
    double usual_seconds_ = 0;
    std::uint64_t rival_runs_ = 0;
    std::uint64_t programs_run_ = 0;
    std::uint64_t programs_differing_ = 0;
    std::uint64_t shrinking_runs_ = 0; // For the difference in hand.
    std::uint64_t wasted_runs_ = 0;    // For those that proved to be known.
};

// The seed of a hunt's program, which `esokit generate` takes. The first is the hunt's own.
std::uint64_t seed_of_program(std::uint64_t hunt_seed, std::uint64_t index);

} // namespace esokit::hunt
