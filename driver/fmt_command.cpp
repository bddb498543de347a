#include "common/error.hpp"
#include "common/host/files.hpp"
#include "common/text.hpp"
#include "driver/command.hpp"
#include "driver/console.hpp"
#include "driver/program_options.hpp"
#include "platform/files.hpp"
#include "tools/printing/formatting.hpp"

#include <algorithm>
#include <cerrno>

namespace esokit {
namespace {

class FmtCommand final : public Command {
public:
    void declare(CommandLine& line) override {
        line.words("FILE", options_.words, "The files to rewrite; - goes from standard input to standard output");
        options_.declare_language(line);
        line.flag("--check", only_checks_, "Change nothing; list the files that would change, with status 1");
        options_.declare_semantics(line);
    }

    // Goes on after a file that is wrong or unreadable.
    int run() override {
        if (options_.words.empty()) throw usage_error("nothing to format: give files, or - for standard input");
        int status = 0;
        for (const std::string& word : options_.words) {
            try {
                status = std::max(status, format_one(word));
            } catch (const Error& error) {
                status = std::max(status, report(error));
            }
        }
        return status;
    }

private:
    int format_one(const std::string& word) const {
        const Language& language = options_.language_for(word);
        const bool is_piped = word == "-";
        const std::string name = is_piped ? "<stdin>" : word;
        const std::string before =
            is_piped ? std::string(StandardStreams().input.read_all(max_source_bytes)) : read_file(word);
        const std::string after = format_file(language, name, before, options_.options.quirks);
        if (only_checks_) {
            if (after == before) return 0;
            print(formatted("{} is not formatted\n", visible(name)));
            return 1;
        }
        if (is_piped)
            print(after);
        else if (after != before && !platform::replace_file(word, after))
            throw usage_error(formatted("cannot write `{}`: {}", visible(word), describe_errno(errno)));
        return 0;
    }

    ProgramOptions options_;
    bool only_checks_ = false;
};

} // namespace

std::unique_ptr<Command> make_fmt_command() {
    return std::make_unique<FmtCommand>();
}

} // namespace esokit
