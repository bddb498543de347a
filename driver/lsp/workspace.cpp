#include "driver/lsp/workspace.hpp"

#include "common/host/files.hpp"
#include "driver/lsp/uri.hpp"
#include "tools/languages.hpp"

#include <algorithm>
#include <set>

namespace esokit::lsp {
namespace {

// An import of a pipe or a device would block the server, or take the editor's messages from it.
class RegularFiles final : public FileSystem {
public:
    explicit RegularFiles(std::shared_ptr<FileSystem> files)
        : owned_(std::move(files)), files_(owned_ ? *owned_ : system_files()) {}

    FileKind kind_of(const std::string& path) const override {
        const FileKind kind = files_.kind_of(path);
        return kind == FileKind::File || kind == FileKind::Folder ? kind : FileKind::Missing;
    }
    std::string canonical_path(const std::string& path) const override { return files_.canonical_path(path); }
    std::optional<std::vector<std::string>> list_folder(const std::string& path) const override {
        return files_.list_folder(path);
    }
    std::unique_ptr<File> open(const std::string& path, OpenMode mode, const std::string& name) override {
        return files_.open(path, mode, name);
    }

private:
    std::shared_ptr<FileSystem> owned_;
    FileSystem& files_;
};

const Language* language_with_id(std::string_view id) {
    for (const Language* language : all_languages())
        if (language->info().name == id) return language;
    return nullptr;
}

void forget_analysis(Buffer& buffer) {
    buffer.document.reset();
    buffer.refusal.reset();
    buffer.needs_publishing = true;
}

} // namespace

const Source* source_at(const Analysis& analysis, const std::string& path) {
    for (const SourcePtr& source : analysis.sources)
        if (!path.empty() && source->path() == path) return source.get();
    return nullptr;
}

Workspace::Workspace(Options options, HostSettings settings)
    : options_(std::move(options)), disk_(std::make_shared<RegularFiles>(settings.files)),
      files_(std::make_shared<MemoryFiles>(disk_.get())), settings_(std::move(settings)) {
    settings_.files = files_;
}

void Workspace::open(const std::string& uri, const std::string& language_id, std::int64_t version, std::string text) {
    close(uri);
    const std::string path = path_of_uri(uri);
    const Language* language = language_with_id(language_id);
    if (language == nullptr) language = language_of_file(path.empty() ? uri : path);
    if (language == nullptr && !path.empty()) language = language_of_file(disk_->canonical_path(path));
    if (language == nullptr) return;

    Buffer buffer{uri, path.empty() ? uri : path, {}, language, version, std::move(text)};
    if (!path.empty()) {
        files_->put(path, buffer.text);
        buffer.path = files_->canonical_path(path);
    }
    // It may be an import that another file has been missing.
    for (auto& other : buffers_)
        if (other.second.language == language) forget_analysis(other.second);
    buffers_.emplace(uri, std::move(buffer));
}

void Workspace::set_text(Buffer& buffer, std::string text) {
    buffer.text = std::move(text);
    forget_analysis(buffer);
    if (buffer.path.empty()) return;
    files_->put(buffer.path, buffer.text);
    for (auto& other : buffers_)
        if (other.second.document && source_at(other.second.document->analysis(), buffer.path) != nullptr)
            forget_analysis(other.second);
}

void Workspace::close(const std::string& uri) {
    Buffer* buffer = find(uri);
    if (buffer == nullptr) return;
    set_text(*buffer, {});
    if (!buffer->path.empty()) files_->remove(buffer->path);
    buffers_.erase(uri);
}

void Workspace::forget_analyses() {
    for (auto& entry : buffers_) forget_analysis(entry.second);
}

Buffer* Workspace::find(const std::string& uri) {
    const auto found = buffers_.find(uri);
    return found == buffers_.end() ? nullptr : &found->second;
}

const Buffer* Workspace::buffer_of(const Source& source) const {
    const Buffer* same_file = nullptr;
    for (const auto& entry : buffers_) {
        const Buffer& buffer = entry.second;
        if (buffer.path != source.path()) continue;
        if (buffer.name == source.name()) return &buffer;
        if (!buffer.path.empty()) same_file = &buffer;
    }
    return same_file;
}

const query::Document& Workspace::document_of(Buffer& buffer) {
    if (buffer.document) return *buffer.document;
    SourcePtr source;
    try {
        source = std::make_shared<Source>(buffer.name, buffer.text, buffer.path);
    } catch (const Error& error) {
        buffer.refusal = error;
        source = std::make_shared<Source>(buffer.name, "", buffer.path);
    }
    return buffer.document.emplace(Program{buffer.language, {source}, options_}, settings_);
}

// Breadth first, from the file's own folder outwards, so that the limit cuts off what is least likely to import it.
std::vector<std::string> Workspace::paths_near(const Buffer& buffer) const {
    constexpr std::size_t most_entries = 20'000;
    std::deque<std::string> folders{buffer.path.substr(0, buffer.path.rfind('/'))};
    folders.insert(folders.end(), folders_.begin(), folders_.end());
    std::set<std::string> seen;
    std::vector<std::string> paths;
    for (std::size_t entries = 0; !folders.empty() && entries < most_entries; folders.pop_front()) {
        const std::string folder = disk_->canonical_path(folders.front());
        if (folder.empty() || !seen.insert(folder).second) continue;
        for (const std::string& name : disk_->list_folder(folder).value_or(std::vector<std::string>())) {
            if (name.starts_with('.') || name == "node_modules") continue;
            ++entries;
            const std::string path = formatted("{}/{}", folder, name);
            const FileKind kind = disk_->kind_of(path);
            if (kind == FileKind::Folder && !folders_.empty()) folders.push_back(path);
            if (kind == FileKind::File && language_of_file(name) == buffer.language) paths.push_back(path);
        }
    }
    return paths;
}

std::deque<query::Document> Workspace::others_that_mention(const Buffer& buffer, std::string_view name) const {
    std::deque<query::Document> documents;
    if (buffer.path.empty()) return documents;
    std::vector<std::string> paths = paths_near(buffer);
    for (const auto& other : buffers_)
        if (other.second.language == buffer.language && !other.second.path.empty()) paths.push_back(other.second.name);

    std::set<std::string> seen{buffer.path};
    for (const std::string& path : paths) {
        if (!seen.insert(files_->canonical_path(path)).second) continue;
        try {
            SourcePtr source = load_source(path, {}, *files_);
            if (source->text().find(name) != std::string_view::npos)
                documents.emplace_back(Program{buffer.language, {std::move(source)}, options_}, settings_);
        } catch (const Error&) {
            continue; // A file that cannot be read imports nothing.
        }
    }
    return documents;
}

} // namespace esokit::lsp
