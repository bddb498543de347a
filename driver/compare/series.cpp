#include "driver/compare/series.hpp"

#include "common/error.hpp"
#include "driver/signals.hpp"
#include "driver/suite/progress_line.hpp"
#include "tools/suite/lines.hpp"

#include <algorithm>
#include <cassert>
#include <mutex>

namespace esokit::compare {
namespace {

Bench bench_for(const Lineup& lineup, const Case& given, suite::Check check) {
    Spool input;
    input.append(given.input);
    return {lineup, std::move(input), std::move(check), given.file, given.test};
}

std::optional<std::string> reason_to_leave_out(const Lineup& lineup, const Case& given) {
    if (!lineup.other || given.test == nullptr) return {};
    if (auto obstacle = lineup.other->obstacle_in(given.test->flags, *lineup.programs.front().language))
        return obstacle;
    return suite::reason_to_skip(*given.test, lineup.options.quirks.all ? "original" : "spec", suite::Subject::Foreign);
}

} // namespace

const Series::Entry& Series::worst() const {
    assert(!entries.empty());
    return *std::ranges::max_element(
        entries, {}, [](const Entry& entry) { return std::pair(!entry.study.accepts_all(), entry.study.agreement()); });
}

std::size_t Series::count_differing() const {
    return std::ranges::count(entries, Agreement::Different,
                              [](const Entry& entry) { return entry.study.agreement(); });
}

std::map<const Quirk*, std::size_t> Series::quirk_counts() const {
    std::map<const Quirk*, std::size_t> counts;
    for (const Entry& entry : entries)
        for (const Quirk* quirk : entry.study.quirks) ++counts[quirk];
    return counts;
}

std::map<std::string, std::size_t> Series::dialect_counts() const {
    std::map<std::string, std::size_t> counts;
    for (const Entry& entry : entries)
        if (!entry.study.matching_dialect.empty()) ++counts[entry.study.matching_dialect];
    return counts;
}

std::vector<Case> cases_of_lines(std::string_view text) {
    std::vector<Case> cases;
    for (const std::string_view line : suite::lines_of(text))
        cases.push_back({formatted("line {}", cases.size() + 1), line});
    return cases;
}

std::vector<Case> cases_of_files(std::span<const suite::TestFile> files) {
    std::vector<Case> cases;
    for (const suite::TestFile& file : files) {
        for (const std::size_t index : file.chosen) {
            const suite::TestCase& test = file.cases[index];
            cases.push_back({formatted("{}:{}", file.path, test.first_line), test.input, &file, &test});
        }
    }
    return cases;
}

void compare_on_each(const Lineup& lineup, std::span<const Case> cases, std::size_t threads, Series& series) {
    Meter meter({});
    const InterruptScope interrupts(meter);
    std::mutex mutex; // Guards `series` and the two below.
    suite::ProgressLine progress;
    std::size_t parted = 0;

    const auto check = [&] {
        meter.check_stop();
        const std::lock_guard lock(mutex);
        if (progress.is_due())
            progress.show(formatted("[{}/{}] {} differ", series.entries.size(), cases.size(), parted));
    };
    suite::for_each_in_parallel(cases.size(), threads, check, [&](std::size_t index, const suite::Check& check_all) {
        const Case& given = cases[index];
        if (const auto reason = reason_to_leave_out(lineup, given)) {
            const std::lock_guard lock(mutex);
            ++series.skip_reasons[*reason];
            return;
        }
        Study study = study_on(bench_for(lineup, given, check_all));
        const std::lock_guard lock(mutex);
        parted += study.agreement() == Agreement::Different ? 1 : 0;
        const auto place = std::ranges::upper_bound(series.entries, &given, {}, &Series::Entry::given);
        series.entries.insert(place, {&given, std::move(study)});
    });
}

void count_steps_of_each(const Lineup& lineup, Series& series) {
    for (Series::Entry& entry : series.entries) entry.study.count_steps(bench_for(lineup, *entry.given, [] {}));
}

} // namespace esokit::compare
