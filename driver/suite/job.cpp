#include "driver/suite/job.hpp"

#include "common/format.hpp"
#include "driver/program_options.hpp"
#include "driver/suite/scratch_folder.hpp"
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

// A case runs in a scratch folder, so a relative library folder or source file is looked for beside the .test file.
std::vector<std::string> located(const TestFile& file, std::vector<std::string> words) {
    if (words.empty()) return words;
    const std::filesystem::path folder = std::filesystem::path(absolute_path(file.path)).parent_path();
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

} // namespace

std::string Job::place() const {
    return formatted("{}:{}", file->path, test->first_line);
}

std::string Job::section() const {
    if (has_named_program()) return program;
    const std::filesystem::path folder = std::filesystem::path(file->path).lexically_normal().parent_path();
    return folder.empty() ? "." : folder.string();
}

std::vector<Job> jobs_of(const std::vector<TestFile>& files, const std::vector<std::string>& named) {
    std::vector<Job> jobs;
    for (const TestFile& file : files) {
        const std::string suffix = file.programs.empty() ? " in " + file.path : "";
        for (const std::size_t index : file.chosen) {
            const std::string number = file.cases.size() == 1 ? "" : formatted(" (case {})", index + 1);
            for (const std::string& program : file.programs.empty() ? named : file.programs)
                jobs.push_back({&file, &file.cases[index], program, language_of_path(program),
                                formatted("{}{}{}", program, number, suffix)});
        }
    }
    return jobs;
}

Invocation invocation_for(const TestFile& file, const TestCase& test, const std::string& program,
                          const Language& language, const QuirkSet& quirks) {
    const bool are_files = language.info().extra_words == ExtraWords::MoreFiles;
    return {absolute_path(program),
            &language,
            test.dialect ? QuirkSet{test.dialect == "original"} : quirks,
            located(file, test.flags),
            are_files ? located(file, test.arguments) : test.arguments,
            test.ending.status};
}

JobRunner::JobRunner(Runner runner, RunSettings settings) : runner_(std::move(runner)), settings_(std::move(settings)) {
    runner_.anchor();
}

Subject JobRunner::subject() const {
    if (!runner_.is_foreign()) return Subject::Esokit;
    return settings_.strict ? Subject::ForeignStrict : Subject::Foreign;
}

Invocation JobRunner::invocation_of(const Job& job) const {
    return invocation_for(*job.file, *job.test, job.program, *job.language, settings_.quirks);
}

CaseResult JobRunner::run(const Job& job, const Check& check) const {
    CaseResult result;
    std::optional<std::string> reason = runner_.obstacle_in(job.test->flags, *job.language);
    if (!reason) reason = reason_to_skip(*job.test, settings_.quirks.all ? "original" : "spec", subject());
    if (reason) {
        result.verdict = Verdict::Skipped;
        result.skip_reason = std::move(*reason);
        return result;
    }

    const ScratchFolder scratch;
    job.file->fixtures.copy_to(scratch.path());
    const std::uint64_t spare = settings_.update ? spare_output_bytes_to_record : spare_output_bytes;
    result.trial = runner_.run(invocation_of(job), {.words = {}, .folder = scratch.path(), .input = job.test->input},
                               {settings_.timeout_seconds, job.test->expected_output().size() + spare}, check);
    result.judgement = judge(*job.test, result.trial, subject());
    result.verdict = result.judgement.faults.empty() ? Verdict::Passed : Verdict::Failed;
    return result;
}

std::string JobRunner::command_line(const Job& job) const {
    std::string command = runner_.command_line(invocation_of(job));
    bool is_compound = runner_.is_foreign() && command.find_first_of(";&|\n") != std::string::npos;
    if (const std::string fixtures = job.file->fixtures.folder(); !fixtures.empty()) {
        command = formatted(R"sh(cd "$(mktemp -d)" && cp -R {} . && {})sh", quoted_if_needed(fixtures + "/."), command);
        is_compound = true;
    }
    const std::string unit = is_compound ? formatted("({})", command) : command;
    if (job.test->input.empty()) return unit + " </dev/null";
    return formatted("printf {} | {}", shell_quoted(printf_format(job.test->input)), unit);
}

} // namespace esokit::suite
