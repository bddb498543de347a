#pragma once

#include "driver/compare/study.hpp"

#include <map>
#include <span>
#include <string>
#include <vector>

// One question, asked on many inputs: the cases of .test files, or the lines of one input.
namespace esokit::compare {

struct Case {
    std::string name; // Such as `primes.test:12` or `line 3`.
    std::string_view input;
    const suite::TestFile* file = nullptr; // Both are null for a line.
    const suite::TestCase* test = nullptr;
};

struct Series {
    struct Entry {
        const Case* given;
        Study study;
    };

    std::vector<Entry> entries = {}; // In the order of the cases, less those that were skipped or not reached.
    std::map<std::string, std::size_t> skip_reasons = {};

    // The entry that stands for all: the first of the worst among those that decide the exit status. There must be one.
    const Entry& worst() const;
    std::size_t count_differing() const;
    // In how many entries the study names each quirk, in the order of the language's quirks.
    std::map<const Quirk*, std::size_t> quirk_counts() const;
    std::map<std::string, std::size_t> dialect_counts() const;
};

// The text must outlive these.
std::vector<Case> cases_of_lines(std::string_view text);
std::vector<Case> cases_of_files(std::span<const suite::TestFile> files);

// Compares this many cases at once. If it throws, as on Ctrl-C, `series` holds those that were done.
void compare_on_each(const Lineup& lineup, std::span<const Case> cases, std::size_t threads, Series& series);
void count_steps_of_each(const Lineup& lineup, Series& series);

} // namespace esokit::compare
