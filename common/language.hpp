#pragma once

#include "common/machine.hpp"
#include "common/memory.hpp"
#include "common/quirks.hpp"

#include <memory>
#include <span>
#include <string>
#include <string_view>

namespace esokit {

// A syntax tree as tools see it: its nodes in preorder, flat so that any depth is safe to walk and to free.
struct OutlineNode {
    std::size_t depth;     // 0 for the root alone.
    std::string_view kind; // A string literal, such as "call".
    std::string text;      // The name or value that the node holds, if any.
    Span span;
};
using Outline = Vector<OutlineNode>;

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
};

// All that the driver knows of a language. Syntax errors are thrown, and warnings go to `host.warn`.
class Language {
public:
    virtual ~Language() = default;

    virtual const LanguageInfo& info() const = 0;
    virtual std::unique_ptr<Machine> make_machine(Host& host, const Options& options) const = 0;

    // These three run nothing.
    virtual Outline outline(const SourcePtr& file, Host& host, const Options& options) const = 0;
    virtual std::string disassemble(std::span<const SourcePtr> files, Host& host, const Options& options) const = 0;
    // Warns of what is surely wrong or suspect.
    virtual void check(std::span<const SourcePtr> files, Host& host, const Options& options) const = 0;

    // Whether a REPL should read another line before it runs these, each of which ends in a newline.
    virtual bool is_unfinished(std::string_view lines) const = 0;
};

} // namespace esokit
