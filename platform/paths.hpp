#pragma once

#include <string>
#include <string_view>
#include <vector>

// What a path means. Only this code knows separators, drives and letter case, and it looks at no file.
//
// Windows reads one file's name in many ways. So a path reaches that system only as `full_path` has spelled it, in a
// form that leaves it nothing to interpret: the path that the sandbox judged is the one that is opened.
namespace esokit::platform {

enum class PathSyntax { Posix, Windows };

PathSyntax path_syntax();
// One WebAssembly module serves every system, so it learns the syntax as it starts.
void set_path_syntax(PathSyntax syntax);

// The start of a path that does not depend on the working folder; empty for a plain relative path. It is `/`, and on
// Windows also `\`, `C:\`, `C:`, `\\server\share\` or `\\.\device`.
std::string_view root_of(std::string_view path);
// On Windows, `\a` and `C:a` have a root but are not absolute.
bool is_absolute(std::string_view path);
// All but the last name, so it is empty or ready for another name.
std::string_view folder_of(std::string_view path);
// The folder, ready for a name. The empty one stays empty.
std::string as_prefix(std::string_view folder);
// Where `path` leads from `folder`.
std::string path_from(std::string_view folder, std::string_view path);
std::string with_slashes(std::string_view path);

// As `path_from` an absolute folder, with `/` as the only separator. Windows also resolves `..` and drops a name's last
// dots and spaces before it looks at any file, and takes names such as NUL for devices, so this does too. Empty for
// what is no file's name there, such as a wildcard or an alternate data stream.
std::string full_path(std::string_view folder, std::string_view path);
// The network share or the device that a path leads to, in one spelling. Windows opens these even to look at a path.
// Empty for any other path.
std::string share_or_device_of(std::string_view path);

// The folders in a variable such as PATH.
std::vector<std::string> split_path_list(std::string_view list);
// The same for two names that the system takes for one: Windows ignores the case of files and environment variables.
std::string fold_case(std::string_view name);

// What the C library takes for this path; empty if no file can have it. Each platform defines it.
std::string system_path(const std::string& path);

} // namespace esokit::platform
