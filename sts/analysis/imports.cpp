#include "sts/analysis/imports.hpp"

#include "common/standard_library.hpp"

namespace esokit::sts {

SourcePtr find_script(Host& host, std::string_view name, std::string_view importing_file) {
    std::vector<std::string> candidates{std::string(name)};
    const auto look_in = [&](std::string_view folder) {
        if (!folder.empty()) candidates.push_back(std::string(folder) + (folder.ends_with('/') ? "" : "/") += name);
    };
    if (!name.starts_with('/')) {
        look_in(folder_of(importing_file));
        for (const std::string& folder : host.library_folders()) look_in(folder);
        look_in(standard_library_folder);
    }
    return host.find_import(name, candidates);
}

} // namespace esokit::sts
