// The part of Store that makes strings. A long string is a range of a buffer. A substring is a narrower range of the
// same buffer, and a string that reaches an end of the bytes in use grows there, into spare room.
//
// When a script replaces the end of a string, the old string is still in the way as the new one is made, and dies just
// after. So making the new one is put off until its bytes are read. Only if the old one lives then is the rest copied.

#include "sts/runtime/store.hpp"

#include <algorithm>
#include <memory>

namespace esokit::sts {

struct Text::Buffer {
    char* bytes() { return reinterpret_cast<char*>(this + 1); }
    bool has_room_around(std::string_view kept, std::size_t before, std::size_t after) {
        const auto offset = static_cast<std::size_t>(kept.data() - bytes());
        return before <= offset && after <= capacity - offset - kept.size();
    }
    // Whether nothing is in use in that room.
    bool is_free_around(std::string_view kept, std::size_t before, std::size_t after) {
        if (references == 1) {
            first_used = bytes() + (kept.data() - bytes());
            past_used = first_used + kept.size();
        }
        return (before == 0 || kept.data() == first_used) && (after == 0 || kept.data() + kept.size() == past_used);
    }

    std::size_t capacity;
    std::size_t references = 0;
    // Every string in it lies between these.
    char* first_used = nullptr;
    char* past_used = nullptr;
    // Only an end that keeps growing is given spare room.
    bool grew_at_front = false;
    bool grew_at_back = false;
    // While its one string is put off, it holds only the two ends, and this is what belongs at the offset.
    std::uint8_t middle_offset = 0;
    Value middle = {};
};

namespace {

constexpr std::size_t long_text_bytes = sizeof(Text) + sizeof(Text::Range);
constexpr std::size_t shortest_put_off = 512;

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
    char* const first = whole.bytes() + start;
    if (size <= Text::longest_inline || size < whole.range().buffer->capacity / most_waste)
        return string({first, size});
    return text_in(*whole.range().buffer, first, size);
}

Value Store::surround(std::string_view before, const Value& middle, std::string_view after) {
    const std::size_t size = before.size() + middle.text().size + after.size();
    if (size <= Text::longest_inline) {
        char bytes[Text::longest_inline];
        char* end = bytes;
        for (const std::string_view piece : {before, middle.string(), after}) end = std::ranges::copy(piece, end).out;
        return string({bytes, size});
    }
    if (middle.text().size >= shortest_put_off && before.size() + after.size() <= Text::longest_inline) {
        const std::string_view kept = middle.string();
        Text::Buffer& buffer = *middle.text().range().buffer;
        if (buffer.references == 2 && buffer.has_room_around(kept, before.size(), after.size()) &&
            !buffer.is_free_around(kept, before.size(), after.size()))
            return put_off(before, middle, after);
    }
    Value joined = widened(middle, before.size(), after.size());
    std::ranges::copy(before, joined.text().bytes());
    std::ranges::copy(after, joined.text().bytes() + size - after.size());
    return joined;
}

// The new buffer is there so that `finish` cannot fail. Mostly its middle is never touched.
Value Store::put_off(std::string_view before, const Value& middle, std::string_view after) {
    Value joined = text_in_new_buffer(0, before.size() + middle.text().size + after.size(), 0);
    auto& [start, buffer] = joined.text().range();
    std::ranges::copy(before, start);
    std::ranges::copy(after, start + joined.text().size - after.size());
    buffer->middle_offset = static_cast<std::uint8_t>(before.size());
    buffer->middle = middle;
    start = nullptr;
    return joined;
}

char* Text::finish() noexcept {
    const Meter::Scope scope(&Store::owner_of(this).meter()); // Any code may read a string.
    Buffer& own = *range().buffer;
    const Value middle = std::move(own.middle);
    const std::size_t before = own.middle_offset;
    const std::size_t after = size - before - middle.text().size;
    const auto [start, shared] = middle.text().range();
    if (!shared->is_free_around(middle.string(), before, after)) {
        std::ranges::copy(middle.string(), own.bytes() + before);
        return range().start = own.bytes();
    }
    std::copy_n(own.bytes(), before, start - before);
    std::copy_n(own.bytes() + size - after, after, start + middle.text().size);
    shared->first_used -= before;
    shared->past_used += after;
    ++shared->references;
    range() = {start - before, shared};
    Store::release(own);
    return range().start;
}

Value Store::widened(const Value& middle, std::size_t before, std::size_t after) {
    const std::string_view kept = middle.string();
    const std::size_t size = before + kept.size() + after;
    assert(size > Text::longest_inline);
    bool is_growing = false;
    bool grew_at_front = false;
    bool grew_at_back = false;
    if (!middle.text().is_inline()) {
        const auto [start, buffer] = middle.text().range();
        const bool is_free = buffer->is_free_around(kept, before, after);
        const bool has_room = buffer->has_room_around(kept, before, after);
        if (is_free && has_room) {
            Value grown = text_in(*buffer, start - before, size);
            buffer->first_used -= before;
            buffer->past_used += after;
            return grown;
        }
        is_growing = is_free || (!has_room && buffer->references == 2);
        grew_at_front = buffer->grew_at_front;
        grew_at_back = buffer->grew_at_back;
    }

    const auto room = [&](bool grew) { return is_growing && grew ? size / 2 : 0; };
    Value moved = text_in_new_buffer(room(grew_at_front), size, room(grew_at_back));
    Text::Buffer& buffer = *moved.text().range().buffer;
    buffer.grew_at_front = grew_at_front || before != 0;
    buffer.grew_at_back = grew_at_back || after != 0;
    std::ranges::copy(kept, moved.text().bytes() + before);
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

void Store::release(Text::Buffer& buffer) noexcept {
    if (--buffer.references != 0) return;
    const std::size_t bytes = sizeof(Text::Buffer) + buffer.capacity;
    std::destroy_at(&buffer);
    deallocate(&buffer, bytes);
}

void Store::free_text(Text& text) noexcept {
    assert(text.size != 1);
    if (text.is_inline()) return pool_.give(&text, sizeof(Text) + text.size);
    release(*text.range().buffer);
    pool_.give(&text, long_text_bytes);
}

} // namespace esokit::sts
