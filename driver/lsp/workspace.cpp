#include "driver/lsp/workspace.hpp"

#include "common/host/files.hpp"
#include "driver/lsp/uri.hpp"
#include "platform/paths.hpp"
#include "tools/languages.hpp"

#include <algorithm>
#include <set>
#include <utility>

namespace esokit::lsp {

// The files as one analysis sees them. It keeps what was at each path that the analysis asked about, found or not, and
// so can tell when the analysis is stale. Bytes are compared, since a file's time may not change with them.
class RecordedFiles final : public FileSystem {
public:
    explicit RecordedFiles(std::shared_ptr<FileSystem> files) : files_(std::move(files)) {}

    bool have_changed() const {
        return std::ranges::any_of(seen_, [this](const auto& entry) { return state_of(entry.first) != entry.second; });
    }

    // An import of a pipe or a device would block the server, or take the editor's messages from it.
    FileKind kind_of(const std::string& path) const override {
        const FileKind kind = record(path).kind;
        return kind == FileKind::File || kind == FileKind::Folder ? kind : FileKind::Missing;
    }
    std::string canonical_path(const std::string& path) const override { return files_->canonical_path(path); }
    std::optional<std::vector<std::string>> list_folder(const std::string& path) const override {
        return files_->list_folder(path);
    }
    std::unique_ptr<File> open(const std::string& path, OpenMode mode, const std::string& name) override {
        record(path);
        return files_->open(path, mode, name);
    }

private:
    struct State {
        FileKind kind;
        std::string canonical_path;
        std::optional<std::string> bytes = {}; // Of a file that can be read.

        bool operator==(const State&) const = default;
    };

    State state_of(const std::string& path) const {
        State state{files_->kind_of(path), files_->canonical_path(path)};
        if (state.kind != FileKind::File) return state;
        try {
            if (const std::unique_ptr<File> file = files_->open(path, OpenMode::Read, path))
                state.bytes.emplace(std::string_view(file->read_all(max_source_bytes)));
        } catch (const Error& error) {
            if (error.kind() == ErrorKind::Limit || error.kind() == ErrorKind::Interrupted) throw;
        }
        return state;
    }

    // If a limit cuts the reading short, the entry matches no file, and so counts as changed.
    const State& record(const std::string& path) const {
        const auto [entry, is_new] = seen_.try_emplace(path, State{FileKind::Missing, {}});
        if (is_new) entry->second = state_of(path);
        return entry->second;
    }

