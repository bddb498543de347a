#pragma once

#include "common/host/channel.hpp"

#include <optional>
#include <string>

namespace esokit::lsp {

constexpr std::size_t max_message_bytes = std::size_t{32} << 20;

// The body of one message, or why a stretch of the stream is none.
struct Frame {
    std::string body = {};
    std::string fault = {};
};

// Cuts a stream into frames: header lines, an empty line, and Content-Length bytes. After a fault it skips to the next
// such header, which cannot occur inside JSON. It holds little more than one body, whatever comes.
class FrameReader {
public:
    explicit FrameReader(Reader& reader) : reader_(reader) {}

    // Nothing at the end of the stream.
    std::optional<Frame> next();
    // Whether more has arrived already.
    bool has_backlog() const { return start_ < buffer_.size(); }

private:
    bool refill();
    std::optional<std::string> read_line_end();
    Frame read_body(std::size_t size);
    Frame fail(std::string fault);

    Reader& reader_;
    std::string buffer_;
    std::size_t start_ = 0;             // Of what has not been taken from `buffer_`.
    std::optional<std::string> length_; // The Content-Length of the headers being read, as it was written.
    bool is_skipping_ = false;          // A fault has been reported, and no header has come since.
};

void write_frame(Writer& writer, std::string_view body);

} // namespace esokit::lsp
