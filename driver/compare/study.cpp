#include "driver/compare/study.hpp"

#include "common/error.hpp"
#include "common/text.hpp"
#include "driver/suite/files/lines.hpp"

#include <algorithm>

namespace esokit::compare {
namespace {

QuirkSet only(const Quirk& quirk) {
    return {false, {std::string(quirk.name)}};
}

QuirkSet all_but(const Quirk& left_out, std::span<const Quirk> quirks) {
    QuirkSet set;
    for (const Quirk& quirk : quirks)
        if (&quirk != &left_out) set.names.emplace_back(quirk.name);
    return set;
}

bool differ(const Run& left, const Run& right) {
    return compare_runs(left, right).agreement == Agreement::Different;
}

// Some quirks matter only beside others. Those are found by leaving each out of the whole set.
void add_joint_quirks(Study& study, const Runner& runner, const ProgramFile& program) {
    const std::span<const Quirk> quirks = program.language->info().quirks;
    const Run& with_all = study.rows.back().run;
    for (const Quirk& quirk : quirks)
        if (std::ranges::find(study.quirks, &quirk) == study.quirks.end() &&
            differ(with_all, runner.run({}, program, all_but(quirk, quirks))))
            study.quirks.push_back(&quirk);
    std::ranges::sort(study.quirks);
}

// Whether one run among those with no quirk and with a single one accounts for all that the whole set does.
bool is_explained(const Study& study) {
    const Run& with_all = study.rows.back().run;
    if (study.quirks.size() > 1) return false;
    const std::size_t row =
        study.quirks.empty() ? 0 : 1 + (study.quirks.front() - with_all.program->language->info().quirks.data());
    return !differ(study.rows[row].run, with_all);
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
        throw with_note(usage_error(formatted("cannot start `{}`", visible(run.label))),
                        abbreviated(suite::without_newline(run.trial.errors), 200));
    Comparison comparison = compare_runs(rows.empty() ? run : rows.front().run, run);
    rows.push_back({std::move(run), std::move(comparison)});
}

Agreement Study::agreement() const {
    Agreement worst = Agreement::Same;
    for (const Row& row : rows) worst = std::max(worst, row.comparison.agreement);
    return worst;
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

    for (const Quirk& quirk : quirks) {
        study.add(runner.run(std::string(quirk.name), program, only(quirk)));
        if (study.rows.back().comparison.agreement == Agreement::Different) study.quirks.push_back(&quirk);
    }
    study.add(runner.run("all quirks", program, {true}));
    if (!is_explained(study)) add_joint_quirks(study, runner, program);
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
