#include "sahutorepol/runtime/text.hpp"

#include "common/text.hpp"

#include <algorithm>

namespace esokit::sahutorepol {
namespace {

constexpr char surrogate_lead = '\xED';

std::size_t encoded_size(char first) {
    return std::max(1, std::countl_one(static_cast<unsigned char>(first)));
}

bool starts_character(char byte) {
    return !is_continuation_byte(byte);
}

// Backwards, for a negative count.
std::size_t skip_characters(std::string_view encoded, std::size_t offset, std::ptrdiff_t count) {
    for (; count > 0; --count) offset += encoded_size(encoded[offset]);
    while (count < 0) count += starts_character(encoded[--offset]) ? 1 : 0;
    return offset;
}

} // namespace

// Characters are numbered from the first that the buffer was made with, so those put before it are negative, and
// growing at either end changes no number and no offset.
class Text::Buffer final : public Collected {
public:
    Buffer(std::size_t room_before, std::string_view first, std::string_view second)
        : start(room_before), origin_(start) {
        bytes.reserve(start + first.size() + second.size());
        bytes.append(start, '\0').append(first).append(second);
    }
    void trace(Heap& /*heap*/) override {}

    std::size_t offset_of(std::ptrdiff_t index) {
        if (index < last_index_ || index - last_index_ >= stride) {
            const std::ptrdiff_t landmark = index / stride;
            last_offset_ =
                index >= 0 ? find_landmark(ahead_, landmark, stride) : find_landmark(behind_, -landmark, -stride);
            last_index_ = landmark * stride;
        }
        last_offset_ = skip_characters(bytes, last_offset_, index - last_index_);
        last_index_ = index;
        return last_offset_;
    }

    String bytes;
    std::size_t start; // The bytes before it are free.

private:
    static constexpr std::ptrdiff_t stride = 16;

    std::size_t find_landmark(Vector<std::size_t>& landmarks, std::size_t number, std::ptrdiff_t step) const {
        while (landmarks.size() <= number)
            landmarks.push_back(landmarks.empty() ? origin_ : skip_characters(bytes, landmarks.back(), step));
        return landmarks[number];
    }

    std::size_t origin_;
    // The offset of every `stride`th character on each side of the origin, as far as indexing has reached.
    Vector<std::size_t> ahead_;
    Vector<std::size_t> behind_;
    // The last answer, which makes walking forwards cheap.
    std::ptrdiff_t last_index_ = 0;
    std::size_t last_offset_ = origin_;
};

class Text::Short final : public Text {
public:
    Short(std::size_t size, std::size_t length) : Text(size, length) {}
    void trace(Heap& /*heap*/) override {}
};

class Text::View final : public Text {
public:
    View(std::size_t size, std::size_t length, Buffer& whole, std::size_t bytes_before, std::ptrdiff_t index)
        : Text(size, length), buffer(whole), offset(bytes_before), first_index(index) {}
    void trace(Heap& heap) override { heap.mark(&buffer); }

    // Not once most of the buffer lies before the view: a sliding window would keep all that it has passed.
    bool can_append() const { return offset + size_ == buffer.bytes.size() && offset - buffer.start <= size_; }
    bool can_prepend(std::size_t size) const { return offset == buffer.start && size <= offset; }

    Buffer& buffer;
    std::size_t offset;
    std::ptrdiff_t first_index;
};

std::size_t count_encoded(std::string_view encoded) {
    return std::ranges::count_if(encoded, starts_character);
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
    // Something short before something long suggests a text that is being built from its end.
    const std::size_t room_before = first.size() < second.size() ? size : 0;
    return *heap.make<View>(size, length, *heap.make<Buffer>(room_before, first, second), room_before, 0);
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
    const std::size_t size = left.size_ + right.size_;
    if (View* view = left.as_view(); view != nullptr && left.size_ >= right.size_ && view->can_append()) {
        view->buffer.bytes.append(right.encoded());
        return *heap.make<View>(size, length, view->buffer, view->offset, view->first_index);
    }
    if (View* view = right.as_view(); view != nullptr && view->can_prepend(left.size_)) {
        Buffer& buffer = view->buffer;
        buffer.start -= left.size_;
        std::ranges::copy(left.encoded(), buffer.bytes.data() + buffer.start);
        return *heap.make<View>(size, length, buffer, buffer.start,
                                view->first_index - static_cast<std::ptrdiff_t>(left.length_));
    }
    return make(heap, left.encoded(), right.encoded(), length);
}

Text::View* Text::as_view() {
    return is_short() ? nullptr : static_cast<View*>(this);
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
    const auto count = static_cast<std::ptrdiff_t>(index);
    View* view = as_view();
    if (view == nullptr) return skip_characters(encoded(), 0, count);
    return view->buffer.offset_of(view->first_index + count) - view->offset;
}

Text& Text::slice(Heap& heap, std::size_t begin, std::size_t end) {
    assert(begin <= end && end <= length_);
    const std::size_t length = end - begin;
    const std::size_t offset = offset_of(begin);
    const std::size_t size = offset_of(end) - offset;
    if (size <= longest_short) return make(heap, encoded().substr(offset, size), {}, length);
    auto* view = static_cast<View*>(this);
    return *heap.make<View>(size, length, view->buffer, view->offset + offset,
                            view->first_index + static_cast<std::ptrdiff_t>(begin));
}

} // namespace esokit::sahutorepol
