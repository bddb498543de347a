#pragma once

#include <string>
#include <string_view>

namespace esokit::lsp {

// The absolute path of a `file:` URI on this machine. Empty for any other, such as an unsaved file's `untitled:`.
std::string path_of_uri(std::string_view uri);
std::string uri_of_path(std::string_view path);

} // namespace esokit::lsp
