#include "platform/files.hpp"

#include "platform/paths.hpp"

#include <dirent.h>
#include <fcntl.h>
#include <poll.h>
#include <sys/stat.h>
#include <unistd.h>

#include <cerrno>
#include <cstdio>

namespace esokit::platform {
namespace {

// WASI's C library would take the empty path for the working folder.
std::optional<std::string> path_for_call(const std::string& path) {
    if (std::string spelled = system_path(path); !spelled.empty()) return spelled;
    errno = ENOENT;
    return {};
}

int flags_for(OpenMode mode) {
    switch (mode) {
    case OpenMode::Read: break;
    case OpenMode::Replace: return O_WRONLY | O_CREAT | O_TRUNC;
    case OpenMode::Append: return O_WRONLY | O_CREAT | O_APPEND;
    case OpenMode::Update: return O_RDWR | O_CREAT;
    }
    return O_RDONLY;
}

bool fill_file(int descriptor, std::string_view bytes, [[maybe_unused]] mode_t permissions) {
    while (!bytes.empty()) {
        const std::optional<std::size_t> count = write_quietly(descriptor, bytes);
        if (!count && errno != EINTR) return false;
        bytes.remove_prefix(count.value_or(0));
    }
#ifndef __wasi__ // WASI has no permissions. Our runtime keeps those of a file that a rename replaces.
    if (fchmod(descriptor, permissions) != 0) return false;
#endif
    return fsync(descriptor) == 0;
}

} // namespace

Descriptor::~Descriptor() {
    if (number_ < 0) return;
    const int saved = errno; // A caller may be about to report it.
    close(number_);
    errno = saved;
}

bool wait_until_ready(int descriptor, Direction direction, Patience patience) {
    pollfd request{descriptor, static_cast<short>(direction == Direction::Read ? POLLIN : POLLOUT), 0};
    const int ready = poll(&request, 1, patience ? static_cast<int>(patience->count()) : -1);
    return ready > 0 || (ready < 0 && errno != EINTR);
}

std::optional<std::size_t> read_some(int descriptor, std::span<char> buffer) {
    const ssize_t count = read(descriptor, buffer.data(), buffer.size());
    return count >= 0 ? std::optional<std::size_t>(count) : std::nullopt;
}

std::optional<std::size_t> write_some(int descriptor, std::string_view bytes) {
    const ssize_t count = write(descriptor, bytes.data(), bytes.size());
    return count >= 0 ? std::optional<std::size_t>(count) : std::nullopt;
}

bool seek_to(int descriptor, std::uint64_t offset) {
    return lseek(descriptor, static_cast<off_t>(offset), SEEK_SET) >= 0;
}

bool seek_back(int descriptor, std::size_t bytes) {
    return lseek(descriptor, -static_cast<off_t>(bytes), SEEK_CUR) >= 0;
}

bool is_terminal(int descriptor) {
    return isatty(descriptor) != 0;
}

bool is_same_file(int first, int second) {
    struct stat one {};
    struct stat other {};
    return fstat(first, &one) == 0 && fstat(second, &other) == 0 && one.st_dev == other.st_dev &&
           one.st_ino == other.st_ino;
}

FileKind kind_of(const std::string& path) {
    const auto name = path_for_call(path);
    struct stat status {};
    if (!name || stat(name->c_str(), &status) != 0) return FileKind::Missing;
    if (S_ISREG(status.st_mode)) return FileKind::File;
    if (S_ISDIR(status.st_mode)) return FileKind::Folder;
    return S_ISFIFO(status.st_mode) ? FileKind::Pipe : FileKind::Device;
}

Descriptor open_file(const std::string& path, OpenMode mode) {
    const auto name = path_for_call(path);
    if (!name) return {};
    Descriptor file(open(name->c_str(), flags_for(mode) | O_CLOEXEC | O_NONBLOCK | O_NOCTTY, 0666));
    struct stat status {};
    if (!file || fstat(file.number(), &status) != 0 || !S_ISDIR(status.st_mode)) return file;
    errno = EISDIR;
    return {};
}

bool replace_file(const std::string& path, std::string_view bytes) {
    const std::string target = canonical_path(path);
    if (target.empty()) return false;
    const std::string name = system_path(target);
    // A rename would not ask whether the file may be written.
    struct stat status {};
    if (const Descriptor old(open(name.c_str(), O_WRONLY | O_CLOEXEC | O_NONBLOCK));
        !old || fstat(old.number(), &status) != 0)
        return false;
    errno = EINVAL;
    if (!S_ISREG(status.st_mode)) return false;

    const auto now = std::chrono::steady_clock::now().time_since_epoch().count();
    const std::string draft = system_path(path_from(folder_of(target), ".esokit-draft-" + std::to_string(now)));
    const Descriptor file(open(draft.c_str(), O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, S_IRUSR | S_IWUSR));
    if (!file) return false;
    if (fill_file(file.number(), bytes, status.st_mode & 0777) && std::rename(draft.c_str(), name.c_str()) == 0)
        return true;
    const int cause = errno;
    unlink(draft.c_str());
    errno = cause;
    return false;
}

std::optional<std::vector<std::string>> list_folder(const std::string& path) {
    const auto name = path_for_call(path);
    if (!name) return {};
    const auto close_folder = [](DIR* folder) { closedir(folder); };
    const std::unique_ptr<DIR, decltype(close_folder)> folder(opendir(name->c_str()), close_folder);
    if (!folder) return {};
    std::vector<std::string> names;
    while (const dirent* entry = readdir(folder.get())) names.emplace_back(entry->d_name);
    return names;
}

bool is_executable(const std::string& path) {
    const auto name = path_for_call(path);
    return name && access(name->c_str(), X_OK) == 0;
}

bool enter_folder(const std::string& path) {
    const auto name = path_for_call(path);
    return name && chdir(name->c_str()) == 0;
}

} // namespace esokit::platform
