#pragma once

#include "driver/compare/run.hpp"

#include <string>
#include <vector>

// The three questions that `compare` answers.
namespace esokit::compare {

struct Row {
    Run run;
    Comparison comparison; // With the first row.
};

struct Study {
    enum class Kind { Programs, Quirks, Implementations };

    Kind kind;
    std::vector<Row> rows = {};
    // Quirks: those that the result depends on. Implementations: those that each give esokit the other's result.
    std::vector<const Quirk*> quirks = {};
    // Implementations: a dialect that gives esokit the other's result.
    std::string matching_dialect = {};

    void add(Run run);
    void count_steps(const Bench& bench);
    // The worst of the rows.
    Agreement agreement() const;
    // Whether the row has the result that was asked for, which decides the exit status. Besides one that agrees, that
    // is one which is the same as far as --max-output says to look; or one that fails in the same way, unless they are
    // different programs that never started.
    bool accepts(const Row& row) const;
    bool accepts_all() const;
};

// Of implementations if the lineup has another, else of programs if it has several, else of quirks.
Study study_on(const Bench& bench);

} // namespace esokit::compare
