#include "sahutorepol/runtime/stream.hpp"

#include "common/error.hpp"
#include "common/text.hpp"

#include <algorithm>

namespace esokit::sahutorepol {

Stream::Stream(std::unique_ptr<File> file, std::string path, bool is_writable)
    : file_(std::move(file)), path_(std::move(path)), is_writable_(is_writable), can_seek_(file_->seek(0)) {}

void Stream::seek(std::uint64_t offset) const {
    if (can_seek_) file_->seek(offset);
}

void Stream::write(Host& host, std::string_view bytes, std::uint64_t& file_writes) {
    if (is_standard()) return host.output().write(bytes);
    if (!is_writable_) throw runtime_error(formatted("cannot write to `{}`: it is read-only", visible(path_)));
    host.require(Capability::Files, "m__w");
    if (!can_seek_) host.output().flush(); // It may be the same terminal or pipe.
    write_offset_ = std::max(write_offset_, read_offset_);
    seek(write_offset_);
    ++file_writes;
    file_->write_all(bytes);
    write_offset_ += bytes.size();
}

bool Stream::read_more() {
    ahead_.erase(0, std::exchange(consumed_, 0));
    seek(read_offset_ + ahead_.size());
    char block[4096];
    const std::size_t size = file_->read_some(block);
    ahead_.append(block, size);
    return size > 0;
}

String Stream::read_line(Host& host, std::uint64_t file_writes) {
    if (is_standard()) return host.input().read_through('\n');
    host.require(Capability::Files, "f__r");
    if (!can_seek_) host.output().flush();
    if (can_seek_ && std::exchange(writes_seen_, file_writes) != file_writes) ahead_.resize(consumed_);

    std::size_t size = 0;
    do {
        host.meter().poll();
        const std::size_t newline = ahead_.find('\n', consumed_ + size);
        size = (newline == String::npos ? ahead_.size() : newline + 1) - consumed_;
        if (newline != String::npos) break;
    } while (read_more());
    read_offset_ += size;
    consumed_ += size;
    return ahead_.substr(consumed_ - size, size);
}

} // namespace esokit::sahutorepol
