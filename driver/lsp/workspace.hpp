#pragma once

#include "common/host/file_system.hpp"
#include "tools/analysis/document.hpp"

#include <deque>
#include <map>
#include <optional>
#include <string>

namespace esokit::lsp {

class RecordedFiles;

// A file that the editor has open.
struct Buffer {
    std::string uri;
    std::string name; // The URI's path, from which imports are looked for; or else the URI.
    std::string path; // Canonical. Empty if the text has never been a file.
    const Language* language = nullptr;
    std::int64_t version = 0;
    std::string text = {}; // As the editor has it, with its own line ends.

    std::optional<query::Document> document = {}; // Of this text; made when first needed.
    std::optional<Error> refusal = {};            // Why the text cannot be a source. The document is then empty.
    std::shared_ptr<RecordedFiles> imports = {};  // What the document's analysis saw of other files.
    bool needs_publishing = true;
};

// The open buffers, laid over the disk so that an import sees what is being typed.
class Workspace {
public:
    Workspace(Options options, HostSettings settings);

    void add_folder(const std::string& path) { folders_.push_back(path); }
    void remove_folder(const std::string& path) { std::erase(folders_, path); }

    // Text in none of our languages is not kept.
    void open(const std::string& uri, const std::string& language_id, std::int64_t version, std::string text);
    void set_text(Buffer& buffer, std::string text);
    void close(const std::string& uri);
    // Drops each analysis whose imports have come, gone or changed, on the disk or in a buffer. Many editors never tell
    // of the disk, so this looks for itself.
    void forget_stale_analyses();

    // These give null for what is not open.
    Buffer* find(const std::string& uri);
    const Buffer* buffer_of_file(const std::string& path) const; // Under any of its names.
    const Buffer* buffer_of(const Source& source) const;
    std::map<std::string, Buffer>& buffers() { return buffers_; }

    // A canonical path as the editor would write it: through the links by which it reached its folders and files.
    std::string editors_path(const std::string& path) const;

    const query::Document& document_of(Buffer& buffer);
    // The other files in the buffer's language, open or in the workspace's folders, whose text holds this name. One
    // that uses it without a definition may get that from its own importers, so those that may be such are given too.
    std::deque<query::Document> others_that_mention(const Buffer& buffer, std::string_view name) const;

private:
    std::string guessed_root(const std::string& path) const;
    std::vector<std::string> paths_near(const Buffer& buffer) const;

    Options options_;
    HostSettings settings_;
    FileSystem& disk_;
    std::shared_ptr<MemoryFiles> files_;
    std::vector<std::string> folders_;
    std::map<std::string, Buffer> buffers_; // By URI.
};

// The source in this analysis that is the file at a canonical path, or null.
const Source* source_at(const Analysis& analysis, const std::string& path);

} // namespace esokit::lsp
