#pragma once

#include "common/host/file_system.hpp"
#include "tools/analysis/document.hpp"

#include <deque>
#include <map>
#include <optional>
#include <string>

namespace esokit::lsp {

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
    // For when files may have come, gone or changed on the disk.
    void forget_analyses();

    // These two give null for what is not open.
    Buffer* find(const std::string& uri);
    const Buffer* buffer_of(const Source& source) const;
    std::map<std::string, Buffer>& buffers() { return buffers_; }

    const query::Document& document_of(Buffer& buffer);
    // The other files in the buffer's language, open or in the workspace's folders, whose text holds this name.
    std::deque<query::Document> others_that_mention(const Buffer& buffer, std::string_view name) const;

private:
    std::vector<std::string> paths_near(const Buffer& buffer) const;

    Options options_;
    std::shared_ptr<FileSystem> disk_;
    std::shared_ptr<MemoryFiles> files_;
    HostSettings settings_;
    std::vector<std::string> folders_;
    std::map<std::string, Buffer> buffers_; // By URI.
};

// The source in this analysis that is the file at a canonical path, or null.
const Source* source_at(const Analysis& analysis, const std::string& path);

} // namespace esokit::lsp
