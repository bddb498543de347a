#pragma once

#include "common/language.hpp"
#include "driver/command.hpp"

#include <optional>
#include <string>
#include <vector>

namespace esokit {

struct Program {
    const Language* language = nullptr;
    std::vector<SourcePtr> files;
    Options options;
};

// The options that commands share, in groups so that each declares those it obeys.
struct ProgramOptions {
    std::optional<std::string> language_name;
    std::optional<std::string> eval;
    std::vector<std::string> words;
    Options options;
    HostSettings settings;

    void declare_language(CommandLine& line);  // --lang
    void declare_program(CommandLine& line);   // --lang, --eval and FILE...
    void declare_semantics(CommandLine& line); // --stdlib, -I, --dialect, --quirk, --no-optimize
    void declare_limits(CommandLine& line);    // --timeout, --max-*, --sandbox

    // From --lang, else the extension; a usage error when neither tells.
    const Language& language_for(const std::string& path) const;
    // The program that --eval and `words` name. `-` is standard input.
    Program load() const;
};

} // namespace esokit
