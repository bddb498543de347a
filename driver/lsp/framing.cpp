#include "driver/lsp/framing.hpp"

#include "common/format.hpp"
#include "common/read_number.hpp"
#include "common/text.hpp"
#include "tools/words.hpp"

#include <cassert>
#include <utility>

namespace esokit::lsp {
namespace {

constexpr std::string_view length_header = "content-length:";

bool is_header(std::string_view line) {
    const std::size_t name_end = line.find_first_not_of("abcdefghijklmnopqrstuvwxyz0123456789-_");
    return name_end != std::string_view::npos && name_end > 0 && line[name_end] == ':';
}

} // namespace

bool FrameReader::refill() {
    constexpr std::size_t chunk_bytes = 64 << 10;
    assert(!has_backlog());
    buffer_.resize(chunk_bytes);
    buffer_.resize(reader_.read_some(buffer_));
    start_ = 0;
    return has_backlog();
}

// Of a long line, the start tells whether it is a header, and the end may be the next message's first header.
std::optional<std::string> FrameReader::read_line_end() {
    constexpr std::size_t kept_bytes = 256;
    std::string line;
    while (has_backlog() || refill()) {
        const std::size_t end = buffer_.find('\n', start_);
        line.append(buffer_, start_, end - start_);
        if (line.size() > 2 * kept_bytes) line.erase(kept_bytes, line.size() - 2 * kept_bytes);
        start_ = end == std::string::npos ? buffer_.size() : end + 1;
        if (end == std::string::npos) continue;
        if (line.ends_with('\r')) line.pop_back();
        return line;
    }
    return std::nullopt;
}

Frame FrameReader::fail(std::string fault) {
    is_skipping_ = !length_;
    return {{}, std::move(fault)};
}

Frame FrameReader::read_body(std::size_t size) {
    Frame frame;
    while (frame.body.size() < size) {
        if (!has_backlog() && !refill()) return fail("the input ended inside a message");
        const std::size_t count = std::min(size - frame.body.size(), buffer_.size() - start_);
        frame.body.append(buffer_, start_, count);
        start_ += count;
    }
    return frame;
}

std::optional<Frame> FrameReader::next() {
    bool has_headers = false;
    while (const std::optional<std::string> read = read_line_end()) {
        const std::string line = to_lower_ascii(*read);
        if (const std::size_t at = line.rfind(length_header); at != std::string::npos) {
            length_ = without_blanks(std::string_view(line).substr(at + length_header.size()));
            if (!std::exchange(is_skipping_, false) && at > 0)
                return fail("there is text between two messages: is a Content-Length too small?");
        } else if (is_skipping_) {
            continue;
        } else if (is_header(line)) {
            has_headers = true;
        } else if (!line.empty()) {
            length_.reset();
            return fail(formatted("`{}` is not a header", abbreviated(*read)));
        } else if (const std::optional<std::string> length = std::exchange(length_, std::nullopt)) {
            if (length->empty() || length->find_first_not_of("0123456789") != std::string::npos)
                return fail(formatted("the Content-Length `{}` is not a number of bytes", abbreviated(*length)));
            const std::size_t size = read_number<std::size_t>(*length).value_or(SIZE_MAX);
            if (size <= max_message_bytes) return read_body(size);
            return fail(formatted("the message is larger than the limit of {}", describe_size(max_message_bytes)));
        } else if (has_headers) {
            return fail("the message has no Content-Length");
        }
    }
    return std::nullopt;
}

void write_frame(Writer& writer, std::string_view body) {
    writer.write_all(formatted("Content-Length: {}\r\n\r\n{}", body.size(), body));
}

} // namespace esokit::lsp
