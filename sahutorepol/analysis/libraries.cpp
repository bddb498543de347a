#include "sahutorepol/analysis/libraries.hpp"

#include "common/standard_library.hpp"
#include "platform/files.hpp"
#include "platform/paths.hpp"

#include <algorithm>

namespace esokit::sahutorepol {
namespace {

void add_candidates(std::vector<std::string>& candidates, std::string_view folder, std::string_view path) {
    for (const char* ending : {".esokit.sah", ".esokit.SAH", ".sah", ".SAH"})
        candidates.push_back(platform::as_prefix(folder) + std::string(path) + ending);
}

// The last folders of a library path may lead the name: with `x/lib` on the path, `lib/b` is also `x/lib/b`.
void add_path_candidates(std::vector<std::string>& candidates, const std::string& folder, std::string_view path) {
    add_candidates(candidates, folder, path);
    std::string whole = '/' + platform::fold_case(platform::with_slashes(folder));
    whole.erase(whole.find_last_not_of('/') + 1);
    for (std::size_t slash = path.find('/'); slash < whole.size(); slash = path.find('/', slash + 1))
        if (whole.ends_with('/' + platform::fold_case(path.substr(0, slash))))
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
    add_candidates(candidates, standard_library_folder, path);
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
