#pragma once

#include "common/execute.hpp"

#include <string>
#include <string_view>

namespace esokit::testing {

// A host whose streams are strings.
struct TestHost {
    explicit TestHost(std::string input_text = {}, HostSettings settings = {})
        : input(std::move(input_text)), host(input, output, errors, std::move(settings)) {}

    StringReader input;
    StringWriter output;
    StringWriter errors;
    Host host;
};

struct Ran {
    int status;
    std::string output;
    std::string errors; // Warnings and the error, as the command line prints them.

    bool operator==(const Ran&) const = default;
};

inline SourcePtr program_source(const Language& language, std::string_view text) {
    return std::make_shared<Source>("main" + std::string(language.info().extension), text);
}

inline Ran run_program(const Language& language, std::string_view text, std::string input = {},
                       const Options& options = {}, HostSettings settings = {}) {
    TestHost test(std::move(input), std::move(settings));
    const SourcePtr files[] = {program_source(language, text)};
    const Outcome outcome = execute(*language.make_machine(test.host, options), files);
    const std::string message = outcome.error ? render(outcome.error->diagnostic()) : "";
    return {outcome.status, test.output.take(), test.errors.take() + message};
}

} // namespace esokit::testing
