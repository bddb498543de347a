#include "driver/program_options.hpp"

#include "common/error.hpp"
#include "common/host/files.hpp"
#include "driver/console.hpp"
#include "platform/files.hpp"
#include "tools/languages.hpp"

namespace esokit {
namespace {

constexpr std::string_view standard_input_word = "-";

bool is_missing_library(const LanguageInfo& info, const std::string& word) {
    return word == info.preloaded_library && platform::kind_of(word) == platform::FileKind::Missing;
}

SourcePtr load_word(const std::string& word) {
    if (word != standard_input_word) return load_source(word);
    StandardStreams streams;
    return read_source(streams.input, "<stdin>");
}

} // namespace

const Language* language_of_path(const std::string& path) {
    const Language* language = language_of_file(path);
    return language != nullptr ? language : language_of_file(platform::canonical_path(path));
}

ProgramOptions::ProgramOptions() {
    settings.on_warning = [](const Diagnostic& warning) { report(warning); };
}

void ProgramOptions::declare_input(CommandLine& line, const std::string& default_input) {
    line.text("--input", "FILE", input_path, formatted("What the program reads (default: {})", default_input));
}

std::unique_ptr<Reader> ProgramOptions::open_input() const {
    if (!input_path || *input_path == standard_input_word)
        return std::make_unique<DescriptorReader>(StandardStreams().input);
    return open_input_file(*input_path);
}

void ProgramOptions::declare_language(CommandLine& line) {
    line.text("-l,--lang", "NAME", language_name, "The language, when the extension does not tell");
}

void ProgramOptions::declare_program(CommandLine& line) {
    line.words("FILE", words,
               "The program, or - for standard input; then Shtriped's other files, or an STS script's arguments");
    declare_language(line);
    line.text("-e,--eval", "CODE", eval, "Take this text as the program");
}

void ProgramOptions::declare_semantics(CommandLine& line) {
    const auto add_folder = [this](const std::string& folder) { settings.library_folders.push_back(folder); };
    const auto set_dialect = [this](const std::string& name) {
        if (name != "spec" && name != "original")
            throw usage_error(formatted("`{}` is not one of spec|original", name));
        options.quirks.all = name == "original";
    };
    const auto add_quirk = [this](const std::string& name) {
        check_quirk_name(name);
        options.quirks.names.push_back(name);
    };
    const auto take_every_step = [this] { options.optimize = false; };

    line.group(semantics_group, [&] {
        line.flag("--stdlib", options.load_stdlib, "Load the $htriped library first");
        line.option("-I", "DIR", add_folder, "Another folder for imports and libraries");
        line.option("--dialect", "spec|original", set_dialect,
                    "Follow the documents (the default), or have every quirk");
        line.option("--quirk", "NAME", add_quirk, "Turn on one quirk");
        line.flag("--no-optimize", take_every_step, "Take every step");
    });
}

void ProgramOptions::declare_limits(CommandLine& line) {
    const auto into = [](auto& limit, auto parse) {
        return [&limit, parse](const std::string& text) { limit = parse(text); };
    };
    Limits& limits = settings.limits;
    line.group(limits_group, [&] {
        line.option("--timeout", "SECONDS", into(limits.timeout_seconds, parse_seconds), "Stop after this long");
        line.option("--max-steps", "N", into(limits.max_steps, parse_count), "Stop after this many steps");
        line.option("--max-depth", "N", into(limits.max_depth, parse_count),
                    formatted("Stop when calls nest deeper (default {})", limits.max_depth));
        line.option("--max-memory", "SIZE", into(limits.max_memory_bytes, parse_size),
                    "Stop at this much memory, as 256M (default half of the machine's)");
        line.option("--max-output", "SIZE", into(limits.max_output_bytes, parse_size), "Stop after this much output");
        line.flag("--sandbox", settings.sandbox, "Refuse the shell, the network, the environment and files");
    });
}

const Language& ProgramOptions::language_for(const std::string& path) const {
    if (language_name) return language_named(*language_name);
    if (path == standard_input_word) throw usage_error("a program on standard input needs --lang");
    if (const Language* language = language_of_path(path)) return *language;

    // A missing file or a folder is the deeper cause.
    const platform::FileKind kind = platform::kind_of(path);
    if (kind == platform::FileKind::Missing || kind == platform::FileKind::Folder) read_file(path);
    std::string known;
    for (const Language* language : all_languages()) known += formatted(" {}", language->info().extension);
    throw usage_error(formatted("`{}` has an unknown extension; use one of{}, or give --lang", path, known));
}

Program ProgramOptions::load() const {
    if (!eval && words.empty()) throw usage_error("no program: give a file, - for standard input, or --eval CODE");
    if (eval && words.empty() && !language_name) throw usage_error("--eval needs --lang");
    Program program{&language_for(words.empty() ? "" : words.front()), {}, options};
    const LanguageInfo& info = program.language->info();

    const auto extra = words.begin() + (eval ? 0 : 1);
    if (info.extra_words == ExtraWords::Refused && extra != words.end())
        throw usage_error(
            formatted("a {} program is one file and takes no arguments, but got `{}`", info.title, *extra));
    const auto files_end = info.extra_words == ExtraWords::Arguments ? extra : words.end();
    program.options.arguments.assign(files_end, words.end());

    for (auto word = words.begin(); word != files_end; ++word) {
        if (&language_for(*word) != program.language)
            throw usage_error(formatted("`{}` is not a {} file, as `{}` is", *word, info.title, words.front()));
        if (is_missing_library(info, *word))
            program.options.load_stdlib = true;
        else
            program.files.push_back(load_word(*word));
    }
    if (eval || program.files.empty()) program.files.push_back(std::make_shared<Source>("<eval>", eval.value_or("")));
    return program;
}

} // namespace esokit
