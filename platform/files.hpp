#pragma once

#include "platform/platform.hpp"

#include <cstdint>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

namespace esokit::platform {

// Owns a file descriptor.
class Descriptor {
public:
    Descriptor() = default;
    explicit Descriptor(int number) : number_(number) {}
    Descriptor(Descriptor&& other) noexcept : number_(std::exchange(other.number_, -1)) {}
    Descriptor& operator=(Descriptor other) noexcept {
        std::swap(number_, other.number_);
        return *this;
    }
    ~Descriptor();

    int number() const { return number_; }
    explicit operator bool() const { return number_ >= 0; }

private:
    int number_ = -1;
};

enum class Direction { Read, Write };

// False if the patience ran out or a signal came. A fault counts as ready: it shows in the read or write that follows.
bool wait_until_ready(int descriptor, Direction direction, Patience patience);
// These give a count of bytes. EAGAIN and EINTR mean "again".
std::optional<std::size_t> read_some(int descriptor, std::span<char> buffer);
std::optional<std::size_t> write_some(int descriptor, std::string_view bytes);
// As `read_some`, but the bytes stay in the pipe. Fails on anything else.
std::optional<std::size_t> peek_pipe(int descriptor, std::span<char> buffer);
// As `write_some`, but it raises no signal: one would end an embedding program, whose handlers are not ours to change.
std::optional<std::size_t> write_quietly(int descriptor, std::string_view bytes);
// A pipe that is ready takes this many bytes without blocking.
constexpr std::size_t atomic_write_bytes = 4096;

bool seek_to(int descriptor, std::uint64_t offset);
bool seek_back(int descriptor, std::size_t bytes);
bool is_terminal(int descriptor);
// Whether both lead to one file, pipe or terminal.
bool is_same_file(int first, int second);

enum class FileKind { Missing, File, Folder, Pipe, Device };
enum class OpenMode {
    Read,
    Replace, // This one and the two below create a missing file.
    Append,
    Update, // To read and write.
};

// Links are followed.
FileKind kind_of(const std::string& path);
// Never waits: a named pipe that nobody reads fails to open for writing, with ENXIO. A folder does not open.
Descriptor open_file(const std::string& path, OpenMode mode);
// Gives an existing file new contents, whole or not at all. Links are followed, and the permissions stay.
bool replace_file(const std::string& path, std::string_view bytes);
// In the system's order, with `.` and `..`.
std::optional<std::vector<std::string>> list_folder(const std::string& path);
// The absolute path with links and dots resolved; empty if nothing is there.
std::string canonical_path(const std::string& path);
// Whether a program may be run, or a folder entered.
bool is_executable(const std::string& path);
// Changes the whole process's working folder, which WASI does not inherit.
bool enter_folder(const std::string& path);
// No file has a path of this many bytes.
constexpr std::size_t max_path_bytes = 4096;

} // namespace esokit::platform
