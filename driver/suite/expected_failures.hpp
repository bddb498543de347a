#pragma once

#include "driver/suite/job.hpp"

#include <optional>
#include <span>
#include <string>
#include <vector>

namespace esokit::suite {

// The file of --expected-failures: the cases that may fail, one on a line, named as a report names them.
class ExpectedFailures {
public:
    // A file that is missing is a usage error, unless it is about to be written.
    ExpectedFailures(std::string path, std::span<const Job> jobs, bool updates);

    // Gives a job's result the verdict that the list calls for. While updating, it is the list that gives way.
    void apply(std::size_t job, CaseResult& result);
    // Writes the list if `apply` changed it. Comments, and the lines of cases that did not run, stay.
    void save() const;

private:
    struct Line {
        std::string text;
        std::vector<std::size_t> jobs = {}; // Those that it names.
    };
    enum class Change { None, Add, Remove };

    void match_lines();
    std::string updated_text() const;

    std::string path_;
    std::span<const Job> jobs_;
    bool updates_;
    std::optional<std::string> bytes_; // Unset if there is no file yet.
    std::vector<Line> lines_;
    std::vector<bool> is_listed_;
    std::vector<Change> changes_;
};

} // namespace esokit::suite
