#include "common/host/files.hpp"

#include "common/error.hpp"
#include "common/host/descriptor.hpp"
#include "common/text.hpp"

#include <fcntl.h>
#include <sys/stat.h>

#include <array>
#include <climits>
#include <cstdlib>

namespace esokit {
namespace {

Error unreadable(std::string_view name, std::string_view cause) {
    return usage_error(formatted("cannot read `{}`: {}", visible(name), cause));
}

String read_named_file(const std::string& path, const std::string& name) {
    // Without O_NONBLOCK, opening a named pipe would wait where no timeout reaches.
    const Descriptor file(open(path.c_str(), O_RDONLY | O_CLOEXEC | O_NONBLOCK));
    struct stat status {};
    if (!file || fstat(file.number(), &status) != 0) throw unreadable(name, describe_errno(errno));
    if (S_ISDIR(status.st_mode)) throw unreadable(name, "it is a folder, not a file");
    check_source_size(name, status.st_size);

    String bytes = DescriptorReader(file.number(), formatted("`{}`", visible(name))).read_all(max_source_bytes);
    check_source_size(name, bytes.size());
    return bytes;
}

} // namespace

std::string read_file(const std::string& path) {
    return std::string(read_named_file(path, path));
}

SourcePtr load_source(const std::string& path, const std::string& name) {
    const std::string& shown = name.empty() ? path : name;
    return std::make_shared<Source>(shown, read_named_file(path, shown), canonical_path(path));
}

SourcePtr read_source(Reader& reader, const std::string& name) {
    return std::make_shared<Source>(name, reader.read_all(max_source_bytes));
}

std::string canonical_path(const std::string& path) {
    std::array<char, PATH_MAX> resolved;
    return realpath(path.c_str(), resolved.data()) != nullptr ? resolved.data() : "";
}

} // namespace esokit
