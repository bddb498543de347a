#pragma once

#include "common/execute.hpp"
#include "tools/program.hpp"
#include "web/module/calls.hpp"

namespace esokit::web {

// Every program is taken for a stranger's: it is sandboxed, and held to limits on memory and output.
HostSettings sandboxed();

// Arguments with an open quote, and text that is no program's, are thrown as Errors.
Program read_program(const Message& program);

// The page has no command line, so a message loses the option that it names, or names the page's setting instead.
Diagnostic without_options(Diagnostic diagnostic);
Message describe_ending(const Outcome& outcome, const Source* file);

// Between the byte offsets of a source and the UTF-16 offsets of the editor's text that it was made from.
class EditorOffsets {
public:
    EditorOffsets(const Message& program, const Source& source);

    std::size_t to_editor(std::size_t byte) const { return units_before_[std::min(byte, units_before_.size() - 1)]; }
    std::size_t to_source(std::size_t unit) const;
    Message range(Span span) const;

private:
    std::vector<std::uint32_t> units_before_; // Each byte of the source, and its end.
};

} // namespace esokit::web
