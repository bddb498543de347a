#pragma once

// tools/ is what the command line, the language server and the playground share. It knows the languages only through
// `Language` and `Machine`, and the world only through a `Host`: it has no terminal, signal or command line.
//
//     languages   the table of languages, by name and by extension
//     analysis/   what an editor asks about a program's text; it runs nothing
//     printing/   formats a program, or makes it short
//     debugger/   moves a run through its steps, in both directions
//     tracer/     says what each step changed, or counts the steps by line
//     compare/    where two outputs part, and which quirks are the cause
//     suite/      reads and writes .test files, and judges a run by a case
//     hunt/       finds a small program on which two implementations differ
//
// Each takes a Program and gives data. Printing and drawing are the caller's.

#include "common/language.hpp"

#include <vector>

namespace esokit {

struct Program {
    const Language* language = nullptr;
    std::vector<SourcePtr> files;
    Options options;
};

// A host whose meter is current for as long as it lives, so that loading and compiling are held to the limits too.
class MeteredHost : public Host {
public:
    using Host::Host;

private:
    Meter::Scope metered_{&meter()};
};

// An input that has ended, and an output that keeps nothing.
Reader& no_input();
Writer& no_output();

} // namespace esokit
