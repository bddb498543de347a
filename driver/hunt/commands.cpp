#include "driver/hunt/commands.hpp"

#include "common/error.hpp"
#include "common/host/files.hpp"
#include "common/text.hpp"
#include "driver/console.hpp"
#include "driver/hunt/findings_folder.hpp"
#include "driver/hunt/session.hpp"
#include "driver/program_options.hpp"
#include "tools/json.hpp"
#include "tools/languages.hpp"

#include <unistd.h>

namespace esokit {
namespace {

// Which programs to write.
struct GeneratorOptions {
    std::optional<std::string> language_name;
    std::uint64_t seed = hunt::HuntPlan().seed;
    std::vector<std::string> only, without;
    bool lists_features = false;

    void declare(CommandLine& line) {
        const auto into = [](std::vector<std::string>& names) {
            return [&names](std::string_view text) {
                for (std::size_t start = 0, end = 0; end != std::string_view::npos; start = end + 1) {
                    end = text.find(',', start);
                    names.emplace_back(text.substr(start, end - start));
                }
            };
        };
        const auto set_seed = [this](const std::string& text) { seed = parse_count(text); };
        line.text("-l,--lang", "NAME", language_name, "The language");
        line.option("--seed", "N", set_seed, "One seed gives the same programs everywhere (default: 1)");
        line.option("--only", "FEATURE,...", into(only), "Use only the core, these features and those they need");
        line.option("--without", "FEATURE,...", into(without), "Leave out these features and those that need them");
        line.flag("--list-features", lists_features, "List the language's features, and do nothing else");
    }

    const Language& language() const {
        if (!language_name) throw usage_error(formatted("name the language with --lang: {}", language_names()));
        return language_named(*language_name);
    }

    FeatureSet features(bool has_library) const {
        const Generator& generator = language().generator();
        const FeatureSet chosen = generator.select(only, without);
        if (!has_library && !only.empty() && (chosen & generator.library_feature()) != 0)
            throw usage_error("the library's programs need --stdlib");
        return has_library ? chosen : chosen & ~generator.library_feature();
    }

    int list_features() const {
        for (const Feature& feature : language().generator().features())
            print(formatted("{:<17} {}\n", feature.name, feature.summary));
        return 0;
    }
};

class HuntCommand final : public Command {
public:
    void declare(CommandLine& line) override {
        const auto set_programs = [this](const std::string& text) { programs_ = parse_count(text); };
        generated_.declare(line);
        line.option("--programs", "N", set_programs, "Try this many (default: 1000, or with --time, no limit)");
        line.flag("--first", stops_at_first_, "Stop at the first finding");
        session_.declare(line);
    }

    int run() override {
        if (generated_.lists_features) return generated_.list_features();
        const hunt::Reference reference(generated_.language(), session_.dialect == "original");
        session_.check(reference.language());
        if (programs_ == 0U) throw usage_error("--programs must be at least 1");
        hunt::HuntPlan plan;
        plan.seed = generated_.seed;
        plan.programs = programs_.value_or(session_.seconds ? UINT64_MAX : plan.programs);
        plan.features = generated_.features(session_.library_form.has_value());
        plan.stops_at_first = stops_at_first_;
        return hunt::run_session(reference, session_, plan, nullptr);
    }

private:
    GeneratorOptions generated_;
    hunt::SessionOptions session_;
    std::optional<std::uint64_t> programs_;
    bool stops_at_first_ = false;
};

class ShrinkCommand final : public Command {
public:
    void declare(CommandLine& line) override {
        line.words("FILE", program_.words, "The program on which the command differs");
        program_.declare_language(line);
        program_.declare_input(line, "standard input, unless that is a terminal");
        session_.declare(line);
    }

    int run() override {
        constexpr std::uint64_t most_steps = 100'000'000;
        if (program_.words.size() != 1)
            throw usage_error("name one program: esokit shrink FILE --against 'COMMAND {}'");
        const std::string& path = program_.words.front();
        const hunt::Reference reference(program_.language_for(path), session_.dialect == "original");
        session_.check(reference.language());

        StandardStreams streams;
        Sample sample{path == "-" ? std::string(streams.input.read_all()) : read_file(path),
                      {},
                      session_.library_form.has_value()};
        // Standard input may be a pipe that nobody closes, so it is left alone unless the program reads.
        if (program_.input_path || (!is_terminal(STDIN_FILENO) && reference.reads_input(sample, most_steps)))
            sample.input = std::string(program_.open_input()->read_all(max_source_bytes));
        check_source_size("the input", sample.input.size());

        const auto verdict = reference.vet(std::move(sample), most_steps);
        if (const std::string* objection = std::get_if<std::string>(&verdict))
            throw with_note(usage_error(formatted("cannot shrink `{}`: {}", visible(path), *objection)),
                            "the command has no sandbox, so it gets only programs that have ended in esokit's");
        return hunt::run_session(reference, session_, {}, &std::get<hunt::Vetted>(verdict));
    }

private:
    ProgramOptions program_;
    hunt::SessionOptions session_;
};

class GenerateCommand final : public Command {
public:
    void declare(CommandLine& line) override {
        generated_.declare(line);
        line.flag("--stdlib", has_library_, "Let it use the $htriped library");
        line.text("--save-input", "FILE", input_path_, "Write the program's input here");
        line.choice("--format", {"text", "json"}, format_, "Print the program alone, or with its input and result");
    }

    int run() override {
        if (generated_.lists_features) return generated_.list_features();
        const Language& language = generated_.language();
        const hunt::Drawn drawn = hunt::draw_program(language, generated_.seed, generated_.features(has_library_));
        const Sample& sample = drawn.program.sample();
        if (input_path_) hunt::write_file(*input_path_, sample.input);
        print(format_ == "json" ? as_json(language, drawn).text() + '\n' : sample.source);
        if (format_ == "text" && !input_path_ && !sample.input.empty() && is_terminal(STDERR_FILENO))
            print_error("esokit: note: this program reads input, which --save-input FILE writes\n");
        return 0;
    }

private:
    Json as_json(const Language& language, const hunt::Drawn& drawn) const {
        Json features = Json::array();
        for (const Feature& feature : language.generator().features())
            if ((feature.bit & drawn.features) != 0) features.add(feature.name);
        return Json::object()
            .set("language", language.info().name)
            .set("seed", generated_.seed)
            .set("features", features)
            .set("source", drawn.program.sample().source)
            .set("input", drawn.program.sample().input)
            .set("stdout", drawn.program.expected().output)
            .set("status", drawn.program.expected().status);
    }

    GeneratorOptions generated_;
    bool has_library_ = false;
    std::optional<std::string> input_path_;
    std::string format_ = "text";
};

} // namespace

std::unique_ptr<Command> make_hunt_command() {
    return std::make_unique<HuntCommand>();
}

std::unique_ptr<Command> make_shrink_command() {
    return std::make_unique<ShrinkCommand>();
}

std::unique_ptr<Command> make_generate_command() {
    return std::make_unique<GenerateCommand>();
}

} // namespace esokit
