#include "common/error.hpp"
#include "common/host/files.hpp"
#include "common/text.hpp"
#include "driver/command.hpp"
#include "driver/console.hpp"
#include "driver/program_options.hpp"
#include "driver/suite/parallel.hpp"
#include "driver/suite/session.hpp"
#include "platform/files.hpp"
#include "tools/languages.hpp"

#include <algorithm>
#include <fnmatch.h>
#include <unistd.h>

namespace esokit {
namespace {

// Each running case holds several descriptors, and a process usually gets 1,024.
constexpr std::uint64_t most_parallel_cases = 128;

struct Shard {
    std::uint64_t number = 1;
    std::uint64_t count = 1;
};

Shard parse_shard(const std::string& text) {
    const std::size_t slash = text.find('/');
    const Shard shard = slash == std::string::npos
                            ? Shard{0, 0}
                            : Shard{parse_count(text.substr(0, slash)), parse_count(text.substr(slash + 1))};
    if (shard.number < 1 || shard.number > shard.count)
        throw usage_error(formatted("expected K/N with K from 1 to N, such as 2/4, but got `{}`", visible(text)));
    return shard;
}

bool matches_filter(const suite::Job& job, const std::string& filter) {
    const auto matches = [&](const std::string& name) {
        return name.find(filter) != std::string::npos || fnmatch(("*" + filter + "*").c_str(), name.c_str(), 0) == 0;
    };
    return matches(job.name) || matches(job.file->path);
}

class TestCommand final : public Command {
public:
    void declare(CommandLine& line) override {
        const auto add_program = [this](const std::string& path) { name_program(path); };
        const auto set_jobs = [this](const std::string& text) { set_threads(text); };
        const auto set_timeout = [this](const std::string& text) { run_.timeout_seconds = parse_seconds(text); };
        const auto add_filter = [this](const std::string& text) { filters_.push_back(text); };
        const auto set_shard = [this](const std::string& text) { shard_ = parse_shard(text); };
        const auto add_command = [this](const std::string& command) { commands_.push_back(command); };
        const auto forward = [this](const std::string& flag) { forwarded_.push_back(flag); };

        line.words("PATH", paths_, "Folders of .test files, single ones, or FILE.test:LINE for one case");
        line.option("--program", "FILE", add_program, "Run the cases on this program, not on the one beside them");
        line.option("-j,--jobs", "N", set_jobs, "Run this many cases at once (default: one for each processor)");
        line.option("--timeout", "SECONDS", set_timeout, "Fail a case that takes longer (default: 10)");
        line.option("--filter", "PATTERN", add_filter, "Run only the cases whose path contains this text or glob");
        line.option("--shard", "K/N", set_shard, "Run only the Kth of N equal shares of the cases");
        line.choice("--format", {"text", "tap", "junit", "json", "html"}, format_, "How to write the report");
        line.flag("-v,--verbose", verbose_, "List the cases that pass or are skipped too");
        line.text("--expected-failures", "FILE", expected_failures_, "Let the cases that this file lists fail");
        line.flag("--update", updates_, "Rewrite failing cases to expect what they got, or else the expected failures");
        line.option("--against", "COMMAND", add_command, "Test another implementation; {} stands for the program");
        line.option("--forward", "FLAG", forward,
                    "With --against, pass on this flag or file instead of skipping its cases");
        line.flag("--strict", run_.strict, "With --against, demand esokit's own statuses and messages too");
        program_.declare_semantics(line);
        line.flag("--sandbox", program_.settings.sandbox, "Run every case in the sandbox");
    }

    int run() override {
        if (paths_.empty()) throw usage_error("name the tests to run: esokit test PATH...");
        std::vector<suite::SessionSettings> sessions = plan_sessions();
        const suite::Discovery discovery =
            suite::discover_tests(paths_, programs_.empty() ? suite::Programs::Beside : suite::Programs::Named);
        for (const Diagnostic& error : discovery.errors) report(error);
        if (!discovery.errors.empty()) return usage_error({}).exit_status();

        const std::vector<suite::Job> jobs = select(suite::jobs_of(discovery.files, programs_));
        std::optional<suite::ExpectedFailures> expected;
        if (expected_failures_)
            sessions.front().expected_failures = &expected.emplace(*expected_failures_, jobs, updates_);

        const std::unique_ptr<suite::Report> output = make_report();
        bool has_failed = false;
        for (const suite::SessionSettings& settings : sessions) {
            const suite::Tally tally = suite::Session(jobs, settings, *output).run();
            if (format_ != "text" && format_ != "tap") print_error(tally.summary());
            if (tally.skipped > 0 && tally.skipped == jobs.size() && shard_.count == 1)
                throw usage_error("nothing was tested: every case was skipped");
            has_failed = has_failed || tally.failed > 0;
        }
        if (expected) expected->save();
        return has_failed ? 1 : 0;
    }

private:
    void name_program(const std::string& path) {
        const platform::FileKind kind = platform::kind_of(path);
        if (kind == platform::FileKind::Pipe || kind == platform::FileKind::Device)
            throw usage_error(formatted("`{}` is not a regular file, and each case must read it again", visible(path)));
        read_file(path); // This reports a file that is missing.
        if (language_of_path(path) == nullptr)
            throw usage_error(formatted("`{}` has the extension of none of {}", visible(path), language_names()));
        if (std::ranges::find(programs_, path) == programs_.end()) programs_.push_back(path);
    }

