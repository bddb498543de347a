#include "common/host/channel.hpp"

#include "common/error.hpp"
#include "common/host/descriptor.hpp"
#include "common/host/meter.hpp"

#include <poll.h>
#include <unistd.h>

#include <algorithm>
#include <cerrno>
#include <climits>

namespace esokit {

String Reader::read_all(std::size_t most) {
    constexpr std::size_t first_chunk = 4 << 10, largest_chunk = 1 << 20;
    String text;
    while (text.size() <= most) {
        const std::size_t size = text.size();
        text.resize(size + std::clamp(size, first_chunk, largest_chunk));
        const std::size_t count = read_some(std::span(text).subspan(size));
        text.resize(size + count);
        if (count == 0) break;
    }
    return text;
}

void Writer::write_all(std::string_view bytes) {
    while (!bytes.empty()) bytes.remove_prefix(write_some(bytes));
}

std::size_t DescriptorReader::read_some(std::span<char> buffer) {
    for (;;) {
        // A source that is always ready, such as /dev/zero, never reaches the check inside the wait.
        if (const Meter* meter = Meter::current()) meter->check_stop();
        wait_for_descriptor(number_, POLLIN);
        const ssize_t count = read(number_, buffer.data(), buffer.size());
        if (count >= 0) return count;
        if (errno != EINTR && errno != EAGAIN)
            throw runtime_error(formatted("cannot read {}: {}", name_, describe_errno(errno)));
    }
}

std::size_t DescriptorWriter::write_some(std::string_view bytes) {
    // A signal breaks a blocked write, but a deadline does not: under one, write only what a ready pipe surely takes.
    const Meter* meter = Meter::current();
    const bool must_not_block = meter != nullptr && meter->limits().timeout_seconds;
    if (must_not_block) bytes = bytes.substr(0, PIPE_BUF);
    for (;;) {
        wait_for_descriptor(number_, POLLOUT);
        const ssize_t count = write(number_, bytes.data(), bytes.size());
        if (count > 0) return count;
        if (errno == EINTR || errno == EAGAIN) continue;
        const ErrorKind kind = errno == EPIPE ? ErrorKind::OutputClosed : ErrorKind::Runtime;
        throw Error(kind, {Severity::Error, formatted("cannot write to {}: {}", name_, describe_errno(errno))});
    }
}

std::size_t StringReader::read_some(std::span<char> buffer) {
    const std::size_t count = text_.copy(buffer.data(), buffer.size(), position_);
    position_ += count;
    return count;
}

std::size_t StringWriter::write_some(std::string_view bytes) {
    if (Meter* meter = Meter::current()) {
        meter->charge(bytes.size());
        charged_ += bytes.size();
    }
    text_ += bytes;
    return bytes.size();
}

std::string StringWriter::take() {
    if (Meter* meter = Meter::current()) meter->refund(charged_);
    charged_ = 0;
    return std::exchange(text_, {});
}

} // namespace esokit
