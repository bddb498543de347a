#pragma once

#include <filesystem>
#include <string>
#include <vector>

namespace esokit::suite {

// What the folder `name.files` beside `name.test` holds. Each case starts with a copy of it.
class Fixtures {
public:
    Fixtures() = default;
    // A link that leads out of the folder is a usage error, and so is what cannot be read or copied.
    explicit Fixtures(const std::filesystem::path& folder);

    // Empty if there are no fixtures.
    std::string folder() const { return root_; }
    // Links lead to the copies, so that nothing done to those reaches the originals.
    void copy_to(const std::filesystem::path& scratch) const;

private:
    struct Entry {
        std::filesystem::path path; // From the root. A folder comes before what it holds.
        std::filesystem::file_type type;
        std::filesystem::path target = {}; // Of a link, from the folder that holds it.
    };

    void add(const std::filesystem::directory_entry& entry, const std::filesystem::path& shown_root);

    std::filesystem::path root_; // Canonical.
    std::vector<Entry> entries_;
};

} // namespace esokit::suite
