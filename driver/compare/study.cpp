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

// Of a run that failed. A syntax error may come late, from `eval` or a library, but then only output shows that it did.
bool has_started(const Run& run) {
    constexpr int runtime_error_status = 1;
    return run.trial.status == runtime_error_status || run.output_bytes > 0;
}

// The runs that have a row are not repeated.
std::vector<const Quirk*> quirks_behind(const Study& study, const Bench& bench, const ProgramFile& program) {
    const auto run_with = [&](const QuirkSet& set, std::optional<Run>& extra) -> const Run& {
        for (const Row& row : study.rows)
            if (row.run.quirks->all == set.all && row.run.quirks->names == set.names) return row.run;
        return extra.emplace(bench.run({}, program, set));
    };
    return quirks_that_matter(program.language->info().quirks, [&](const QuirkSet& left, const QuirkSet& right) {
        std::optional<Run> extra_left, extra_right;
        const Run& left_run = run_with(left, extra_left);
        return differ(left_run, run_with(right, extra_right));
    });
}

// A status that a program chose does not explain an error of the other implementation's, which may have the same.
bool is_alike_by_chance(const Run& ours, const Run& other) {
    return ours.end == Result::End::Exited && ours.trial.status != 0 &&
           (other.trial.status != ours.trial.status || (ours.trial.errors.empty() && !other.trial.errors.empty()));
}

void find_matching_semantics(Study& study, const Bench& bench, const ProgramFile& program) {
    const std::span<const Quirk> quirks = program.language->info().quirks;
    if (quirks.empty() || !study.rows.back().run.has_finished()) return;
    const Run& other = study.rows.back().run;
    const auto matches = [&](const QuirkSet& set) {
        const Run ours = bench.run({}, program, set);
        return compare_runs(ours, other).agreement <= Agreement::Failed && !is_alike_by_chance(ours, other);
    };
    const QuirkSet chosen = bench.chosen_quirks();
    if ((chosen.all || !chosen.names.empty()) && matches({})) {
        study.matching_dialect = "spec";
        return;
    }
    for (const Quirk& quirk : quirks)
        if (matches(only(quirk))) study.quirks.push_back(&quirk);
    if (!chosen.all && matches({true})) study.matching_dialect = "original";
}

Study compare_programs(const Bench& bench) {
    Study study{Study::Kind::Programs};
    for (const ProgramFile& program : bench.lineup().programs)
        study.add(bench.run(program.path, program, bench.chosen_quirks()));
    return study;
}

Study compare_quirks(const Bench& bench, const ProgramFile& program) {
    Study study{Study::Kind::Quirks};
    study.add(bench.run("no quirk", program, QuirkSet()));
    const std::span<const Quirk> quirks = program.language->info().quirks;
    if (quirks.empty()) return study;

    for (const Quirk& quirk : quirks) study.add(bench.run(std::string(quirk.name), program, only(quirk)));
    study.add(bench.run("all quirks", program, QuirkSet{true}));
    study.quirks = quirks_behind(study, bench, program);
    return study;
}

Study compare_implementations(const Bench& bench, const ProgramFile& program) {
    Study study{Study::Kind::Implementations};
    study.add(bench.run("esokit", program, bench.chosen_quirks()));
    study.add(bench.run(bench.lineup().other_command, program, std::nullopt));
    if (study.agreement() == Agreement::Different) find_matching_semantics(study, bench, program);
    return study;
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
    case Agreement::Failed: return kind != Kind::Programs || has_started(row.run);
    case Agreement::Unknown: return row.run.has_filled_output && rows.front().run.has_filled_output;
    case Agreement::Different: break;
    }
    return false;
}

bool Study::accepts_all() const {
    return std::ranges::all_of(rows, [&](const Row& row) { return accepts(row); });
}

void Study::count_steps(const Bench& bench) {
    for (Row& row : rows)
        if (!row.run.is_foreign()) row.run.steps = bench.count_steps(row.run);
}

Study study_on(const Bench& bench) {
    const Lineup& lineup = bench.lineup();
    Study study = lineup.other                  ? compare_implementations(bench, lineup.programs.front())
                  : lineup.programs.size() == 1 ? compare_quirks(bench, lineup.programs.front())
                                                : compare_programs(bench);
    // Each output holds a descriptor, and a series keeps thousands of studies.
    for (Row& row : study.rows) row.run.output.reset();
    return study;
}

} // namespace esokit::compare
