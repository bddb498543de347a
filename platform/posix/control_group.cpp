#include "platform/posix/control_group.hpp"

#include "platform/posix/system_file.hpp"

#include <algorithm>
#include <charconv>
#include <optional>
#include <string_view>
#include <vector>

namespace esokit::platform {
namespace {

std::vector<std::string_view> split(std::string_view text, char separator) {
    std::vector<std::string_view> parts;
    while (!text.empty()) {
        parts.push_back(text.substr(0, text.find(separator)));
        text.remove_prefix(std::min(text.size(), parts.back().size() + 1));
    }
    return parts;
}

bool lists_memory(std::string_view names) {
    return std::ranges::count(split(names, ','), "memory") > 0;
}

// The table of mounts writes a space or a backslash as three octal digits after a backslash.
std::string unescaped(std::string_view field) {
    std::string text;
    for (std::size_t index = 0; index < field.size(); ++index) {
        unsigned char byte = field[index];
        if (byte == '\\' && index + 3 < field.size()) {
            std::from_chars(&field[index + 1], &field[index + 1] + 3, byte, 8);
            index += 3;
        }
        text += static_cast<char>(byte);
    }
    return text;
}

// A line is "id:controllers:path", and version 2 names no controllers.
std::optional<std::string_view> own_group(std::string_view memberships, bool is_version_2) {
    for (std::string_view line : split(memberships, '\n')) {
        line.remove_prefix(line.find(':') + 1);
        const std::string_view controllers = line.substr(0, line.find(':'));
        if (is_version_2 ? controllers.empty() : lists_memory(controllers)) return line.substr(line.find(':') + 1);
    }
    return {};
}

// A group without a limit has no such file, or "max" in it.
std::uint64_t least_limit(const std::string& mount, std::string_view group, std::string_view file_name) {
    std::uint64_t least = UINT64_MAX;
    if (group == "/") group = "";
    for (;; group = group.substr(0, group.rfind('/'))) {
        const std::string text = read_system_file(std::string(mount).append(group).append(file_name));
        std::uint64_t limit = UINT64_MAX;
        std::from_chars(text.data(), text.data() + text.size(), limit);
        least = std::min(least, limit);
        if (!group.starts_with('/')) return least;
    }
}

} // namespace

std::uint64_t control_group_memory(const std::string& root) {
    const std::string memberships = read_system_file(root + "/proc/self/cgroup");
    const std::string mounts = read_system_file(root + "/proc/self/mountinfo");
    std::uint64_t least = UINT64_MAX;
    // A line is "id parent device TOP MOUNT options... - TYPE source OPTIONS", where TOP is the group that is mounted.
    for (const std::string_view line : split(mounts, '\n')) {
        const std::vector<std::string_view> fields = split(line, ' ');
        if (fields.size() < 10) continue;
        const std::string_view type = fields[fields.size() - 3];
        const bool is_version_2 = type == "cgroup2";
        if (!is_version_2 && (type != "cgroup" || !lists_memory(fields.back()))) continue;

        const std::string_view group = own_group(memberships, is_version_2).value_or("");
        const std::string top = fields[3] == "/" ? "" : unescaped(fields[3]);
        const std::string_view below_top = group.starts_with(top + '/') ? group.substr(top.size()) : "";
        least = std::min(least, least_limit(root + unescaped(fields[4]), below_top,
                                            is_version_2 ? "/memory.max" : "/memory.limit_in_bytes"));
    }
    return least;
}

} // namespace esokit::platform
