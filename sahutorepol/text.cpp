#include "sahutorepol/text.hpp"

#include "common/text.hpp"

#include <algorithm>

namespace esokit::sahutorepol {
namespace {

constexpr char surrogate_lead = '\xED';

std::size_t encoded_size(char first) {
    return std::max(1, std::countl_one(static_cast<unsigned char>(first)));
}

std::size_t skip_characters(std::string_view encoded, std::size_t offset, std::size_t count) {
    for (; count > 0; --count) offset += encoded_size(encoded[offset]);
    return offset;
}

} // namespace

class Text::Buffer final : public Collected {
public:
    void trace(Heap& /*heap*/) override {}

    std::size_t offset_of(std::size_t index) {
        while (landmarks_.size() <= index / stride)
            landmarks_.push_back(landmarks_.empty() ? 0 : skip_characters(bytes, landmarks_.back(), stride));
        return skip_characters(bytes, landmarks_[index / stride], index % stride);
    }

    String bytes;

private:
    static constexpr std::size_t stride = 16;
    // The offset of every `stride`th character, as far as indexing has reached. Appending leaves them true.
    Vector<std::size_t> landmarks_;
};

class Text::Short final : public Text {
public:
    Short(std::size_t size, std::size_t length) : Text(size, length) {}
    void trace(Heap& /*heap*/) override {}
};

class Text::View final : public Text {
public:
    View(std::size_t size, std::size_t length, Buffer& whole, std::size_t bytes_before, std::size_t characters_before)
        : Text(size, length), buffer(whole), offset(bytes_before), first_index(characters_before) {}
    void trace(Heap& heap) override { heap.mark(&buffer); }

    // Not once most of the buffer lies before the view: a sliding window would keep all that it has passed.
    bool can_grow() const { return offset + size_ == buffer.bytes.size() && offset <= size_; }

    Buffer& buffer;
    std::size_t offset;
    std::size_t first_index;
};

std::size_t count_encoded(std::string_view encoded) {
    return std::ranges::count_if(encoded, [](char byte) { return (byte & 0xC0) != 0x80; });
}

char32_t take_encoded(std::string_view& encoded) {
    const std::size_t size = encoded_size(encoded.front());
    char32_t code = static_cast<unsigned char>(encoded.front()) & (0xFFU >> size);
    for (const char byte : encoded.substr(1, size - 1)) code = code << 6 | (byte & 0x3F);
    encoded.remove_prefix(size);
    return code;
}

Text& Text::make(Heap& heap, std::string_view first, std::string_view second, std::size_t length) {
    const std::size_t size = first.size() + second.size();
    if (size <= longest_short) {
        auto* text = heap.make_with_tail<Short>(size, size, length);
        std::ranges::copy(second, std::ranges::copy(first, reinterpret_cast<char*>(text + 1)).out);
        return *text;
    }
    auto* buffer = heap.make<Buffer>();
    buffer->bytes.reserve(size);
    buffer->bytes.append(first).append(second);
    return *heap.make<View>(size, length, *buffer, 0, 0);
}

Text& Text::from_encoded(Heap& heap, std::string_view encoded) {
    return make(heap, encoded, {}, count_encoded(encoded));
}

Text& Text::from_bytes(Heap& heap, std::string_view bytes) {
    if (std::ranges::all_of(bytes, [](char byte) { return (byte & 0x80) == 0; }))
        return make(heap, bytes, {}, bytes.size());
    String encoded;
    encoded.reserve(bytes.size());
    while (!bytes.empty()) {
        const auto [code, size] = decode_utf8(bytes);
        if (is_raw_byte(code))
            encoded +=
                {surrogate_lead, static_cast<char>(0x80 | (code >> 6 & 0x3F)), static_cast<char>(0x80 | (code & 0x3F))};
        else
            encoded += bytes.substr(0, size);
        bytes.remove_prefix(size);
    }
    return from_encoded(heap, encoded);
}

Text& Text::join(Heap& heap, Text& left, Text& right) {
    if (right.size_ == 0) return left;
    if (left.size_ == 0) return right;
    const std::size_t length = left.length_ + right.length_;
    if (left.is_short() || !static_cast<View&>(left).can_grow())
        return make(heap, left.encoded(), right.encoded(), length);
    auto& view = static_cast<View&>(left);
    view.buffer.bytes.append(right.encoded());
    return *heap.make<View>(left.size_ + right.size_, length, view.buffer, view.offset, view.first_index);
}

std::string_view Text::encoded() const {
    if (is_short()) return {reinterpret_cast<const char*>(static_cast<const Short*>(this) + 1), size_};
    const auto* view = static_cast<const View*>(this);
    return {view->buffer.bytes.data() + view->offset, size_};
}

std::string_view Text::bytes(String& storage) const {
    std::string_view rest = encoded();
    if (is_ascii() || rest.find(surrogate_lead) == std::string_view::npos) return rest;
    while (!rest.empty()) {
        char character[4];
        storage.append(character, encode_utf8(take_encoded(rest), character));
    }
    return storage;
}

std::size_t Text::offset_of(std::size_t index) {
    if (is_ascii()) return index;
    if (is_short()) return skip_characters(encoded(), 0, index);
    auto* view = static_cast<View*>(this);
    return view->buffer.offset_of(view->first_index + index) - view->offset;
}

Text& Text::slice(Heap& heap, std::size_t begin, std::size_t end) {
    const std::size_t length = end - begin;
    const std::size_t offset = offset_of(begin);
    const std::size_t size = (length == 1 ? skip_characters(encoded(), offset, 1) : offset_of(end)) - offset;
    if (size <= longest_short) return make(heap, encoded().substr(offset, size), {}, length);
    auto* view = static_cast<View*>(this);
    return *heap.make<View>(size, length, view->buffer, view->offset + offset, view->first_index + begin);
}

} // namespace esokit::sahutorepol
