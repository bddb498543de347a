#include "common/host/channel.hpp"

#include "common/error.hpp"
#include "common/host/descriptor.hpp"
#include "common/host/meter.hpp"

#include <algorithm>
#include <array>
#include <cassert>
#include <cerrno>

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

std::size_t Reader::give_back(std::size_t count) {
    return count > 0 && descriptor() >= 0 && platform::seek_back(descriptor(), count) ? count : 0;
}

void Writer::write_all(std::string_view bytes) {
    while (!bytes.empty()) bytes.remove_prefix(write_some(bytes));
}

void DescriptorReader::wait() const {
    // A source that is always ready, such as /dev/zero, never reaches the check inside the wait.
    if (const Meter* meter = Meter::current()) meter->check_stop();
    wait_for_descriptor(number_, Direction::Read);
}

std::size_t DescriptorReader::read_some(std::span<char> buffer) {
    take_peeked();
    for (;;) {
        wait();
        if (const auto count = platform::read_some(number_, buffer)) return *count;
        if (errno != EINTR && errno != EAGAIN)
            throw runtime_error(formatted("cannot read {}: {}", name_, describe_errno(errno)));
    }
}

std::size_t DescriptorReader::read_ahead(std::span<char> buffer) {
    take_peeked();
    while (may_be_pipe_) {
        wait();
        if (const auto count = platform::peek_pipe(number_, buffer)) return peeked_ = *count;
        may_be_pipe_ = errno == EINTR || errno == EAGAIN;
    }
    return read_some(buffer);
}

std::size_t DescriptorReader::give_back(std::size_t count) {
    if (peeked_ == 0) return Reader::give_back(count);
    count = std::min(count, peeked_);
    peeked_ -= count;
    take_peeked();
    return count;
}

void DescriptorReader::take_peeked() {
    std::array<char, 16 << 10> used;
    // They are gone already if another process reads the pipe too.
    while (peeked_ > 0 && platform::wait_until_ready(number_, Direction::Read, std::chrono::milliseconds(0))) {
        const auto count = platform::read_some(number_, std::span(used).first(std::min(peeked_, used.size())));
        if (count.value_or(0) == 0) break;
        peeked_ -= *count;
    }
    peeked_ = 0;
}

std::size_t DescriptorWriter::write_some(std::string_view bytes) {
    assert(!bytes.empty());
    // A signal breaks a blocked write, but a deadline does not: under one, write only what a ready pipe surely takes.
    const Meter* meter = Meter::current();
    const bool must_not_block = meter != nullptr && meter->limits().timeout_seconds;
    if (must_not_block) bytes = bytes.substr(0, platform::atomic_write_bytes);
    for (;;) {
        wait_for_descriptor(number_, Direction::Write);
        if (const auto count = platform::write_some(number_, bytes)) return *count;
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
