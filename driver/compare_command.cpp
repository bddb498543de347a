#include "common/error.hpp"
#include "common/host/files.hpp"
#include "common/text.hpp"
#include "driver/command.hpp"
#include "driver/compare/presentation.hpp"
#include "driver/console.hpp"
#include "driver/program_options.hpp"
#include "driver/signals.hpp"
#include "platform/files.hpp"
#include "tools/suite/lines.hpp"

#include <array>

namespace esokit {
namespace {

constexpr std::uint64_t most_input_bytes = std::uint64_t{1} << 30;
// Each case holds a descriptor for each of its runs, and a process usually gets 1,024.
constexpr std::uint64_t most_parallel_comparisons = 32;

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
        const auto add_to = [](std::vector<std::string>& words) {
            return [&words](const std::string& word) { words.push_back(word); };
        };
        line.words("FILE", paths_, "Several programs to compare, or one to run with each quirk");
        program_.declare_input(line, "standard input");
        line.option("--cases", "FILE", add_to(case_paths_), "Compare on each case of this .test file");
        line.flag("--each-line", takes_each_line_, "Compare on each line of the input");
        line.option(
            "-j,--jobs", "N", [this](const std::string& text) { jobs_ = parse_count(text); },
            "Compare this many cases or lines at once");
        line.flag("-v,--verbose", verbose_, "List the cases or lines that agree too");
        line.text("--against", "COMMAND", against_,
                  "Compare one program with another implementation: a shell command, with {} for the program");
        line.option("--forward", "FLAG", add_to(forwarded_),
                    "With --against, pass on this flag or file instead of skipping its cases");
        line.option("--arg", "WORD", add_to(program_.options.arguments), "Add an argument for STS scripts");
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
        program_.settings.sandbox = !leaves_sandbox_;
        compare::Lineup lineup{{}, program_.options, {program_.options, program_.settings}};
        for (const std::string& path : paths_) lineup.programs.push_back(describe_program(path));
        if (against_) {
            lineup.other.emplace(*against_, forwarded_);
            lineup.other_command = *against_;
        }
        lineup.tries_in_process =
            (takes_each_line_ || !case_paths_.empty()) && !leaves_sandbox_ && !suite::build_under_test();
        const int status = !case_paths_.empty() ? compare_on_cases(lineup)
                           : takes_each_line_   ? compare_on_lines(lineup)
                                                : compare_once(lineup);
        if (is_held_by_sandbox_) report(warning("the sandbox refused something; --no-sandbox allows it", {}));
        return status;
    }

private:
    int compare_once(const compare::Lineup& lineup) {
        Meter meter({});
        const compare::Bench bench(lineup, spool_input(*program_.open_input()), [&] { meter.check_stop(); });
        compare::Study study = [&] {
            const InterruptScope interrupts(meter);
            return compare::study_on(bench);
        }();
        if (counts_steps_) study.count_steps(bench);
        print(format_ == "json" ? compare::present_as_json(study) : compare::present_as_text(study));
        look_for_sandbox(study);
        return study.accepts_all() ? 0 : 1;
    }

    int compare_on_lines(const compare::Lineup& lineup) {
        std::string text = normalise_text(spool_input(*program_.open_input()).contents());
        if (text.empty()) throw usage_error("--each-line has nothing to compare: the input is empty");
        if (!text.ends_with('\n')) text += '\n';
        // These runs are in the current folder, where those without a sandbox could spoil each other's files.
        return compare_on_all(lineup, compare::cases_of_lines(text),
                              against_ || leaves_sandbox_ ? 1 : suite::processor_count());
    }

    int compare_on_cases(compare::Lineup& lineup) {
        const suite::Discovery discovery = suite::discover_tests(case_paths_, suite::Programs::Named);
        for (const Diagnostic& error : discovery.errors) report(error);
        if (!discovery.errors.empty()) return usage_error({}).exit_status();
        lineup.esokit.anchor();
        if (lineup.other) lineup.other->anchor();
        return compare_on_all(lineup, compare::cases_of_files(discovery.files), suite::processor_count());
    }

    int compare_on_all(const compare::Lineup& lineup, std::span<const compare::Case> cases, std::uint64_t usual_jobs) {
        compare::Series series;
        try {
            compare::compare_on_each(lineup, cases, std::min(jobs_.value_or(usual_jobs), most_parallel_comparisons),
                                     series);
            if (counts_steps_) compare::count_steps_of_each(lineup, series);
        } catch (const Error& error) {
            if (series.entries.empty()) throw;
            if (format_ == "text") print(compare::present_as_text(series, verbose_));
            throw with_note(
                error, formatted("{} of {} had been compared", series.entries.size(), counted(cases.size(), "input")));
        }
        if (series.entries.empty())
            throw with_note(usage_error("nothing was compared: every case was skipped"),
                            "one " + series.skip_reasons.begin()->first);
        print(format_ == "json" ? compare::present_as_json(series) : compare::present_as_text(series, verbose_));
        for (const compare::Series::Entry& entry : series.entries) look_for_sandbox(entry.study);
        return series.worst().study.accepts_all() ? 0 : 1;
    }

    void check_usage() const {
        if (paths_.empty()) throw usage_error("name the programs to compare: esokit compare FILE...");
        if (against_ && paths_.size() > 1) throw usage_error("--against compares one program at a time");
        if (!case_paths_.empty() && (takes_each_line_ || program_.input_path))
            throw usage_error(formatted("--cases gives the inputs, so {} does not apply",
                                        takes_each_line_ ? "--each-line" : "--input"));
        if (jobs_ == 0U) throw usage_error("at least one comparison must run at a time");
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

    void look_for_sandbox(const compare::Study& study) {
        is_held_by_sandbox_ |= !leaves_sandbox_ && std::ranges::any_of(study.rows, [](const compare::Row& row) {
            return !row.run.is_foreign() && row.run.trial.status != 0 &&
                   row.run.trial.errors.find("sandbox") != std::string::npos;
        });
    }

    std::vector<std::string> paths_;
    std::optional<std::string> against_;
    std::vector<std::string> case_paths_;
    std::vector<std::string> forwarded_;
    std::optional<std::uint64_t> jobs_;
    bool takes_each_line_ = false;
    bool verbose_ = false;
    bool is_held_by_sandbox_ = false;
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
