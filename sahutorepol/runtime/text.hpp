#pragma once

#include "sahutorepol/runtime/values.hpp"

#include <string_view>

namespace esokit::sahutorepol {

// An `s`: immutable, and indexed by code point.
//
// A short text holds its bytes. A long one is a view of a buffer that only ever grows, so a slice copies nothing, and
// neither does adding to a view at an end that it shares with its buffer.
//
// A byte that was not valid UTF-8 is kept as the encoding of its surrogate (see `raw_byte_base`). So the bytes are
// always well formed, and joining two texts never merges characters.
class Text : public Collected {
public:
    static Text& from_bytes(Heap& heap, std::string_view bytes);
    // `encoded` is in the form that `encoded()` gives.
    static Text& from_encoded(Heap& heap, std::string_view encoded);
    static Text& join(Heap& heap, Text& left, Text& right);

    // In characters.
    std::size_t length() const { return length_; }
    bool is_ascii() const { return length_ == size_; }
    // Valid until the next `join`.
    std::string_view encoded() const;
    // The bytes as the outside sees them. `storage` is used if they differ from `encoded()`.
    std::string_view bytes(String& storage) const;
    Text& slice(Heap& heap, std::size_t begin, std::size_t end);

protected:
    Text(std::size_t size, std::size_t length) : size_(size), length_(length) {}

private:
    class Buffer;
    class Short;
    class View;
    static constexpr std::size_t longest_short = 64;

    static Text& make(Heap& heap, std::string_view first, std::string_view second, std::size_t length);
    bool is_short() const { return size_ <= longest_short; }
    View* as_view();
    std::size_t offset_of(std::size_t index);

    std::size_t size_;
    std::size_t length_;
};

// These take the form that `Text::encoded` gives.
std::size_t count_encoded(std::string_view encoded);
// Removes the first character and gives its code.
char32_t take_encoded(std::string_view& encoded);

} // namespace esokit::sahutorepol
