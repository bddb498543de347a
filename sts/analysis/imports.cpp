#include "sts/analysis/imports.hpp"

#include "common/standard_library.hpp"
#include "platform/paths.hpp"

namespace esokit::sts {

SourcePtr find_script(Host& host, std::string_view name, std::string_view importing_file) {
    std::vector<std::string> candidates{std::string(name)};
    const auto look_in = [&](std::string_view folder) {
        if (!folder.empty()) candidates.push_back(platform::path_from(folder, name));
    };
    if (platform::root_of(name).empty()) {
        for (const std::string& folder : host.folders_beside(importing_file)) look_in(folder);
        for (const std::string& folder : host.library_folders()) look_in(folder);
        look_in(standard_library_folder);
    }
    return host.find_import(name, candidates);
}

std::string path_beside(Host& host, std::string_view script, std::string_view name) {
    if (!platform::root_of(name).empty()) return std::string(name);
    const std::vector<std::string> folders = host.folders_beside(script);
    std::string nearest = folders.front() + std::string(name);
    if (folders.size() == 1 || host.files().kind_of(nearest) != FileKind::Missing) return nearest;
    return folders.back() + std::string(name);
}

} // namespace esokit::sts
