#include "driver/suite/scratch_folder.hpp"

#include "common/error.hpp"
#include "common/text.hpp"

#include <cerrno>
#include <cstdlib>
#include <filesystem>
#include <unistd.h>

namespace esokit::suite {
namespace {

// A program may have taken away the permissions that removal needs.
void unlock_folders(const std::filesystem::path& top) {
    namespace fs = std::filesystem;
    std::error_code failure;
    std::error_code ignored;
    fs::permissions(top, fs::perms::owner_all, ignored);
    for (fs::recursive_directory_iterator entry(top, failure), end; !failure && entry != end; entry.increment(failure))
        if (fs::is_directory(entry->symlink_status(ignored))) fs::permissions(*entry, fs::perms::owner_all, ignored);
}

} // namespace

ScratchFolder::ScratchFolder() {
    const char* variable = std::getenv("TMPDIR");
    const std::string parent = variable != nullptr && *variable != 0 ? variable : "/tmp";
    std::error_code ignored;
    path_ = std::filesystem::absolute(parent, ignored) / "esokit-XXXXXX";
    if (mkdtemp(path_.data()) == nullptr)
        throw usage_error(
            formatted("cannot make a scratch folder in `{}`: {}", visible(parent), describe_errno(errno)));
}

ScratchFolder::~ScratchFolder() {
    if (rmdir(path_.c_str()) == 0) return;
    std::error_code failure;
    std::filesystem::remove_all(path_, failure);
    if (!failure) return;
    unlock_folders(path_);
    std::filesystem::remove_all(path_, failure);
}

} // namespace esokit::suite
