#pragma once

#include "common/host/host.hpp"
#include "sahutorepol/runtime/values.hpp"

namespace esokit::sahutorepol {

// An `S`: the standard input and output, or a file.
//
// A file is written without a buffer, and is read from its start even after writing, so what is written can be read at
// once. A write goes after all that this stream has read or written.
class Stream final : public Collected {
public:
    Stream() = default;
    Stream(std::unique_ptr<File> file, std::string path, bool is_writable);
    void trace(Heap& /*heap*/) override {}

    bool is_standard() const { return !file_; }
    const std::string& path() const { return path_; }

    // `file_writes` counts the writes to all files, which shows a stream that what it read ahead may be stale.
    void write(Host& host, std::string_view bytes, std::uint64_t& file_writes);
    // With its newline. Empty at the end.
    String read_line(Host& host, std::uint64_t file_writes);

private:
    void seek(std::uint64_t offset) const;
    bool read_more();

    std::unique_ptr<File> file_;
    std::string path_;
    bool is_writable_ = true;
    bool can_seek_ = false;
    std::uint64_t read_offset_ = 0; // Of `ahead_[consumed_]`.
    std::uint64_t write_offset_ = 0;
    std::uint64_t writes_seen_ = 0;
    String ahead_;
    std::size_t consumed_ = 0;
};

} // namespace esokit::sahutorepol
