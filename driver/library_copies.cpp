#include "driver/library_copies.hpp"

#include "common/error.hpp"
#include "common/host/channel.hpp"
#include "common/host/files.hpp"
#include "common/standard_library.hpp"
#include "platform/files.hpp"
#include "platform/paths.hpp"

#include <fcntl.h>
#include <sys/stat.h>

#include <cassert>
#include <chrono>
#include <cstdio>

namespace esokit {
namespace {

std::string cache_folder() {
    const auto folder_in = [](const char* variable, std::string_view below) {
        const std::string folder = platform::environment_variable(variable).value_or("");
        return platform::is_absolute(folder) ? platform::full_path(folder, below) : "";
    };
    if (std::string cache = folder_in("XDG_CACHE_HOME", ""); !cache.empty()) return cache;
    const bool is_windows = platform::path_syntax() == platform::PathSyntax::Windows;
    return is_windows ? folder_in("LOCALAPPDATA", "") : folder_in("HOME", ".cache");
}

// Another process may be making or reading the same copy, so it appears whole or not at all.
bool write_read_only(const std::string& path, std::string_view text) {
    for (std::size_t slash = path.find('/', 1); slash != std::string::npos; slash = path.find('/', slash + 1))
        mkdir(platform::system_path(path.substr(0, slash)).c_str(), S_IRWXU);
    const std::string target = platform::system_path(path);
    const std::string draft = formatted("{}.{}", target, std::chrono::steady_clock::now().time_since_epoch().count());
    const platform::Descriptor file(open(draft.c_str(), O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, S_IRUSR));
    if (!file) return false;
    DescriptorWriter(file.number(), draft).write_all(text);
    return std::rename(draft.c_str(), target.c_str()) == 0;
}

} // namespace

std::string copy_of_library(const Source& library) {
    assert(library.is_standard_library());
    const std::string folder = cache_folder();
    if (folder.empty()) return {};
    const std::string path = formatted("{}esokit/{}/stdlib/{}", platform::as_prefix(folder), ESOKIT_VERSION,
                                       library.path().substr(standard_library_folder.size()));
    try {
        const bool is_current =
            platform::kind_of(path) == platform::FileKind::File && read_file(path) == library.text();
        return is_current || write_read_only(path, library.text()) ? path : "";
    } catch (const Error&) {
        return {};
    }
}

} // namespace esokit
