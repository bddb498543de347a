#include "common/standard_library.hpp"

namespace esokit {
namespace {

using namespace std::string_view_literals;

struct BuiltInFile {
    std::string_view name;
    std::string_view text;
};

constexpr BuiltInFile built_in_files[] = {
#include "standard_library.inc" // Written by cmake/EmbedFiles.cmake.
};

} // namespace

SourcePtr standard_library_file(std::string_view name) {
    for (const BuiltInFile& file : built_in_files) {
        if (file.name != name) continue;
        const std::string path = std::string(standard_library_folder).append(name);
        return std::make_shared<Source>(path, file.text, path);
    }
    return nullptr;
}

} // namespace esokit
