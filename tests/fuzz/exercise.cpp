#include "tests/fuzz/exercise.hpp"

#include "common/error.hpp"
#include "common/text.hpp"
#include "driver/suite/files/rewrite.hpp"
#include "tests/unit/run_program.hpp"
#include "tools/languages.hpp"

namespace esokit::testing {
namespace {

constexpr std::string_view program_input = "12\n3\nsome text\n\u00e9\xff\n";

HostSettings confined(double seconds) {
    return {.limits = {.timeout_seconds = seconds,
                       .max_depth = 200,
                       .max_memory_bytes = 16 << 20,
                       .max_output_bytes = 4 << 10},
            .sandbox = true};
}

// Where these strike depends on how the program is run.
bool hit_inexact_limit(const Ran& ran) {
    const auto names = [&](std::string_view flag) { return ran.errors.find(flag) != std::string::npos; };
    return ran.status == 4 && (names("--timeout") || names("--max-steps") || names("--max-memory"));
}

std::string describe(const Ran& ran) {
    return formatted("status {}, output \"{}\"\n{}", ran.status, abbreviated(ran.output, 300), ran.errors);
}

// Looks at the machine as a debugger would, less and less often.
class Inspector final : public Observer {
public:
    void before_step(const Machine& machine, Span span) override {
        if (++steps_ < next_look_) return;
        next_look_ += next_look_ / 2 + 1;
        locate(span);
        machine.state(0);
        machine.state(machine.frame_count() - 1);
    }

private:
    std::size_t steps_ = 0;
    std::size_t next_look_ = 1;
};

std::optional<std::string> exercise_language(const Language& language, std::string_view text) {
    Options options = options_for(text);
    Inspector inspector;
    Options watched = options;
    watched.observer = &inspector;
    HostSettings few_steps = confined(0.2);
    few_steps.limits.max_steps = 5000;
    const Ran stepped = run_program(language, text, std::string(program_input), watched, few_steps);
    if (hit_inexact_limit(stepped)) {
        const Ran longer = run_program(language, text, std::string(program_input), options, confined(0.01));
        if (longer.output.starts_with(stepped.output) || stepped.output.starts_with(longer.output)) return {};
        return formatted("step by step: {}\noptimised: {}", describe(stepped), describe(longer));
    }

    for (const bool optimize : {false, true}) {
        options.optimize = optimize;
        const Ran plain = run_program(language, text, std::string(program_input), options, confined(10));
        if (plain == stepped || plain.errors.find("--max-memory") != std::string::npos) continue;
        return formatted("step by step: {}\n{}: {}", describe(stepped), optimize ? "optimised" : "unoptimised",
                         describe(plain));
    }
    return {};
}

// Whatever the reader accepts, --update must be able to rewrite into a file that expects the new output.
std::optional<std::string> exercise_test_file(std::string_view bytes) {
    const std::vector<suite::TestCase> cases = suite::read_test_file("a.test", bytes);
    suite::Trial trial;
    trial.output = bytes.substr(bytes.size() / 2, 40);
    trial.status = static_cast<int>(bytes.size() % 2);
    suite::TestFileRewriter rewriter(bytes);
    if (rewriter.record(cases.back(), trial, suite::Subject::Esokit)) return {};

    const std::string rewritten = rewriter.bytes();
    try {
        const std::vector<suite::TestCase> again = suite::read_test_file("a.test", rewritten);
        if (again.size() == cases.size() && again.back().input == cases.back().input &&
            suite::judge(again.back(), trial, suite::Subject::Esokit).faults.empty())
            return {};
        return "the rewritten file means something else: " + visible(rewritten);
    } catch (const Error& error) {
        return "the rewritten file does not read: " + render(error.diagnostic());
    }
}

} // namespace

Options options_for(std::string_view text) {
    Options options;
    options.quirks.all = text.size() % 4 == 0;
    options.load_stdlib = text.size() % 3 == 0;
    return options;
}

std::optional<std::string> exercise(std::string_view target, std::string_view bytes) {
    if (target == "lsp") return exercise_lsp(bytes);
    const Language* language = target == "test-file" ? nullptr : &language_named(target.substr(0, target.find('-')));
    try {
        if (language == nullptr) return exercise_test_file(bytes);
        return target.ends_with("-analysis") ? exercise_front_end(*language, bytes)
                                             : exercise_language(*language, bytes);
    } catch (const Error& error) {
        if (error.kind() != ErrorKind::Usage) throw;
        return {}; // A malformed .test file, or an encoding that is refused.
    }
}

} // namespace esokit::testing