    std::shared_ptr<FileSystem> files_;
    mutable std::map<std::string, State> seen_;
};

namespace {

const Language* language_with_id(std::string_view id) {
    for (const Language* language : all_languages())
        if (language->info().name == id) return language;
    return nullptr;
}

void forget_analysis(Buffer& buffer) {
    buffer.document.reset();
    buffer.refusal.reset();
    buffer.imports.reset();
    buffer.needs_publishing = true;
}

// Nearest first, each with its closing slash.
std::vector<std::string> folders_above(std::string_view path) {
    std::vector<std::string> folders;
    for (path = platform::folder_of(path); !path.empty(); path = platform::folder_of(path.substr(0, path.size() - 1))) {
        folders.emplace_back(path);
        if (path == platform::root_of(path)) break;
    }
    return folders;
}

bool lies_below(const std::string& path, const std::string& folder) {
    return !folder.empty() && path.starts_with(platform::as_prefix(folder));
}

// Its name without the folder and the extension, which any import of it holds.
std::string_view name_in_imports(const Source& file) {
    std::string_view name = file.name();
    name.remove_prefix(platform::folder_of(name).size());
    return name.substr(0, name.rfind('.'));
}

bool uses_undefined(const Analysis& analysis, std::string_view name) {
    return std::ranges::any_of(analysis.references, [&](const Analysis::Reference& reference) {
        return reference.meanings.empty() && reference.span.text() == name;
    });
}

} // namespace

const Source* source_at(const Analysis& analysis, const std::string& path) {
    for (const SourcePtr& source : analysis.sources)
        if (!path.empty() && source->path() == path) return source.get();
    return nullptr;
}

Workspace::Workspace(Options options, HostSettings settings)
    : options_(std::move(options)), settings_(std::move(settings)),
      disk_(settings_.files ? *settings_.files : system_files()), files_(std::make_shared<MemoryFiles>(&disk_)) {}

void Workspace::open(const std::string& uri, const std::string& language_id, std::int64_t version, std::string text) {
    close(uri);
    const std::string path = path_of_uri(uri);
    const Language* language = language_with_id(language_id);
    if (language == nullptr) language = language_of_file(path.empty() ? uri : path);
    if (language == nullptr && !path.empty()) language = language_of_file(disk_.canonical_path(path));
    if (language == nullptr) return;

    Buffer buffer{uri, path.empty() ? uri : path, {}, language, version, std::move(text)};
    if (!path.empty()) {
        files_->put(path, buffer.text);
        buffer.path = files_->canonical_path(path);
    }
    // What its importers found in it is now for it to show.
    for (auto& other : buffers_) other.second.needs_publishing |= other.second.language == language;
    buffers_.emplace(uri, std::move(buffer));
}

void Workspace::set_text(Buffer& buffer, std::string text) {
    buffer.text = std::move(text);
    forget_analysis(buffer);
    if (!buffer.path.empty()) files_->put(buffer.path, buffer.text);
}

void Workspace::close(const std::string& uri) {
    const auto closed = buffers_.extract(uri);
    if (closed.empty() || closed.mapped().path.empty()) return;
    files_->remove(closed.mapped().path);
    for (auto& [other_uri, other] : buffers_) {
        if (other.path == closed.mapped().path) files_->put(other.path, other.text);
        other.needs_publishing |= other.language == closed.mapped().language;
    }
}

void Workspace::forget_stale_analyses() {
    for (auto& entry : buffers_)
        if (entry.second.imports && entry.second.imports->have_changed()) forget_analysis(entry.second);
}

Buffer* Workspace::find(const std::string& uri) {
    const auto found = buffers_.find(uri);
    return found == buffers_.end() ? nullptr : &found->second;
}

const Buffer* Workspace::buffer_of_file(const std::string& path) const {
    const std::string canonical = files_->canonical_path(path);
    for (const auto& entry : buffers_)
        if (!canonical.empty() && entry.second.path == canonical) return &entry.second;
    return nullptr;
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

// The deepest folder that the editor has named decides.
std::string Workspace::editors_path(const std::string& path) const {
    std::vector<std::string> named = folders_;
    for (const auto& entry : buffers_) {
        if (entry.second.path.empty()) continue;
        for (std::string& folder : folders_above(entry.second.name))
            if (std::ranges::count(named, folder) == 0) named.push_back(std::move(folder));
    }
    std::string written = path;
    std::size_t matched = 0;
    for (const std::string& folder : named) {
        const std::string canonical = platform::as_prefix(disk_.canonical_path(folder));
        if (canonical.size() <= matched || !path.starts_with(canonical)) continue;
        matched = canonical.size();
        written = platform::as_prefix(folder) + path.substr(matched);
    }
    return written;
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
    HostSettings settings = settings_;
    settings.files = buffer.imports = std::make_shared<RecordedFiles>(files_);
    return buffer.document.emplace(Program{buffer.language, {source}, options_}, std::move(settings));
}

// The file's repository, or else the folder that the editor started the server in, if that holds it. May be empty.
std::string Workspace::guessed_root(const std::string& path) const {
    for (const std::string& folder : folders_above(path))
        if (disk_.kind_of(folder + ".git") != FileKind::Missing) return folder;
    const std::string current = disk_.canonical_path(".");
    const bool is_whole_disk = current == platform::root_of(current);
    return !is_whole_disk && lies_below(path, current) ? current : "";
}

// Breadth first, from the file's own folder outwards, so that the limit cuts off what is least likely to import it.
// Where the project is unknown, each folder above the file is listed too, and the root is guessed. An editor that knows
// none names no folder, or the file's own.
std::vector<std::string> Workspace::paths_near(const Buffer& buffer) const {
    constexpr std::size_t max_entries = 20'000;
    struct Visit {
        std::string folder;
        bool goes_deeper;
    };
    std::vector<std::string> roots;
    for (const std::string& folder : folders_) roots.push_back(disk_.canonical_path(folder));
    const auto is_in_root = [&](const std::string& path) {
        return std::ranges::any_of(roots, [&](const std::string& root) { return lies_below(path, root); });
    };
    const std::string_view own_folder = platform::folder_of(buffer.path);
    const bool is_project_unknown = !is_in_root(std::string(own_folder.substr(0, own_folder.size() - 1)));
    if (is_project_unknown) roots.push_back(guessed_root(buffer.path));
    std::deque<Visit> visits;
    for (const std::string& folder : folders_above(buffer.path))
        if (is_project_unknown || is_in_root(folder)) visits.push_back({folder, is_in_root(folder)});
    for (const std::string& root : roots) visits.push_back({root, true});

    std::set<std::string> seen;
    std::vector<std::string> paths;
    for (std::size_t entries = 0; !visits.empty() && entries < max_entries; visits.pop_front()) {
        const std::string folder = platform::as_prefix(disk_.canonical_path(visits.front().folder));
        if (folder.empty() || !seen.insert(folder).second) continue;
        for (const std::string& name : disk_.list_folder(folder).value_or(std::vector<std::string>())) {
            if (name.starts_with('.') || name == "node_modules") continue;
            ++entries;
            const std::string path = folder + name;
            const FileKind kind = disk_.kind_of(path);
            if (kind == FileKind::Folder && visits.front().goes_deeper) visits.push_back({path, true});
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

    std::vector<SourcePtr> candidates;
    std::set<std::string> seen{buffer.path};
    for (const std::string& path : paths) {
        if (!seen.insert(files_->canonical_path(path)).second) continue;
        try {
            candidates.push_back(load_source(path, {}, *files_));
        } catch (const Error&) {
            continue; // A file that cannot be read imports nothing.
        }
    }

    HostSettings settings = settings_;
    settings.files = std::make_shared<RecordedFiles>(files_);
    for (std::deque<std::string_view> words{name}; !words.empty(); words.pop_front()) {
        for (SourcePtr& source : candidates) {
            if (!source || source->text().find(words.front()) == std::string_view::npos) continue;
            documents.emplace_back(Program{buffer.language, {std::exchange(source, nullptr)}, options_}, settings);
            if (uses_undefined(documents.back().analysis(), name))
                words.push_back(name_in_imports(documents.back().file()));
        }
    }
    return documents;
}

} // namespace esokit::lsp
