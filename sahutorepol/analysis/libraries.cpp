#include "sahutorepol/analysis/libraries.hpp"

#include "common/standard_library.hpp"
#include "platform/files.hpp"

#include <algorithm>

namespace esokit::sahutorepol {
namespace {

void add_candidates(std::vector<std::string>& candidates, std::string folder, std::string_view path) {
    if (!folder.empty() && !folder.ends_with('/')) folder += '/';
    for (const char* ending : {".esokit.sah", ".esokit.SAH", ".sah", ".SAH"})
        candidates.push_back(folder + std::string(path) + ending);
}

// The last folders of a library path may lead the name: with `x/lib` on the path, `lib/b` is also `x/lib/b`.
void add_path_candidates(std::vector<std::string>& candidates, const std::string& folder, std::string_view path) {
    add_candidates(candidates, folder, path);
    const std::string whole = '/' + folder.substr(0, folder.find_last_not_of('/') + 1);
    for (std::size_t slash = path.find('/'); slash < whole.size(); slash = path.find('/', slash + 1))
        if (whole.ends_with('/' + std::string(path.substr(0, slash))))
            add_candidates(candidates, folder, path.substr(slash + 1));
}

} // namespace

SourcePtr find_library(Host& host, Span name) {
    if (name.length >= platform::max_path_bytes)
        return nullptr; // No file has such a name, and each candidate would copy it.
    std::string path(name.text());
    std::ranges::replace(path, '-', '/');
    std::vector<std::string> candidates;
    for (const std::string& folder : host.library_folders()) add_path_candidates(candidates, folder, path);
    for (const std::string& folder : host.library_folders_in("SaHPath")) add_path_candidates(candidates, folder, path);
    add_candidates(candidates, std::string(standard_library_folder), path);
    add_candidates(candidates, "", path);
    for (const std::string& folder : host.folders_beside(name.source->name())) add_candidates(candidates, folder, path);
    return host.find_import(name.text(), candidates);
}

bool names_primitives(Span name) {
    return name.source->is_standard_library() && name.text() == "primitives";
}

bool is_same_file(const Source& left, const Source& right) {
    return left.path() == right.path() && (!left.path().empty() || left.name() == right.name());
}

} // namespace esokit::sahutorepol
