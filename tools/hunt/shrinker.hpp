#pragma once

#include "tools/hunt/edits.hpp"
#include "tools/hunt/reference.hpp"

#include <functional>
#include <optional>
#include <span>
#include <unordered_set>

namespace esokit::hunt {

// Edits a program for as long as it stays interesting. A run of the rival costs a hundred of ours, so an edit is first
// tried on esokit, and dropped if the program then fails in a new way or has lost its output.
class Shrinker {
public:
    struct Judge {
        // The first of these that is interesting. The result must not depend on how many come at once.
        std::function<std::optional<std::size_t>(std::span<const Vetted>)> first_interesting;
        std::size_t width = 1;         // How many it can try at once.
        std::function<void()> check{}; // Called often; it throws to stop the work.
        bool needs_output = false;     // Whether a program that prints nothing is a waste of its time.
    };

    Shrinker(const Reference& reference, Vetted start, Judge judge);

    // Until no edit helps.
    void run();
    // It is good at any time, so also after `run` has thrown.
    const Vetted& best() const { return best_; }

private:
    using Pass = std::function<Edits(const Draft&)>;

    bool apply(const Pass& pass);
    bool apply_by_halves(Edits (*pass)(const Draft&, std::size_t), std::size_t count);
    std::optional<Vetted> prepare(Sample sample) const;

    const Reference& reference_;
    std::vector<std::string> built_in_names_;
    std::set<std::string> undefined_callees_; // Of the program that it began with.
    Judge judge_;
    Vetted best_;
    std::unordered_set<std::uint64_t> tried_; // Hashes.
};

// An error's message without the names and numbers in it.
std::string kind_of_error(std::string_view message);

} // namespace esokit::hunt
