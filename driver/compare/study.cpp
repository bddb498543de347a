#include "driver/compare/study.hpp"

#include "common/error.hpp"
#include "common/text.hpp"
#include "tools/compare/quirks.hpp"

#include <algorithm>

namespace esokit::compare {
namespace {

bool differ(const Run& left, const Run& right) {
    return compare_runs(left, right).agreement == Agreement::Different;
}

// The runs that have a row are not repeated.
std::vector<const Quirk*> quirks_behind(const Study& study, const Runner& runner, const ProgramFile& program) {
    const auto run_with = [&](const QuirkSet& set, std::optional<Run>& extra) -> const Run& {
        for (const Row& row : study.rows)
            if (row.run.quirks->all == set.all && row.run.quirks->names == set.names) return row.run;
        return extra.emplace(runner.run({}, program, set));
    };
    return quirks_that_matter(program.language->info().quirks, [&](const QuirkSet& left, const QuirkSet& right) {
        std::optional<Run> extra_left, extra_right;
        const Run& left_run = run_with(left, extra_left);
        return differ(left_run, run_with(right, extra_right));
    });
}

void find_matching_semantics(Study& study, const Runner& runner, const ProgramFile& program) {
    const std::span<const Quirk> quirks = program.language->info().quirks;
    if (quirks.empty() || !study.rows.back().run.has_finished()) return;
    const auto matches = [&](const QuirkSet& set) {
        return !differ(runner.run({}, program, set), study.rows.back().run);
    };
    const QuirkSet& chosen = runner.chosen_quirks();
    if ((chosen.all || !chosen.names.empty()) && matches({})) {
        study.matching_dialect = "spec";
        return;
    }
    for (const Quirk& quirk : quirks)
        if (matches(only(quirk))) study.quirks.push_back(&quirk);
    if (!chosen.all && matches({true})) study.matching_dialect = "original";
}

} // namespace

void Study::add(Run run) {
    if (run.trial.end == suite::Trial::End::NotStarted)
        throw suite::with_errors_of(run.trial, usage_error(formatted("cannot start `{}`", visible(run.label))));
    Comparison comparison = compare_runs(rows.empty() ? run : rows.front().run, run);
    rows.push_back({std::move(run), std::move(comparison)});
}

Agreement Study::agreement() const {
    Agreement worst = Agreement::Same;
    for (const Row& row : rows) worst = std::max(worst, row.comparison.agreement);
    return worst;
}

bool Study::accepts(const Row& row) const {
    switch (row.comparison.agreement) {
    case Agreement::Same: return true;
    case Agreement::Failed: return kind != Kind::Programs;
    case Agreement::Unknown: return row.run.has_filled_output && rows.front().run.has_filled_output;
    case Agreement::Different: break;
    }
    return false;
}

bool Study::accepts_all() const {
    return std::ranges::all_of(rows, [&](const Row& row) { return accepts(row); });
}

Study compare_programs(const Runner& runner, std::span<const ProgramFile> programs) {
    Study study{Study::Kind::Programs};
    for (const ProgramFile& program : programs) study.add(runner.run(program.path, program, runner.chosen_quirks()));
    return study;
}

Study compare_quirks(const Runner& runner, const ProgramFile& program) {
    Study study{Study::Kind::Quirks};
    study.add(runner.run("no quirk", program, {}));
    const std::span<const Quirk> quirks = program.language->info().quirks;
    if (quirks.empty()) return study;

    for (const Quirk& quirk : quirks) study.add(runner.run(std::string(quirk.name), program, only(quirk)));
    study.add(runner.run("all quirks", program, {true}));
    study.quirks = quirks_behind(study, runner, program);
    return study;
}

Study compare_implementations(const Runner& runner, const ProgramFile& program, const std::string& command) {
    const suite::ForeignCommand other(command);
    Study study{Study::Kind::Implementations};
    study.add(runner.run("esokit", program, runner.chosen_quirks()));
    study.add(runner.run_foreign(command, program, other));
    if (study.agreement() == Agreement::Different) find_matching_semantics(study, runner, program);
    return study;
}

} // namespace esokit::compare
