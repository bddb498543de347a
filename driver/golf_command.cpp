#include "common/error.hpp"
#include "common/host/files.hpp"
#include "common/text.hpp"
#include "driver/command.hpp"
#include "driver/console.hpp"
#include "driver/program_options.hpp"
#include "tools/languages.hpp"
#include "tools/printing/golfing.hpp"

namespace esokit {
namespace {

// A newline would be one more byte, so only a terminal gets one.
void print_golfed(const std::string& source, std::string_view before, std::size_t size_before) {
    print(is_terminal(standard_output) ? source + '\n' : source);
    print_error(formatted("{}{} -> {}\n", counted(size_before, "byte"), before, counted(source.size(), "byte")));
}

class GolfCommand final : public Command {
public:
    void declare(CommandLine& line) override {
        line.words("FILE", options_.words, "The program, or - for standard input; then any files that use its names");
        options_.declare_language(line);
        line.text("-e,--eval", "CODE", options_.eval, "Take this text as the program");
        line.text("--text", "TEXT", text_, "Find a program that writes this text");
        line.text("--input", "FILE", options_.input_path, "The same, for a file's bytes; - is standard input");
        line.option(
            "--max-steps", "N", [this](const std::string& count) { max_steps_ = parse_count(count); },
            "The program for a text must end within this many steps");
        options_.declare_semantics(line);
    }

    int run() override {
        const bool has_program = options_.eval || !options_.words.empty();
        if (int{has_program} + int{text_.has_value()} + int{options_.input_path.has_value()} != 1)
            throw usage_error("give just one of a program, --text TEXT and --input FILE");
        if (has_program)
            shorten_program();
        else
            write_text(text_ ? *text_ : std::string(options_.open_input()->read_all(max_golfed_text_bytes)));
        return 0;
    }

private:
    void shorten_program() const {
        if (max_steps_) throw usage_error("--max-steps goes with --text or --input");
        if (options_.eval && options_.words.empty() && !options_.language_name)
            throw usage_error("--eval needs --lang");
        const std::string first = options_.words.empty() ? "" : options_.words.front();
        Program program{&options_.language_for(first), {}, options_.options};
        std::size_t size = 0;
        const auto add_file = [&](const std::string& name, std::string_view bytes, const std::string& path) {
            if (program.files.empty()) size = bytes.size();
            program.files.push_back(std::make_shared<Source>(name, bytes, path));
        };
        if (options_.eval) add_file("<eval>", *options_.eval, "");
        for (const std::string& word : options_.words) {
            if (&options_.language_for(word) != program.language)
                throw usage_error(
                    formatted("`{}` is not a {} file, as `{}` is", word, program.language->info().title, first));
            if (word == "-")
                add_file("<stdin>", StandardStreams().input.read_all(max_source_bytes), "");
            else
                add_file(word, read_file(word), canonical_path(word));
        }
        const std::vector<SourcePtr> importers = importers_nearby(program, options_.settings);
        program.files.insert(program.files.end(), importers.begin(), importers.end());
        std::vector<std::string> dropped;
        print_golfed(golf_program(program, options_.settings, &dropped), "", size);
        for (const SourcePtr& importer : importers)
            print_error(
                formatted("note: `{}` imports it, so the names that it uses stay\n", visible(importer->name())));
        // It may be a library whose users are elsewhere.
        if (!dropped.empty() && options_.words.size() == 1 && !options_.eval)
            print_error(formatted("note: left out unused definitions, such as `{}`; if other files need them, name "
                                  "those after this one\n",
                                  visible(dropped.front())));
    }

    void write_text(const std::string& text) const {
        if (!options_.language_name) throw usage_error("a text needs --lang");
        const GolfedText golfed =
            golf_text(language_named(*options_.language_name), text, options_.options.quirks, max_steps_);
        print_golfed(golfed.source, " of text", text.size());
        if (golfed.needs_loop_skipping && !max_steps_)
            print_error("note: this program finishes only where loops are skipped, as in esokit; for one that any "
                        "interpreter can finish, add --max-steps 1000000\n");
    }

    ProgramOptions options_;
    std::optional<std::string> text_;
    std::optional<std::uint64_t> max_steps_;
};

} // namespace

std::unique_ptr<Command> make_golf_command() {
    return std::make_unique<GolfCommand>();
}

} // namespace esokit
