#pragma once

#include <string>

namespace esokit::suite {

// A new, empty, private folder under $TMPDIR. It goes with all that it holds.
class ScratchFolder {
public:
    ScratchFolder();
    ~ScratchFolder();
    ScratchFolder(const ScratchFolder&) = delete;
    ScratchFolder& operator=(const ScratchFolder&) = delete;

    // It is absolute, so it holds for a child in any folder.
    const std::string& path() const { return path_; }

private:
    std::string path_;
};

} // namespace esokit::suite
