#pragma once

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
    std::vector<std::string> programs;
    // The indexes of the cases that were asked for.
    std::vector<std::size_t> chosen;
};

struct Discovery {
    std::vector<TestFile> files; // Each once, in an order that depends on the names alone.
    std::vector<Diagnostic> errors;
};

// Each path is a folder to search, a .test file, a program that has one, or `FILE.test:LINE` for one case.
Discovery discover_tests(std::span<const std::string> paths);

} // namespace esokit::suite
