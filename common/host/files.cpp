#include "common/host/files.hpp"

#include "common/error.hpp"
#include "common/text.hpp"

#include <cerrno>

namespace esokit {
namespace {

String read_named_file(FileSystem& files, const std::string& path, const std::string& name) {
    const std::unique_ptr<File> file = files.open(path, OpenMode::Read, name);
    if (!file) {
        const std::string cause = errno == EISDIR ? "it is a folder, not a file" : describe_errno(errno);
        throw usage_error(formatted("cannot read `{}`: {}", visible(name), cause));
    }
    String bytes = file->read_all(max_source_bytes);
    check_source_size(name, bytes.size());
    return bytes;
}

} // namespace

std::string read_file(const std::string& path) {
    return std::string(read_named_file(system_files(), path, path));
}

SourcePtr load_source(const std::string& path, const std::string& name, FileSystem& files) {
    const std::string& shown = name.empty() ? path : name;
    const String bytes = read_named_file(files, path, shown);
    return std::make_shared<Source>(shown, bytes, files.canonical_path(path));
}

SourcePtr read_source(Reader& reader, const std::string& name) {
    return std::make_shared<Source>(name, reader.read_all(max_source_bytes));
}

} // namespace esokit
