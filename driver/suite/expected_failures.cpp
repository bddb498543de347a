#include "driver/suite/expected_failures.hpp"

#include "common/error.hpp"
#include "common/host/files.hpp"
#include "common/text.hpp"
#include "driver/suite/files/rewrite.hpp"
#include "tools/suite/lines.hpp"
#include "tools/words.hpp"

#include <algorithm>
#include <filesystem>
#include <map>

namespace esokit::suite {
namespace {

// A path, and what follows it to choose one case: ` (case 2)` after a program, or `:14` after a .test file.
struct CaseName {
    std::filesystem::path path;
    std::string choice;
};

CaseName split_case_name(std::string_view name) {
    const std::size_t colon = name.rfind(':');
    const bool has_line = colon != std::string_view::npos && to_lower_ascii(name.substr(0, colon)).ends_with(".test");
    const std::size_t cut = has_line ? colon : name.ends_with(')') ? name.rfind(" (case ") : name.size();
    return {name.substr(0, cut), std::string(name.substr(std::min(cut, name.size())))};
}

// A link keeps its own name, as it does in a suite.
std::string identity_of(const std::filesystem::path& path) {
    std::error_code ignored;
    const std::filesystem::path folder = std::filesystem::absolute(path, ignored).parent_path();
    return std::filesystem::weakly_canonical(folder, ignored) / path.filename();
}

std::string line_for(const Job& job) {
    const std::string name = visible(job.name);
    return name.starts_with('#') || name.starts_with(' ') ? "./" + name : name;
}

// Finds the jobs that a line names, from whichever folder the list was written.
class JobIndex {
public:
    JobIndex(std::span<const Job> jobs, std::filesystem::path list_folder) : list_folder_(std::move(list_folder)) {
        for (std::size_t index = 0; index < jobs.size(); ++index) {
            const Job& job = jobs[index];
            by_line_[line_for(job)].push_back(index);
            const auto number = job.test - job.file->cases.data() + 1;
            add(job.program, formatted(" (case {})", number), index);
            add(job.file->path, formatted(":{}", job.test->first_line), index);
        }
    }

    std::vector<std::size_t> find(const std::string& line) const {
        if (const auto same = by_line_.find(line); same != by_line_.end()) return same->second;
        const std::size_t cut = line.rfind(" in ");
        if (cut == std::string::npos || !to_lower_ascii(line).ends_with(".test")) return find_by_path(line);

        // `PROGRAM in FILE.test` is for a program that --program named. A file's own name may read so too.
        const std::vector<std::size_t> of_file = find_by_path(line.substr(cut + 4));
        std::vector<std::size_t> found = find_by_path(line.substr(0, cut));
        std::erase_if(found, [&](std::size_t job) { return std::ranges::find(of_file, job) == of_file.end(); });
        return found.empty() ? find_by_path(line) : found;
    }

private:
    std::vector<std::size_t> find_by_path(const std::string& line) const {
        const CaseName name = split_case_name(line);
        const std::string wanted = ending_of(name.path);
        std::vector<std::size_t> found;
        const auto [first, last] = by_file_name_.equal_range(name.path.filename());
        for (auto entry = first; entry != last; ++entry) {
            const Candidate& candidate = entry->second;
            if (candidate.identity.ends_with(wanted) && (name.choice.empty() || name.choice == candidate.choice))
                found.push_back(candidate.job);
        }
        return found;
    }

    struct Candidate {
        std::string identity;
        std::string choice;
        std::size_t job;
    };

    void add(const std::filesystem::path& path, std::string choice, std::size_t job) {
        by_file_name_.emplace(path.filename(), Candidate{identity_of(path), std::move(choice), job});
    }

    // The whole path of the file, if it is found from here or from the list; else how that path must end.
    std::string ending_of(const std::filesystem::path& path) const {
        std::error_code ignored;
        for (const std::filesystem::path& place : {path, list_folder_ / path})
            if (std::filesystem::exists(place, ignored)) return identity_of(place);
        return (std::filesystem::path("/") / path).lexically_normal();
    }

    std::filesystem::path list_folder_;
    std::map<std::string, std::vector<std::size_t>> by_line_;
    std::multimap<std::string, Candidate> by_file_name_;
};

} // namespace

ExpectedFailures::ExpectedFailures(std::string path, std::span<const Job> jobs, bool updates)
    : path_(std::move(path)), jobs_(jobs), updates_(updates), is_listed_(jobs.size()), changes_(jobs.size()) {
    std::error_code failure;
    if (!std::filesystem::exists(path_, failure) && !failure) {
        if (updates_) return;
        throw usage_error(formatted("there is no `{}`; with --update, the run writes it", visible(path_)));
    }
    bytes_ = read_file(path_);
    const std::string text = normalise_text(*bytes_);
    for (const std::string_view line : lines_of(text)) lines_.push_back({std::string(without_newline(line))});
    match_lines();
}

void ExpectedFailures::match_lines() {
    const JobIndex index(jobs_, std::filesystem::path(path_).parent_path());
    for (Line& line : lines_) {
        const std::string_view name = without_blanks(line.text);
        if (name.empty() || name.starts_with('#')) continue;
        line.jobs = index.find(std::string(name));
        for (const std::size_t job : line.jobs) is_listed_[job] = true;
    }
}

void ExpectedFailures::apply(std::size_t job, CaseResult& result) {
    if (result.verdict == Verdict::Failed && (is_listed_[job] || updates_)) {
        // Listing these would hide that the command is missing.
        if (result.trial.end == Trial::End::NotStarted) return;
        result.verdict = Verdict::FailedAsExpected;
        if (!is_listed_[job]) changes_[job] = Change::Add;
    } else if (result.verdict == Verdict::Passed && is_listed_[job]) {
        changes_[job] = Change::Remove;
        if (updates_) return;
        result.verdict = Verdict::Failed;
        result.judgement.faults.push_back(formatted(
            "it passed unexpectedly: `{}` lists it as an expected failure; --update takes it off", visible(path_)));
    }
}

std::string ExpectedFailures::updated_text() const {
    const auto is_removed = [&](std::size_t job) { return changes_[job] == Change::Remove; };
    std::string text;
    for (const Line& line : lines_) {
        if (std::ranges::none_of(line.jobs, is_removed)) {
            text += line.text + "\n";
            continue;
        }
        for (const std::size_t job : line.jobs)
            if (!is_removed(job)) text += line_for(jobs_[job]) + "\n";
    }
    for (std::size_t job = 0; job < jobs_.size(); ++job)
        if (changes_[job] == Change::Add) text += line_for(jobs_[job]) + "\n";
    return text;
}

void ExpectedFailures::save() const {
    const bool is_changed = std::ranges::any_of(changes_, [](Change change) { return change != Change::None; });
    if (!updates_ || (bytes_ && !is_changed)) return;
    if (!bytes_) create_empty_file(path_);
    replace_file(path_, bytes_.value_or(""), updated_text());
}

} // namespace esokit::suite
