#pragma once

#include "common/host/channel.hpp"
#include "platform/files.hpp"

#include <cstdint>
#include <map>
#include <memory>
#include <optional>
#include <string>
#include <vector>

namespace esokit {

using platform::FileKind;
using platform::OpenMode;

// An open file.
class File : public Reader, public Writer {
public:
    // False for a pipe or a terminal.
    virtual bool seek(std::uint64_t offset) = 0;
};

// Where a host's imports and a program's files come from. A failure is an empty result with `errno` set.
class FileSystem {
public:
    virtual ~FileSystem() = default;

    virtual FileKind kind_of(const std::string& path) const = 0;
    // The absolute path with links and dots resolved; empty if nothing is there.
    virtual std::string canonical_path(const std::string& path) const = 0;
    // With `.` and `..`.
    virtual std::optional<std::vector<std::string>> list_folder(const std::string& path) const = 0;
    // Messages about the file call it `name`. A folder does not open.
    virtual std::unique_ptr<File> open(const std::string& path, OpenMode mode, const std::string& name) = 0;
};

// The machine's own.
FileSystem& system_files();

// Files in memory: a page's, or an editor's unsaved buffers. A folder exists while a file is below it.
// What a program writes stays here, and counts towards its memory.
class MemoryFiles final : public FileSystem {
public:
    // Paths that are not here are looked for in `below`, which is only ever read. Without it, relative paths start
    // at `/`.
    explicit MemoryFiles(FileSystem* below = nullptr) : below_(below) {}

    void put(const std::string& path, std::string bytes);
    void remove(const std::string& path);

    FileKind kind_of(const std::string& path) const override;
    std::string canonical_path(const std::string& path) const override;
    std::optional<std::vector<std::string>> list_folder(const std::string& path) const override;
    std::unique_ptr<File> open(const std::string& path, OpenMode mode, const std::string& name) override;

private:
    std::string key_of(const std::string& path) const;
    FileKind kind_of_key(const std::string& key) const;

    FileSystem* below_;
    std::map<std::string, std::shared_ptr<std::string>> files_; // By canonical path. Open files share the bytes.
};

} // namespace esokit
