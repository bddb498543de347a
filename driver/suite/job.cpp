#include "driver/suite/job.hpp"

#include "common/format.hpp"
#include "driver/suite/run_flags.hpp"
#include "driver/suite/scratch_folder.hpp"
#include "platform/platform.hpp"
#include "tools/languages.hpp"
#include "tools/suite/shell_words.hpp"

#include <filesystem>

namespace esokit::suite {
namespace {

// How much more than the expected output a case may print before it counts as a flood.
constexpr std::uint64_t spare_output_bytes = std::uint64_t{1} << 20;
constexpr std::uint64_t spare_output_bytes_to_record = std::uint64_t{16} << 20;

// A format for printf(1) that prints exactly these bytes.
std::string printf_format(std::string_view bytes) {
    std::string format;
    for (const char byte : bytes) {
        const auto code = static_cast<unsigned char>(byte);
        if (byte == '\n')
            format += "\\n";
        else if (byte == '%' || byte == '\\')
            format.append(2, byte);
        else if (code < ' ' || code > '~' || (byte == '-' && format.empty()))
            format += formatted("\\{:03o}", code);
        else
            format += byte;
    }
    return format;
}

} // namespace

std::string Job::place() const {
    return formatted("{}:{}", file->path, test->first_line);
}

std::string Job::section() const {
    const std::filesystem::path folder = std::filesystem::path(file->path).lexically_normal().parent_path();
    return folder.empty() ? "." : folder.string();
}

std::vector<Job> jobs_of(const std::vector<TestFile>& files) {
    std::vector<Job> jobs;
    for (const TestFile& file : files)
        for (const std::size_t index : file.chosen)
            for (const std::string& program : file.programs)
                jobs.push_back({&file, &file.cases[index], program,
                                file.cases.size() == 1 ? program : formatted("{} (case {})", program, index + 1)});
    return jobs;
}

JobRunner::JobRunner(RunSettings settings) : settings_(std::move(settings)) {
    std::error_code ignored;
    working_folder_ = std::filesystem::current_path(ignored);
    const std::string other_build = platform::environment_variable("ESOKIT_UNDER_TEST").value_or("");
    executable_ = other_build.empty() ? own_executable() : absolute(other_build);
    for (std::string& folder : settings_.host.library_folders) folder = absolute(folder);
    if (settings_.against) settings_.against->anchor_at(working_folder_);
}

Subject JobRunner::subject() const {
    if (!settings_.against) return Subject::Esokit;
    return settings_.strict ? Subject::ForeignStrict : Subject::Foreign;
}

CaseResult JobRunner::run(const Job& job, const std::function<void()>& check) const {
    CaseResult result;
    std::optional<std::string> reason;
    if (settings_.against)
        reason = settings_.forwarded.obstacle_in(job.test->flags, language_of_file(job.program)->info());
    if (!reason) reason = reason_to_skip(*job.test, settings_.options.quirks.all ? "original" : "spec", subject());
    if (reason) {
        result.verdict = Verdict::Skipped;
        result.skip_reason = std::move(*reason);
        return result;
    }

    const ScratchFolder scratch;
    ChildCommand command{settings_.against ? ForeignCommand::shell_words_for(foreign_line(job))
                                           : esokit_words(job, executable_)};
    command.folder = scratch.path();
    command.input = job.test->input;
    const TrialLimits limits = limits_for(*job.test);
    result.trial = run_trial(std::move(command), limits, check);

    const bool is_expected_status = job.test->ending.status == result.trial.status;
    if (settings_.against && !is_expected_status) see_through_shell(result.trial);
    result.judgement = judge(*job.test, result.trial, subject());
    result.verdict = result.judgement.faults.empty() ? Verdict::Passed : Verdict::Failed;
    return result;
}

std::string JobRunner::command_line(const Job& job) const {
    const std::string command =
        settings_.against ? foreign_line(job) : join_words(esokit_words(job, own_command_name()));
    const bool is_compound = settings_.against && command.find_first_of(";&|\n") != std::string::npos;
    const std::string unit = is_compound ? formatted("({})", command) : command;
    if (job.test->input.empty()) return unit + " </dev/null";
    return formatted("printf {} | {}", shell_quoted(printf_format(job.test->input)), unit);
}

std::string JobRunner::absolute(const std::string& path) const {
    return std::filesystem::path(working_folder_) / (path.starts_with("./") ? path.substr(2) : path);
}

// A case runs in an empty folder, so a relative library folder or source file can only mean one beside the program.
std::vector<std::string> JobRunner::located(const Job& job, std::vector<std::string> words) const {
    if (words.empty()) return words;
    const std::filesystem::path folder = std::filesystem::path(absolute(job.program)).parent_path();
    std::error_code ignored;
    for (std::size_t index = 0; index < words.size(); ++index) {
        std::string& word = words[index];
        const bool is_source = language_of_file(word) != nullptr && std::filesystem::exists(folder / word, ignored);
        if (is_source || (index > 0 && words[index - 1] == "-I"))
            word = folder / word;
        else if (word.starts_with("-I") && word.size() > 2)
            word = "-I" + (folder / word.substr(2)).string();
    }
    return words;
}

std::vector<std::string> JobRunner::arguments_for(const Job& job) const {
    const bool are_files = language_of_file(job.program)->info().extra_words == ExtraWords::MoreFiles;
    return are_files ? located(job, job.test->arguments) : job.test->arguments;
}

std::string JobRunner::foreign_line(const Job& job) const {
    const std::vector<std::string> flags =
        settings_.forwarded.translated(located(job, job.test->flags), language_of_file(job.program)->info());
    return settings_.against->line_for(absolute(job.program), arguments_for(job), flags);
}

std::vector<std::string> JobRunner::esokit_words(const Job& job, const std::string& executable) const {
    Options options = settings_.options;
    if (job.test->dialect) options.quirks = {job.test->dialect == "original"};

    std::vector<std::string> words{executable, "run"};
    for (const auto& part : {run_flags(options, settings_.host), located(job, job.test->flags),
                             std::vector<std::string>{"--", absolute(job.program)}, arguments_for(job)})
        words.insert(words.end(), part.begin(), part.end());
    return words;
}

TrialLimits JobRunner::limits_for(const TestCase& test) const {
    const std::uint64_t spare = settings_.update ? spare_output_bytes_to_record : spare_output_bytes;
    return {settings_.timeout_seconds, test.expected_output().size() + spare};
}

} // namespace esokit::suite
