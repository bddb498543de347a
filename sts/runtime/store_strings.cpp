// The part of Store that makes strings. A long string is a range of a buffer. A substring is a narrower range of the
// same buffer, and a string that reaches an end of the bytes in use grows there, into spare room.

#include "sts/runtime/store.hpp"

#include <algorithm>

namespace esokit::sts {

struct Text::Buffer {
    char* bytes() { return reinterpret_cast<char*>(this + 1); }

    std::size_t capacity;
    std::size_t references = 0;
    // Every string in it lies between these.
    char* first_used = nullptr;
    char* past_used = nullptr;
    // Only an end that keeps growing is given spare room.
    bool grew_at_front = false;
    bool grew_at_back = false;
};

namespace {

constexpr std::size_t long_text_bytes = sizeof(Text) + sizeof(Text::Range);

} // namespace

Value Store::string(std::string_view bytes) {
    if (bytes.size() == 1) {
        Text& text = byte_string(bytes.front());
        ++text.references;
        return Value::adopt(&text);
    }
    Value text = bytes.size() > Text::longest_inline
                     ? text_in_new_buffer(0, bytes.size(), 0)
                     : Value::adopt(::new (pool_.take(sizeof(Text) + bytes.size())) Text{{}, 0, bytes.size()});
    std::ranges::copy(bytes, text.text().bytes());
    return text;
}

Value Store::substring(const Value& text, std::size_t start, std::size_t size) {
    constexpr std::size_t most_waste = 4; // A string keeps at most this many times its size alive.
    Text& whole = text.text();
    assert(start + size <= whole.size);
    if (size <= Text::longest_inline || size < whole.range().buffer->capacity / most_waste)
        return string({whole.bytes() + start, size});
    return text_in(*whole.range().buffer, whole.bytes() + start, size);
}

Value Store::surround(std::string_view before, const Value& middle, std::string_view after) {
    const std::size_t size = before.size() + middle.text().size + after.size();
    if (size <= Text::longest_inline) {
        char bytes[Text::longest_inline];
        char* end = bytes;
        for (const std::string_view piece : {before, middle.string(), after}) end = std::ranges::copy(piece, end).out;
        return string({bytes, size});
    }
    Value joined = widened(middle, before.size(), after.size());
    std::ranges::copy(before, joined.text().bytes());
    std::ranges::copy(after, joined.text().bytes() + size - after.size());
    return joined;
}

Value Store::widened(const Value& middle, std::size_t before, std::size_t after) {
    Text& old = middle.text();
    const std::size_t size = before + old.size + after;
    assert(size > Text::longest_inline);
    Text::Buffer past{0};
    bool is_growing = false;
    if (!old.is_inline()) {
        const auto [start, buffer] = old.range();
        char* const end = start + old.size;
        if (buffer->references == 1) {
            buffer->first_used = start;
            buffer->past_used = end;
        }
        is_growing = (before == 0 || start == buffer->first_used) && (after == 0 || end == buffer->past_used);
        if (is_growing && before <= static_cast<std::size_t>(start - buffer->bytes()) &&
            after <= static_cast<std::size_t>(buffer->bytes() + buffer->capacity - end)) {
            Value grown = text_in(*buffer, start - before, size);
            buffer->first_used -= before;
            buffer->past_used += after;
            return grown;
        }
        past = *buffer;
    }

    const auto room = [&](bool grew) { return is_growing && grew ? size / 2 : 0; };
    Value moved = text_in_new_buffer(room(past.grew_at_front), size, room(past.grew_at_back));
    Text::Buffer& buffer = *moved.text().range().buffer;
    buffer.grew_at_front = past.grew_at_front || before != 0;
    buffer.grew_at_back = past.grew_at_back || after != 0;
    std::ranges::copy(middle.string(), moved.text().bytes() + before);
    return moved;
}

Value Store::text_in(Text::Buffer& buffer, char* start, std::size_t size) {
    assert(size > Text::longest_inline);
    auto* text = ::new (pool_.take(long_text_bytes)) Text{{}, 0, size};
    text->range() = {start, &buffer};
    ++buffer.references;
    return Value::adopt(text);
}

Value Store::text_in_new_buffer(std::size_t room_before, std::size_t size, std::size_t room_after) {
    const std::size_t capacity = room_before + size + room_after;
    auto* buffer = ::new (allocate(sizeof(Text::Buffer) + capacity)) Text::Buffer{capacity};
    buffer->first_used = buffer->bytes() + room_before;
    buffer->past_used = buffer->first_used + size;
    try {
        return text_in(*buffer, buffer->first_used, size);
    } catch (...) {
        deallocate(buffer, sizeof(Text::Buffer) + capacity);
        throw;
    }
}

void Store::free_text(Text& text) noexcept {
    assert(text.size != 1);
    if (text.is_inline()) return pool_.give(&text, sizeof(Text) + text.size);
    Text::Buffer* buffer = text.range().buffer;
    if (--buffer->references == 0) deallocate(buffer, sizeof(Text::Buffer) + buffer->capacity);
    pool_.give(&text, long_text_bytes);
}

} // namespace esokit::sts
