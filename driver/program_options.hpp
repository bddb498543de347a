#pragma once

#include "driver/command.hpp"
#include "tools/program.hpp"

#include <optional>
#include <string>
#include <vector>

namespace esokit {

// By the extension of the name or else, for a link, by its target's. Null if it is none of ours.
const Language* language_of_path(const std::string& path);

// The options that commands share, in groups so that each declares those it obeys.
struct ProgramOptions {
    std::optional<std::string> language_name;
    std::optional<std::string> eval;
    std::vector<std::string> words;
    std::optional<std::string> input_path;
    Options options;
    // Every host of the driver is made from these. Its warnings go to standard error.
    HostSettings settings;

    ProgramOptions();

    void declare_language(CommandLine& line);                                // --lang
    void declare_program(CommandLine& line);                                 // --lang, --eval and FILE...
    void declare_input(CommandLine& line, const std::string& default_input); // --input
    void declare_semantics(CommandLine& line); // --stdlib, -I, --dialect, --quirk, --no-optimize
    void declare_limits(CommandLine& line);    // --timeout, --max-*, --sandbox

    // From --lang, else the extension; a usage error when neither tells.
    const Language& language_for(const std::string& path) const;
    // The program that --eval and `words` name. `-` is standard input.
    Program load() const;
    // The file of --input, or standard input for `-` and by default.
    std::unique_ptr<Reader> open_input() const;
};

} // namespace esokit