    void set_threads(const std::string& text) {
        threads_ = parse_count(text);
        if (threads_ == 0) throw usage_error("at least one case must run at a time");
    }

    // One for each command of --against, or one for esokit itself.
    std::vector<suite::SessionSettings> plan_sessions() {
        if (commands_.size() > 1 && format_ != "html") {
            report(warning("only the last --against counts: --format html gives each a column", {}));
            commands_.erase(commands_.begin(), commands_.end() - 1);
        }
        if (commands_.size() > 1 && (updates_ || expected_failures_))
            throw usage_error("--update and --expected-failures are for one implementation, but several were given");

        std::vector<suite::SessionSettings> sessions;
        if (commands_.empty()) sessions.push_back(session_settings({}));
        for (const std::string& command : commands_) sessions.push_back(session_settings(command));
        return sessions;
    }

    suite::SessionSettings session_settings(const std::optional<std::string>& against) const {
        suite::SessionSettings settings{runner_for(against), run_, std::min(threads_, most_parallel_cases),
                                        repeat_words(against)};
        settings.run.update = updates_ && !expected_failures_;
        settings.run.quirks = program_.options.quirks;
        return settings;
    }

    suite::Runner runner_for(const std::optional<std::string>& against) const {
        if (!against) return {program_.options, program_.settings};
        Options ours_alone = program_.options;
        ours_alone.quirks.all = false;
        if (const auto flags = suite::run_flags(ours_alone, program_.settings); !flags.empty())
            throw usage_error(
                formatted("{} is for esokit's own runs, and cannot reach the command of --against", flags.front()));
        return {*against, forwarded_};
    }

    std::vector<std::string> repeat_words(const std::optional<std::string>& against) const {
        std::vector<std::string> words = suite::run_flags(program_.options, program_.settings);
        words.insert(words.begin(), {suite::own_command_name(), "test"});
        if (run_.timeout_seconds != suite::RunSettings().timeout_seconds)
            words.insert(words.end(), {"--timeout", formatted("{}", run_.timeout_seconds)});
        if (against) words.insert(words.end(), {"--against", *against});
        for (const std::string& flag : forwarded_) words.push_back("--forward=" + flag);
        if (expected_failures_) words.insert(words.end(), {"--expected-failures", *expected_failures_});
        if (run_.strict) words.emplace_back("--strict");
        return words;
    }

    std::vector<suite::Job> select(std::vector<suite::Job> jobs) const {
        std::erase_if(jobs, [&](const suite::Job& job) {
            const auto matches = [&](const std::string& filter) { return matches_filter(job, filter); };
            return !filters_.empty() && std::ranges::none_of(filters_, matches);
        });
        if (jobs.empty()) throw usage_error("no tests match --filter");

        // Dealt in turn, so that a slow section spreads over all the shards.
        std::vector<suite::Job> share;
        for (std::size_t index = 0; index < jobs.size(); ++index)
            if (index % shard_.count == shard_.number - 1) share.push_back(std::move(jobs[index]));
        if (share.empty())
            report(warning(formatted("this shard is empty: the suite has only {}", counted(jobs.size(), "case")), {}));
        return share;
    }

    std::unique_ptr<suite::Report> make_report() const {
        if (format_ == "tap") return suite::make_tap_report();
        if (format_ == "junit") return suite::make_junit_report();
        if (format_ == "json") return suite::make_json_report();
        if (format_ == "html")
            return suite::make_html_report(commands_.empty() ? std::vector<std::string>{"esokit"} : commands_);
        return suite::make_text_report(wants_colour(STDOUT_FILENO), verbose_);
    }

    std::vector<std::string> paths_;
    std::vector<std::string> programs_;
    std::vector<std::string> filters_;
    Shard shard_;
    std::uint64_t threads_ = suite::processor_count();
    std::string format_ = "text";
    bool verbose_ = false;
    bool updates_ = false;
    std::optional<std::string> expected_failures_;
    std::vector<std::string> commands_;
    std::vector<std::string> forwarded_;
    suite::RunSettings run_;
    ProgramOptions program_;
};

} // namespace

std::unique_ptr<Command> make_test_command() {
    return std::make_unique<TestCommand>();
}

} // namespace esokit
