#include "driver/hunt/findings_folder.hpp"

#include "common/error.hpp"
#include "common/host/files.hpp"
#include "common/text.hpp"
#include "driver/hunt/report.hpp"
#include "tools/suite/lines.hpp"
#include "tools/suite/test_file.hpp"

#include <cerrno>
#include <cstdio>
#include <filesystem>

namespace esokit::hunt {
namespace {

bool is_taken(const std::string& path) {
    std::error_code ignored;
    return std::filesystem::exists(std::filesystem::symlink_status(path, ignored));
}

bool holds(const std::string& path, std::string_view bytes) {
    std::error_code ignored;
    return std::filesystem::is_regular_file(path, ignored) &&
           std::filesystem::file_size(path, ignored) == bytes.size() && read_file(path) == bytes;
}

} // namespace

void write_file(const std::string& path, std::string_view bytes) {
    // With `e`, a child that another thread starts does not inherit it.
    std::FILE* const file = std::fopen(path.c_str(), "wbe");
    const bool is_written = file != nullptr && std::fwrite(bytes.data(), 1, bytes.size(), file) == bytes.size();
    if ((file != nullptr && std::fclose(file) != 0) || !is_written)
        throw usage_error(formatted("cannot write `{}`: {}", visible(path), describe_errno(errno)));
}

FindingsFolder::FindingsFolder(std::string path, bool is_named, const Reference& reference)
    : path_(std::move(path)), reference_(reference) {
    if (is_named || is_taken(path_)) create();
}

void FindingsFolder::create() const {
    std::error_code failure;
    std::filesystem::create_directories(path_, failure);
    if (failure) throw usage_error(formatted("cannot make the folder `{}`: {}", visible(path_), failure.message()));
}

std::string FindingsFolder::test_file_for(const Finding& finding) const {
    const Vetted& program = finding.program;
    const Trial& expected = program.expected();
    suite::TestCase test;
    test.comments = {headline(finding, reference_)};
    const std::optional<Trial> other = reference_.run_toggled(program, reference_.every_quirk());
    if (!other || other->output != expected.output || other->status != expected.status)
        test.dialect = reference_.is_original() ? "original" : "spec";
    if (program.sample().needs_library) test.flags = {"--stdlib"};
    test.input = program.sample().input;
    test.expect_output(suite::without_newline(expected.output));
    if (expected.status != 0 && expected.errors.empty()) test.ending = {suite::Ending::Kind::Exit, expected.status};
    if (!expected.errors.empty()) test.ending = {suite::Ending::Kind::Failure};
    return suite::write_test_file({&test, 1});
}

const FindingsFolder::Saved& FindingsFolder::save(std::size_t index, const Finding& finding) {
    create();
    if (index == entries_.size()) entries_.push_back({{}, false});
    Entry& entry = entries_[index];
    const Entry replaced = entry;

    const Sample& sample = finding.program.sample();
    const bool has_test = finding.program.is_recordable();
    const std::string companion = has_test ? test_file_for(finding) : sample.input;
    const std::string_view label = finding.quirk != nullptr ? finding.quirk->name : name_of(finding.symptom);
    const std::string_view extension = reference_.language().info().extension;
    if (replaced.is_ours)
        for (const std::string& path : {replaced.saved.program, replaced.saved.test, replaced.saved.input})
            std::remove(path.c_str());

    for (std::size_t number = 1;; ++number) {
        const std::string stem = (std::filesystem::path(path_) / formatted("{}-{}", label, number)).string();
        const std::string program = stem + std::string(extension), beside = stem + (has_test ? ".test" : ".in");
        const bool is_free = !is_taken(program) && !is_taken(stem + ".test") && !is_taken(stem + ".in");
        if (!is_free && !(holds(program, sample.source) && holds(beside, companion))) continue;
        if (is_free) {
            write_file(program, sample.source);
            write_file(beside, companion);
        }
        entry = {{program, has_test ? beside : "", has_test ? "" : beside}, is_free};
        return entry.saved;
    }
}

} // namespace esokit::hunt
