#include "common/error.hpp"
#include "common/text.hpp"
#include "driver/command.hpp"
#include "driver/console.hpp"
#include "driver/program_options.hpp"
#include "tools/analysis/findings.hpp"

#include <algorithm>

namespace esokit {
namespace {

query::CheckedFile check_alone(const ProgramOptions& options) {
    query::CheckedFile file;
    try {
        file.program = options.load();
        file.findings = query::check_program(file.program, options.settings);
    } catch (const Error& error) {
        file.findings.add(error);
    }
    return file;
}

// Goes on after a file that is wrong or unreadable.
query::Findings check_files(const ProgramOptions& options) {
    std::vector<query::CheckedFile> files;
    ProgramOptions one = options;
    one.eval.reset();
    for (const std::string& word : options.words) {
        one.words = {word};
        files.push_back(check_alone(one));
    }
    if (options.eval) {
        one.words.clear();
        one.eval = options.eval;
        files.push_back(check_alone(one));
    }
    query::drop_what_other_files_explain(files, options.settings);

    query::Findings all;
    for (query::CheckedFile& file : files) {
        std::ranges::move(file.findings.diagnostics, std::back_inserter(all.diagnostics));
        all.status = std::max(all.status, file.findings.status);
    }
    return all;
}

class CheckCommand final : public Command {
public:
    void declare(CommandLine& line) override {
        line.words("FILE", options_.words, "The files, in any of the languages; - is standard input");
        options_.declare_language(line);
        line.text("-e,--eval", "CODE", options_.eval, "Check this text");
        line.choice("--format", {"text", "json"}, format_, "How to report");
        line.flag("--strict", strict_, "Fail on warnings too");
        options_.declare_semantics(line);
        options_.declare_limits(line);
    }

    int run() override {
        if (options_.words.empty() && !options_.eval) throw usage_error("nothing to check: give files, or --eval CODE");
        const query::Findings findings = check_files(options_);
        const auto errors =
            static_cast<std::size_t>(std::ranges::count(findings.diagnostics, Severity::Error, &Diagnostic::severity));
        const std::size_t warnings = findings.diagnostics.size() - errors;

        if (format_ == "json") {
            Json list = Json::array();
            for (const Diagnostic& diagnostic : findings.diagnostics) list.add(query::diagnostic_json(diagnostic));
            print(Json::object().set("errors", errors).set("warnings", warnings).set("diagnostics", list).text() +
                  "\n");
        } else {
            for (const Diagnostic& diagnostic : findings.diagnostics) report(diagnostic);
            if (is_terminal(standard_error))
                print_error(formatted("{}, {}\n", counted(errors, "error"), counted(warnings, "warning")));
        }
        return findings.status == 0 && strict_ && warnings > 0 ? 1 : findings.status;
    }

private:
    ProgramOptions options_;
    std::string format_ = "text";
    bool strict_ = false;
};

} // namespace

std::unique_ptr<Command> make_check_command() {
    return std::make_unique<CheckCommand>();
}

} // namespace esokit
