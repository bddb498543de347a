#include "platform/paths.hpp"

#include <algorithm>

namespace esokit::platform {
namespace {

PathSyntax current_syntax = PathSyntax::Posix;

bool is_windows() {
    return current_syntax == PathSyntax::Windows;
}

std::string_view separators() {
    return is_windows() ? "/\\" : "/";
}

bool is_separator(char letter) {
    return separators().find(letter) != std::string_view::npos;
}

char upper_case(char letter) {
    return letter >= 'a' && letter <= 'z' ? static_cast<char>(letter - 'a' + 'A') : letter;
}

bool starts_with_drive(std::string_view path) {
    return is_windows() && path.size() >= 2 && upper_case(path[0]) >= 'A' && upper_case(path[0]) <= 'Z' &&
           path[1] == ':';
}

bool is_bare_drive(std::string_view path) {
    return path.size() == 2 && starts_with_drive(path);
}

bool starts_with_two_separators(std::string_view path) {
    return is_windows() && path.size() >= 2 && is_separator(path[0]) && is_separator(path[1]);
}

// Removes the first item, and the separator after it, from `rest`.
std::string_view take_item(std::string_view& rest, std::string_view ends = separators()) {
    const std::string_view item = rest.substr(0, rest.find_first_of(ends));
    rest.remove_prefix(std::min(rest.size(), item.size() + 1));
    return item;
}

// Windows has the drives, the shares and the devices in one folder, called `\\?\` or `\\.\`.
bool is_device_folder(std::string_view name) {
    return name == "?" || name == ".";
}

bool is_windows_name(std::string_view name) {
    const auto is_reserved = [](unsigned char letter) {
        return letter < ' ' || std::string_view("<>:\"|?*").find(static_cast<char>(letter)) != std::string_view::npos;
    };
    return !name.empty() && !name.ends_with('.') && !name.ends_with(' ') && std::ranges::none_of(name, is_reserved);
}

// As on Windows 11, a name with an extension is an ordinary file's.
bool is_device_name(std::string_view name) {
    constexpr std::string_view devices[] = {"AUX", "CON", "CONIN$", "CONOUT$", "NUL", "PRN"};
    const std::string folded = fold_case(name);
    const bool is_port = folded.size() == 4 && (folded.starts_with("COM") || folded.starts_with("LPT")) &&
                         folded[3] >= '1' && folded[3] <= '9';
    return is_port || std::ranges::count(devices, folded) > 0;
}

// The root of an absolute Windows path, as `C:/`, `//server/share/` or `//./device/`. Empty if it is malformed.
std::string plain_root(std::string_view root) {
    if (starts_with_drive(root)) return fold_case(root.substr(0, 2)) + '/';
    if (!starts_with_two_separators(root)) return {};
    root.remove_prefix(2);
    std::string_view server = take_item(root), share = take_item(root);
    if (is_device_folder(server)) {
        if (is_bare_drive(share)) return plain_root(share);
        if (fold_case(share) != "UNC") return is_windows_name(share) ? "//./" + std::string(share) + '/' : "";
        server = take_item(root);
        share = take_item(root);
    }
    if (!is_windows_name(server) || !is_windows_name(share)) return {};
    return "//" + std::string(server) + '/' + std::string(share) + '/';
}

} // namespace

PathSyntax path_syntax() {
    return current_syntax;
}

void set_path_syntax(PathSyntax syntax) {
    current_syntax = syntax;
}

std::string_view root_of(std::string_view path) {
    if (starts_with_two_separators(path)) {
        std::string_view rest = path.substr(2);
        const std::string_view server = take_item(rest), share = take_item(rest);
        if (is_device_folder(server) && fold_case(share) == "UNC") {
            take_item(rest);
            take_item(rest);
        }
        return path.substr(0, path.size() - rest.size());
    }
    const std::size_t drive = starts_with_drive(path) ? 2 : 0;
    return path.substr(0, drive < path.size() && is_separator(path[drive]) ? drive + 1 : drive);
}

bool is_absolute(std::string_view path) {
    if (!is_windows()) return path.starts_with('/');
    return starts_with_two_separators(path) || root_of(path).size() == std::string_view("C:/").size();
}

std::string_view folder_of(std::string_view path) {
    return path.substr(0, std::max(path.find_last_of(separators()) + 1, root_of(path).size()));
}

std::string as_prefix(std::string_view folder) {
    const bool is_ready = folder.empty() || is_separator(folder.back()) || is_bare_drive(folder);
    return std::string(folder) + (is_ready ? "" : "/");
}

std::string path_from(std::string_view folder, std::string_view path) {
    const std::string_view root = root_of(path);
    if (root.empty()) return as_prefix(folder).append(path);
    if (folder.empty() || is_absolute(path)) return std::string(path);
    const std::string folder_root = plain_root(root_of(folder));
    if (!is_bare_drive(root))
        return folder_root.empty() ? std::string(path) : folder_root + std::string(path.substr(1));
    // We have one working folder, not one on each drive.
    return as_prefix(folder_root == plain_root(root) ? std::string(folder) : plain_root(root)).append(path.substr(2));
}

std::string with_slashes(std::string_view path) {
    std::string result(path);
    std::ranges::replace_if(result, is_separator, '/');
    return result;
}

std::string full_path(std::string_view folder, std::string_view path) {
    std::string joined = path_from(folder, path);
    if (!is_windows()) return joined;
    const std::string_view given_root = root_of(joined);
    const std::string root = plain_root(given_root);
    if (root.empty()) return {};

    std::vector<std::string_view> names;
    for (std::string_view rest = std::string_view(joined).substr(given_root.size()); !rest.empty();) {
        const std::string_view name = take_item(rest);
        if (name == ".." && !names.empty()) names.pop_back();
        if (!name.empty() && name != "." && name != "..")
            names.push_back(name.substr(0, name.find_last_not_of(". ") + 1));
    }
    if (!std::ranges::all_of(names, is_windows_name)) return {};
    if (!names.empty() && starts_with_drive(root) && is_device_name(names.back()))
        return "//./" + std::string(names.back());

    std::string full = root;
    for (const std::string_view name : names) full.append(name).push_back('/');
    if (!names.empty() || root.starts_with("//./")) full.pop_back();
    return full;
}

std::string share_or_device_of(std::string_view path) {
    // A path that is malformed further on still has its root.
    const std::string root = plain_root(root_of(starts_with_two_separators(path) ? path : full_path("C:/", path)));
    return root.starts_with("//") ? fold_case(root) : "";
}

std::vector<std::string> split_path_list(std::string_view list) {
    std::vector<std::string> folders;
    while (!list.empty())
        if (const std::string_view folder = take_item(list, is_windows() ? ";" : ":"); !folder.empty())
            folders.emplace_back(folder);
    return folders;
}

std::string fold_case(std::string_view name) {
    std::string folded(name);
    if (is_windows()) std::ranges::transform(folded, folded.begin(), upper_case);
    return folded;
}

} // namespace esokit::platform
