#pragma once

#include "common/host/channel.hpp"
#include "common/host/file_system.hpp"
#include "common/source.hpp"

#include <string>

// Reading the files that a user names. One that is missing, unreadable or a folder is a usage error;
// one above `max_source_bytes` is a limit error.
namespace esokit {

std::string read_file(const std::string& path);
// Messages call it `name`, or `path` when that is empty.
SourcePtr load_source(const std::string& path, const std::string& name = {}, FileSystem& files = system_files());
SourcePtr read_source(Reader& reader, const std::string& name);

using platform::canonical_path;

} // namespace esokit
