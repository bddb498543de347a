#include "common/host/file_system.hpp"
#include "common/host/meter.hpp"
#include "platform/paths.hpp"

#include <algorithm>
#include <cerrno>
#include <set>

namespace esokit {
namespace {

void charge_for_file(std::size_t bytes) {
    if (Meter* meter = Meter::current()) meter->charge(bytes);
}

class MemoryFile final : public File {
public:
    MemoryFile(std::shared_ptr<std::string> bytes, bool appends) : bytes_(std::move(bytes)), appends_(appends) {}

    std::size_t read_some(std::span<char> buffer) override {
        const std::size_t count = bytes_->copy(buffer.data(), buffer.size(), std::min(position_, bytes_->size()));
        position_ += count;
        return count;
    }

    std::size_t write_some(std::string_view bytes) override {
        if (appends_) position_ = bytes_->size();
        const std::size_t size = std::max(bytes_->size(), position_ + bytes.size());
        charge_for_file(size - bytes_->size());
        bytes_->resize(size);
        position_ += bytes.copy(bytes_->data() + position_, bytes.size());
        return bytes.size();
    }

    bool seek(std::uint64_t offset) override {
        position_ = static_cast<std::size_t>(offset);
        return true;
    }

private:
    std::shared_ptr<std::string> bytes_;
    bool appends_;
    std::size_t position_ = 0;
};

using platform::as_prefix;

std::string parent_folder(const std::string& key) {
    return key.substr(0, std::max(key.rfind('/'), platform::root_of(key).size()));
}

std::nullptr_t fail_with(int cause) {
    errno = cause;
    return nullptr;
}

} // namespace

// Links are resolved as far as the path exists below, so that every name of a file has one key. A path that the
// system can open but not resolve has none, because the sandbox would take it for where the file is.
std::string MemoryFiles::key_of(const std::string& path) const {
    if (path.empty() || path.size() >= platform::max_path_bytes) return {};
    const std::string start = below_ != nullptr && !platform::is_absolute(path) ? below_->canonical_path(".") : "";
    const std::string full = platform::full_path(start.empty() ? "/" : start, path);
    std::string key(platform::root_of(full));
    bool can_resolve = false; // Windows has drives on which it resolves nothing.
    for (std::string_view rest = std::string_view(full).substr(key.size()); !rest.empty();) {
        const std::string_view name = rest.substr(0, rest.find('/'));
        rest.remove_prefix(std::min(rest.size(), name.size() + 1));
        if (name == "..") {
            key = parent_folder(key);
        } else if (!name.empty() && name != ".") {
            key = as_prefix(key).append(name);
            if (below_ == nullptr) continue;
            if (std::string canonical = below_->canonical_path(key); !canonical.empty()) {
                key = std::move(canonical);
                can_resolve = true;
            } else if (can_resolve && below_->kind_of(key) != FileKind::Missing) {
                return {};
            }
        }
    }
    return key;
}

FileKind MemoryFiles::kind_of_key(const std::string& key) const {
    if (files_.contains(key)) return FileKind::File;
    const auto inside = files_.lower_bound(as_prefix(key));
    if (key == "/" || (!key.empty() && inside != files_.end() && inside->first.starts_with(as_prefix(key))))
        return FileKind::Folder;
    errno = ENOENT;
    return below_ != nullptr ? below_->kind_of(key) : FileKind::Missing;
}

void MemoryFiles::put(const std::string& path, std::string bytes) {
    if (const std::string key = key_of(path); !key.empty())
        files_[key] = std::make_shared<std::string>(std::move(bytes));
}

void MemoryFiles::remove(const std::string& path) {
    files_.erase(key_of(path));
}

FileKind MemoryFiles::kind_of(const std::string& path) const {
    return kind_of_key(key_of(path));
}

std::string MemoryFiles::canonical_path(const std::string& path) const {
    const std::string key = key_of(path);
    return kind_of_key(key) != FileKind::Missing ? key : "";
}

std::optional<std::vector<std::string>> MemoryFiles::list_folder(const std::string& path) const {
    const std::string key = key_of(path), prefix = as_prefix(key);
    if (kind_of_key(key) != FileKind::Folder) return {};
    std::set<std::string> names{".", ".."};
    if (const auto more = below_ != nullptr ? below_->list_folder(key) : std::nullopt)
        names.insert(more->begin(), more->end());
    for (auto file = files_.lower_bound(prefix); file != files_.end() && file->first.starts_with(prefix); ++file)
        names.insert(file->first.substr(prefix.size(), file->first.find('/', prefix.size()) - prefix.size()));
    return std::vector<std::string>(names.begin(), names.end());
}

std::unique_ptr<File> MemoryFiles::open(const std::string& path, OpenMode mode, const std::string& name) {
    const std::string key = key_of(path);
    if (!files_.contains(key)) {
        const FileKind kind = kind_of_key(key);
        if (kind == FileKind::Folder) return fail_with(EISDIR);
        if (kind != FileKind::Missing) return mode == OpenMode::Read ? below_->open(key, mode, name) : fail_with(EROFS);
        if (mode == OpenMode::Read || key.empty() || kind_of_key(parent_folder(key)) != FileKind::Folder)
            return fail_with(ENOENT);
        constexpr std::size_t entry_bytes = 160;
        charge_for_file(entry_bytes + key.size());
        files_[key] = std::make_shared<std::string>();
    }
    const std::shared_ptr<std::string>& bytes = files_.at(key);
    if (mode == OpenMode::Replace) {
        if (Meter* meter = Meter::current()) meter->refund(bytes->size());
        std::string().swap(*bytes);
    }
    return std::make_unique<MemoryFile>(bytes, mode == OpenMode::Append);
}

} // namespace esokit
