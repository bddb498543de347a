#pragma once

#include <filesystem>
#include <string>
#include <vector>

namespace esokit::suite {

// The globs of the .testignore files that govern one folder: its own and those above it.
class IgnoreList {
public:
    static IgnoreList for_folder(const std::filesystem::path& folder);
    IgnoreList for_subfolder(const std::string& name) const;

    // Whether to skip the entry of this name in the folder.
    bool ignores(const std::string& name, bool is_folder) const;

private:
    struct Rule {
        std::string glob;
        std::size_t base_size; // How much of `folder_` is the folder of the rule's file.
        bool is_path;          // It is matched from that folder, and not against a name at any depth.
        bool folders_only;
    };

    void read_rules();

    std::string folder_; // Absolute, with a final `/`.
    std::vector<Rule> rules_;
};

} // namespace esokit::suite
