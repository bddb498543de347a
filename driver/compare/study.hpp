#pragma once

#include "driver/compare/run.hpp"

#include <span>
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
    // The worst of the rows.
    Agreement agreement() const;
    // Whether the row has the result that was asked for, which decides the exit status. Besides one that agrees, that
    // is one which is the same as far as --max-output says to look; or, of one program, one that fails in the same way.
    bool accepts(const Row& row) const;
    bool accepts_all() const;
};

Study compare_programs(const Runner& runner, std::span<const ProgramFile> programs);
Study compare_quirks(const Runner& runner, const ProgramFile& program);
Study compare_implementations(const Runner& runner, const ProgramFile& program, const std::string& command);

} // namespace esokit::compare
