#pragma once

#include "tools/hunt/hunter.hpp"

#include <string>
#include <vector>

namespace esokit::hunt {

// A failure is a usage error.
void write_file(const std::string& path, std::string_view bytes);

// Where findings are kept. A file that an earlier run or the user left there is never changed.
class FindingsFolder {
public:
    struct Saved {
        std::string program;
        std::string test;  // Empty if a .test file cannot hold the finding.
        std::string input; // Only then.
    };

    // Unless `is_named` by the user, it is made only when there is something to keep.
    FindingsFolder(std::string path, bool is_named, const Reference& reference);

    // An index that was saved before is replaced.
    const Saved& save(std::size_t index, const Finding& finding);

    const std::string& path() const { return path_; }
    const Saved& saved(std::size_t index) const { return entries_[index].saved; }

private:
    struct Entry {
        Saved saved;
        bool is_ours; // False if the same finding was there already.
    };

    void create() const;
    std::string test_file_for(const Finding& finding) const;

    std::string path_;
    const Reference& reference_;
    std::vector<Entry> entries_;
};

} // namespace esokit::hunt
