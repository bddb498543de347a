#pragma once

#include "driver/suite/files/fixtures.hpp"
#include "esokit/diagnostic.hpp"
#include "tools/suite/test_file.hpp"

#include <span>
#include <string>
#include <vector>

namespace esokit::suite {

struct TestFile {
    std::string path;
    std::string bytes;
    std::vector<TestCase> cases;
    // Those of the same name beside it: usually one, but the same task in several languages can share its cases.
    // It is empty if the caller brings its own.
    std::vector<std::string> programs;
    // The indexes of the cases that were asked for.
    std::vector<std::size_t> chosen;
    Fixtures fixtures = {};
};

struct Discovery {
    std::vector<TestFile> files; // Each once, in an order that depends on the names alone.
    std::vector<Diagnostic> errors;
};

// Whether the cases are for the programs beside them, or for some that the user has named.
enum class Programs { Beside, Named };

// Each path is a folder to search, a .test file, a program that has one, or `FILE.test:LINE` for one case.
Discovery discover_tests(std::span<const std::string> paths, Programs programs);

} // namespace esokit::suite
