#include "common/error.hpp"
#include "driver/command.hpp"
#include "driver/inspect/repl.hpp"
#include "driver/program_options.hpp"
#include "tools/languages.hpp"

namespace esokit {
namespace {

class ReplCommand final : public Command {
public:
    void declare(CommandLine& line) override {
        line.words("FILE", options_.words, "Files to run before the first entry");
        options_.declare_language(line);
        options_.declare_semantics(line);
        options_.declare_limits(line);
    }

    int run() override {
        if (!options_.words.empty()) return inspect::Repl(options_.load(), options_.settings).run();
        if (!options_.language_name)
            throw usage_error(formatted("a REPL needs a language: give --lang with one of {}", language_names()));
        return inspect::Repl({&language_named(*options_.language_name), {}, options_.options}, options_.settings).run();
    }

private:
    ProgramOptions options_;
};

} // namespace

std::unique_ptr<Command> make_repl_command() {
    return std::make_unique<ReplCommand>();
}

} // namespace esokit
