#include "common/host/streams.hpp"

#include "common/error.hpp"
#include "common/host/meter.hpp"
#include "common/text.hpp"

#include <algorithm>
#include <array>
#include <cassert>
#include <cstring>

namespace esokit {
namespace {

constexpr std::size_t stream_buffer_bytes = 64 << 10;

} // namespace

Output::Output(Writer& writer, std::optional<std::uint64_t> max_bytes)
    : writer_(writer), max_bytes_(max_bytes), buffer_(std::make_unique_for_overwrite<char[]>(stream_buffer_bytes)),
      unsent_(buffer_.get()), next_(unsent_), end_(unsent_) {}

void Output::write(std::string_view bytes) {
    while (!bytes.empty()) {
        if (next_ == end_) make_room();
        const std::size_t count = bytes.copy(next_, end_ - next_);
        next_ += count;
        bytes.remove_prefix(count);
    }
}

void Output::put_multibyte(char32_t code) {
    assert(code <= max_code_point);
    std::array<char, 4> bytes{};
    write({bytes.data(), encode_utf8(code, bytes.data())});
}

void Output::flush() {
    while (unsent_ != next_) unsent_ += writer_.write_some({unsent_, next_});
}

void Output::restart() {
    end_ = next_;
    granted_ = 0;
}

void Output::make_room() {
    flush();
    if (granted_ == max_bytes_)
        throw limit_error(formatted("output limit of {} reached (--max-output)", describe_size(*max_bytes_)));
    if (const Meter* meter = Meter::current()) meter->check_stop();
    const std::uint64_t allowance = max_bytes_.value_or(UINT64_MAX) - granted_;
    const auto room = static_cast<std::size_t>(std::min<std::uint64_t>(stream_buffer_bytes, allowance));
    granted_ += room;
    unsent_ = next_ = buffer_.get();
    end_ = next_ + room;
}

Input::Input(Reader& reader, Output* tied)
    : reader_(reader), tied_(tied), buffer_(std::make_unique_for_overwrite<char[]>(stream_buffer_bytes)),
      next_(buffer_.get()), end_(next_) {}

// Keeps the unread bytes, which are at most part of one character.
bool Input::refill() {
    if (has_ended_) return false;
    if (tied_ != nullptr) tied_->flush();
    const std::size_t kept = end_ - next_;
    assert(kept < 4);
    std::memmove(buffer_.get(), next_, kept);
    next_ = buffer_.get();
    end_ = next_ + kept;
    const std::size_t count = reader_.read_ahead({end_, stream_buffer_bytes - kept});
    end_ += count;
    has_ended_ = count == 0;
    return count > 0;
}

int Input::get_multibyte() {
    if (next_ == end_ && !refill()) return end;
    // Wait for more only while what has come can still be the start of a character.
    const auto is_incomplete = [this] {
        return end_ - next_ < static_cast<std::ptrdiff_t>(utf8_size(*next_)) &&
               std::all_of(next_ + 1, end_, is_continuation_byte);
    };
    while (is_incomplete() && refill()) {
    }
    const Decoded decoded = decode_utf8({next_, end_});
    next_ += decoded.size;
    return static_cast<int>(decoded.code);
}

String Input::read_through(char delimiter) {
    String text;
    while (next_ != end_ || refill()) {
        auto* found = static_cast<char*>(std::memchr(next_, delimiter, end_ - next_));
        char* stop = found != nullptr ? found + 1 : end_;
        text.append(next_, stop - next_);
        next_ = stop;
        if (found != nullptr) break;
    }
    return text;
}

String Input::read(std::size_t count) {
    String text;
    while (text.size() < count && (next_ != end_ || refill())) {
        const std::size_t taken = std::min<std::size_t>(count - text.size(), end_ - next_);
        text.append(next_, taken);
        next_ += taken;
    }
    return text;
}

void Input::give_back() {
    end_ -= reader_.give_back(end_ - next_);
    assert(next_ <= end_);
}

} // namespace esokit
