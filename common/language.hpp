#pragma once

#include "common/analysis.hpp"
#include "common/machine.hpp"
#include "common/quirks.hpp"

#include <memory>
#include <span>
#include <string>
#include <string_view>

namespace esokit {

class Generator;
class Printer;
struct Liberties;

// What the words after a program's first file are.
enum class ExtraWords { Refused, MoreFiles, Arguments };

struct LanguageInfo {
    std::string_view name;      // As --lang takes it.
    std::string_view title;     // As its author writes it.
    std::string_view extension; // With its dot.
    ExtraWords extra_words;
    std::span<const Quirk> quirks;
    // The built-in library that --stdlib loads, and that stands in for a missing file of this name. May be empty.
    std::string_view preloaded_library = {};
    std::string_view indent = "    "; // One level of it.
    std::string_view sigil = {};      // What stands before a variable's name where it is read.
};

// All that the tools and the driver know of a language.
class Language {
public:
    virtual ~Language() = default;

    virtual const LanguageInfo& info() const = 0;
    virtual std::unique_ptr<Machine> make_machine(Host& host, const Options& options) const = 0;

    // All that can be known of a program without running it, however broken its text is. `files` are as `run` takes
    // them. It throws only for the limits on time and memory.
    virtual Analysis analyse(std::span<const SourcePtr> files, Host& host, const Options& options) const = 0;
    // What the code at this byte does, in plain text, where that is more than a name's description. May be empty.
    virtual std::string explain(const Analysis& /*analysis*/, const Source& /*file*/, std::size_t /*offset*/) const {
        return {};
    }
    // Why a symbol cannot take this name: it is no name, or it would give another type. Clashes with other names are
    // for the caller to find.
    virtual std::optional<std::string> objection_to_name(const Analysis::Symbol& /*symbol*/,
                                                         std::string_view /*name*/) const {
        return std::nullopt;
    }
    // Whether the name at this cursor, which may be yet to type, is a new one. A declaration that is half typed is no
    // definition yet, so the analysis alone cannot tell.
    virtual bool is_declaring(const Analysis& /*analysis*/, const Source& /*file*/, std::size_t /*offset*/) const {
        return false;
    }
    // How many levels of `LanguageInfo::indent` an editor should give the line after these.
    virtual std::size_t indent_after(std::string_view lines) const = 0;

    // Writes random programs in this language.
    virtual const Generator& generator() const = 0;

    // Writes this language's text, tidily or briefly.
    virtual const Printer& printer() const = 0;
    // Says what may be renamed or left out in the one file that was analysed, which has no errors. By default nothing.
    virtual void grant_liberties(const Analysis& /*analysis*/, Host& /*host*/, const Options& /*options*/,
                                 Liberties& /*liberties*/) const {}

    // The compiled code, as text. It runs nothing, and throws the first syntax error.
    virtual std::string disassemble(std::span<const SourcePtr> files, Host& host, const Options& options) const = 0;

    // Whether a REPL should read another line before it runs these, each of which ends in a newline.
    virtual bool is_unfinished(std::string_view lines) const = 0;
};

} // namespace esokit
