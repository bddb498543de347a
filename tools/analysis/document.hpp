#pragma once

// What an editor knows of the file that is being edited. A Document is one version of its text with that text's
// Analysis. It never changes: after an edit, make another.
//
//     queries     hover, completion, signature help, definitions, references and the outline of a Document
//     rename      the edits that rename a symbol, or the reason why none would keep the program's meaning
//     positions   between the byte offsets that all of these use and an editor's lines and columns
//     findings    the errors and warnings of several files, as `check` reports them

#include "tools/program.hpp"

namespace esokit::query {

// `Language::analyse` on a host of its own. A limit that is reached is thrown.
Analysis analyse(const Program& program, HostSettings settings);

// A file does not say whether it will be run with its language's preloaded library.
enum class Library { AsOptionsSay, Assumed };

class Document {
public:
    // The file being edited is the program's last. A limit that is reached becomes the only finding.
    Document(Program program, HostSettings settings, Library library = Library::Assumed);

    // With `load_stdlib` as it was analysed.
    const Program& program() const { return program_; }
    const HostSettings& settings() const { return settings_; }
    const Language& language() const { return *program_.language; }
    const Source& file() const { return *program_.files.back(); }
    const Analysis& analysis() const { return analysis_; }

    // Whether the file uses a name that only the preloaded library defines, and so must be run with it.
    bool needs_library() const;

private:
    Program program_;
    HostSettings settings_;
    Analysis analysis_;
};

// A built-in, or a name that a standard library defines.
bool is_predefined(const Analysis::Symbol& symbol);

} // namespace esokit::query
