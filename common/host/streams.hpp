#pragma once

#include "common/host/channel.hpp"
#include "common/memory/memory.hpp"

#include <cstdint>
#include <memory>
#include <optional>
#include <string_view>

namespace esokit {

// A program's buffered output. Past `max_bytes` it keeps what fits and throws.
class Output {
public:
    explicit Output(Writer& writer, std::optional<std::uint64_t> max_bytes = {});

    void put(char byte) {
        if (next_ == end_) [[unlikely]]
            make_room();
        *next_++ = byte;
    }
    // As UTF-8. `code` is at most U+10FFFF.
    void put_character(char32_t code) {
        if (code < 0x80) [[likely]]
            put(static_cast<char>(code));
        else
            put_multibyte(code);
    }
    void write(std::string_view bytes);
    void flush();

    // Gives the full allowance of `max_bytes` again.
    void restart();
    // The descriptor that a child process may write to directly; -1 when its bytes must pass through here.
    int direct_descriptor() const { return max_bytes_ ? -1 : writer_.descriptor(); }

private:
    void make_room();
    void put_multibyte(char32_t code);

    Writer& writer_;
    std::optional<std::uint64_t> max_bytes_;
    std::unique_ptr<char[]> buffer_;
    // [unsent_, next_) waits for the writer. `end_` never lies past the limit, so `put` has one test for both.
    char* unsent_;
    char* next_;
    char* end_;
    std::uint64_t granted_ = 0; // Bytes accepted so far, plus the room up to `end_`.
};

// A program's buffered input. It flushes `tied` before each read that could block.
class Input {
public:
    static constexpr int end = -1;

    explicit Input(Reader& reader, Output* tied = nullptr);

    // A byte, or `end`.
    int get() {
        if (next_ == end_ && !refill()) [[unlikely]]
            return end;
        return static_cast<unsigned char>(*next_++);
    }
    // A code point, or `end`. A byte that is not valid UTF-8 comes as `raw_byte_base` plus the byte.
    int get_character() {
        if (next_ != end_ && static_cast<unsigned char>(*next_) < 0x80) [[likely]]
            return *next_++;
        return get_multibyte();
    }
    // Through the delimiter, which is kept. Empty only at the end of input.
    String read_through(char delimiter);
    // Fewer than `count` bytes only at the end of input.
    String read(std::size_t count);

    // Returns what was read ahead to a file or a pipe, for a child process or for whoever reads it after us.
    void give_back();
    // The descriptor that a child process may read, or -1.
    int descriptor() const { return reader_.descriptor(); }
    // Until then the end of input lasts, though a terminal would give more.
    void forget_end() { has_ended_ = false; }

private:
    bool refill();
    int get_multibyte();

    Reader& reader_;
    Output* tied_;
    std::unique_ptr<char[]> buffer_;
    char* next_;
    char* end_;
    bool has_ended_ = false;
};

} // namespace esokit
