#pragma once

#include "common/execute.hpp"
#include "tools/program.hpp"
#include "tools/suite/test_file.hpp"
#include "web/module/calls.hpp"

namespace esokit::web {

// One of the files that the page has an editor for.
struct Tab {
    SourcePtr source;
    std::string dropped; // What the editor has before the source's text: a byte-order mark and a `#!` line.
};

// A program of the page's. Its tabs are the only files that there are, and lie below `/`.
struct Workspace {
    // Arguments with an open quote, and text that is no program's, are thrown as Errors.
    explicit Workspace(const Message& request_program);

    // An import is loaded anew, perhaps by another name, so a tab is known by its path. Null for any other text.
    const Tab* tab_of(const Source* source) const;
    const Tab* tab_named(const std::string& name) const;

    std::vector<Tab> tabs;
    Program program;
    // Every program is taken for a stranger's: it is sandboxed, and held to limits on memory and output.
    HostSettings settings;
};

// A case of the page's keeps all but its name, input and output as the `@` lines of a .test file.
suite::TestCase read_directives(const std::string& lines);
suite::TestCase read_case(const Message& request_case);

// The page has no command line, so a message loses the option that it names, or names the page's setting instead.
Diagnostic without_options(Diagnostic diagnostic);
// These settings, with warnings written to `errors` in those words.
HostSettings with_warnings_to(Writer& errors, HostSettings settings);
Message describe_ending(const Outcome& outcome, const Workspace& workspace);

// Between the byte offsets of a source and the UTF-16 offsets of the editor's text that it was made from.
class EditorOffsets {
public:
    explicit EditorOffsets(const Tab& tab);

    std::size_t to_editor(std::size_t byte) const { return units_before_[std::min(byte, units_before_.size() - 1)]; }
    std::size_t to_source(std::size_t unit) const;
    Message range(Span span) const;

private:
    std::vector<std::uint32_t> units_before_; // Each byte of the source, and its end.
};

} // namespace esokit::web
