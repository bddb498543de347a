#include "common/error.hpp"
#include "common/host/files.hpp"
#include "common/text.hpp"
#include "driver/command.hpp"
#include "driver/compare/presentation.hpp"
#include "driver/console.hpp"
#include "driver/program_options.hpp"
#include "platform/files.hpp"
#include "tools/suite/lines.hpp"

#include <array>

namespace esokit {
namespace {

constexpr std::uint64_t most_input_bytes = std::uint64_t{1} << 30;

compare::Spool spool_input(Reader& reader) {
    if (is_terminal(reader.descriptor())) print_error("Type the programs' input, then Ctrl-D; or give --input FILE.\n");
    compare::Spool spool;
    std::array<char, 1 << 14> buffer{};
    while (const std::size_t count = reader.read_some(buffer)) {
        spool.append({buffer.data(), count});
        if (spool.size() > most_input_bytes)
            throw limit_error("the input is larger than 1 GiB, the most that is kept to give to each run");
    }
    return spool;
}

class CompareCommand final : public Command {
public:
    void declare(CommandLine& line) override {
        line.words("FILE", paths_, "Several programs to compare, or one to run with each quirk");
        program_.declare_input(line, "standard input");
        line.text("--against", "COMMAND", against_,
                  "Compare one program with another implementation: a shell command, with {} for the program");
        line.option(
            "--arg", "WORD", [this](const std::string& word) { program_.options.arguments.push_back(word); },
            "Add an argument for STS scripts");
        line.flag("--steps", counts_steps_, "Count the steps too, in an extra run of each");
        line.choice("--format", {"text", "json"}, format_, "How to write the comparison");
        line.flag("--no-sandbox", leaves_sandbox_,
                  "Let the programs use the shell, the network, the environment and files");
        program_.declare_language(line);
        program_.declare_semantics(line);
        program_.declare_limits(line);
    }

    int run() override {
        check_usage();
        std::vector<compare::ProgramFile> programs;
        programs.reserve(paths_.size());
        for (const std::string& path : paths_) programs.push_back(describe_program(path));
        program_.settings.sandbox = !leaves_sandbox_;
        const compare::Runner runner(program_.options, program_.settings, spool_input(*program_.open_input()));

        compare::Study study = against_ ? compare::compare_implementations(runner, programs.front(), *against_)
                               : programs.size() == 1 ? compare::compare_quirks(runner, programs.front())
                                                      : compare::compare_programs(runner, programs);
        for (compare::Row& row : study.rows)
            if (counts_steps_ && !row.run.is_foreign()) row.run.steps = runner.count_steps(row.run);

        print(format_ == "json" ? compare::present_as_json(study) : compare::present_as_text(study));
        if (is_held_by_sandbox(study)) report(warning("the sandbox refused something; --no-sandbox allows it", {}));
        return study.accepts_all() ? 0 : 1;
    }

private:
    void check_usage() const {
        if (paths_.empty()) throw usage_error("name the programs to compare: esokit compare FILE...");
        if (against_ && paths_.size() > 1) throw usage_error("--against compares one program at a time");
        if (leaves_sandbox_ && program_.settings.sandbox)
            throw usage_error("--sandbox and --no-sandbox contradict each other");
        const QuirkSet& quirks = program_.options.quirks;
        if (!against_ && paths_.size() == 1 && (quirks.all || !quirks.names.empty()))
            throw usage_error("a single program is run with each quirk in turn, so --dialect and --quirk do not apply");
    }

    compare::ProgramFile describe_program(const std::string& path) const {
        const platform::FileKind kind = platform::kind_of(path);
        if (path == "-" || kind == platform::FileKind::Pipe || kind == platform::FileKind::Device)
            throw usage_error(
                formatted("`{}` is not a regular file, and each run must read the program again", visible(path)));
        const std::string bytes = read_file(path);
        const Language& language = program_.language_for(path);
        if (!program_.options.arguments.empty() && language.info().extra_words != ExtraWords::Arguments)
            throw usage_error(formatted("--arg does not apply to `{}`: {} programs take no arguments", visible(path),
                                        language.info().title));
        return {path, &language, bytes.size(), suite::lines_of(normalise_text(bytes)).size()};
    }

    bool is_held_by_sandbox(const compare::Study& study) const {
        return !leaves_sandbox_ && std::ranges::any_of(study.rows, [](const compare::Row& row) {
            return !row.run.is_foreign() && row.run.trial.status != 0 &&
                   row.run.trial.errors.find("sandbox") != std::string::npos;
        });
    }

    std::vector<std::string> paths_;
    std::optional<std::string> against_;
    std::string format_ = "text";
    bool counts_steps_ = false;
    bool leaves_sandbox_ = false;
    ProgramOptions program_;
};

} // namespace

std::unique_ptr<Command> make_compare_command() {
    return std::make_unique<CompareCommand>();
}

} // namespace esokit
