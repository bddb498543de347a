#include "driver/suite/files/ignore_list.hpp"

#include "common/host/files.hpp"
#include "tools/suite/lines.hpp"
#include "tools/words.hpp"

#include <algorithm>
#include <fnmatch.h>

namespace esokit::suite {

IgnoreList IgnoreList::for_folder(const std::filesystem::path& folder) {
    IgnoreList list;
    std::error_code ignored;
    list.folder_ += '/';
    for (const auto& part : std::filesystem::canonical(folder, ignored).relative_path())
        list = list.for_subfolder(part);
    return list;
}

IgnoreList IgnoreList::for_subfolder(const std::string& name) const {
    IgnoreList list = *this;
    list.folder_ += name + "/";
    list.read_rules();
    return list;
}

void IgnoreList::read_rules() {
    const std::string path = folder_ + ".testignore";
    std::error_code ignored;
    if (!std::filesystem::exists(path, ignored)) return;
    const std::string text = normalise_text(read_file(path));
    for (const std::string_view line : lines_of(text)) {
        std::string_view glob = without_blanks(without_newline(line));
        if (glob.empty() || glob.starts_with('#') || glob.starts_with("$$")) continue;
        const bool folders_only = glob.ends_with('/');
        if (folders_only) glob.remove_suffix(1);
        const bool at_any_depth = glob.starts_with("**/");
        if (at_any_depth) glob.remove_prefix(3);
        const bool is_path = glob.find('/') != std::string_view::npos;
        if (glob.starts_with("./")) glob.remove_prefix(1);
        if (glob.starts_with('/')) glob.remove_prefix(1);
        rules_.push_back({std::string(glob), folder_.size(), is_path, folders_only});
        if (at_any_depth && is_path) rules_.push_back({"*/" + std::string(glob), folder_.size(), true, folders_only});
    }
}

bool IgnoreList::ignores(const std::string& name, bool is_folder) const {
    return std::ranges::any_of(rules_, [&](const Rule& rule) {
        const std::string subject = rule.is_path ? folder_.substr(rule.base_size) + name : name;
        return (is_folder || !rule.folders_only) && fnmatch(rule.glob.c_str(), subject.c_str(), 0) == 0;
    });
}

} // namespace esokit::suite
