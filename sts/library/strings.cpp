#include "sts/library/library.hpp"
#include "sts/runtime/array_walk.hpp"
#include "sts/runtime/text_form.hpp"

#include <optional>

namespace esokit::sts {

namespace {

constexpr std::size_t nowhere = std::string_view::npos;

// string_view's own searches may compare the whole needle at each byte, which is harmless up to this length.
constexpr std::size_t longest_short_needle = 16;

// Knuth, Morris and Pratt's search, in linear time. Gives how many bytes of the text come before the needle.
template <class Iterator>
std::size_t find_long_needle(Iterator text, std::size_t text_size, Iterator needle, std::size_t needle_size) {
    if (needle_size > text_size) return nowhere;
    Vector<std::size_t> border(needle_size + 1); // Of each prefix, its longest proper prefix that is also a suffix.
    const auto extended = [&](std::size_t matched, char byte) {
        while (matched != 0 && needle[matched] != byte) matched = border[matched];
        return needle[matched] == byte ? matched + 1 : 0;
    };
    for (std::size_t size = 1; size < needle_size; ++size) border[size + 1] = extended(border[size], needle[size]);
    for (std::size_t read = 0, matched = 0; read < text_size; ++read) {
        matched = extended(matched, text[read]);
        if (matched == needle_size) return read + 1 - needle_size;
    }
    return nowhere;
}

// An empty needle is nowhere. `from` is at most the text's size.
std::size_t find_bytes(std::string_view text, std::string_view needle, std::size_t from) {
    if (needle.size() == 1) return text.find(needle.front(), from);
    if (needle.size() <= longest_short_needle) return needle.empty() ? nowhere : text.find(needle, from);
    const std::size_t found = find_long_needle(text.begin() + from, text.size() - from, needle.begin(), needle.size());
    return found == nowhere ? nowhere : from + found;
}

std::size_t find_last_bytes(std::string_view text, std::string_view needle) {
    if (needle.size() <= longest_short_needle) return needle.empty() ? nowhere : text.rfind(needle);
    const std::size_t found = find_long_needle(text.rbegin(), text.size(), needle.rbegin(), needle.size());
    return found == nowhere ? nowhere : text.size() - found - needle.size();
}

template <class Visit>
void for_each_piece(const Call& call, std::string_view text, std::string_view separator, const Visit& visit) {
    Meter& meter = call.host().meter();
    for (std::size_t start = 0;;) {
        meter.poll();
        const std::size_t end = find_bytes(text, separator, start);
        visit(text.substr(start, end - start), end == nowhere);
        if (end == nowhere) return;
        start = end + separator.size();
    }
}

std::optional<std::size_t> position_below(const Call& call, std::size_t argument, std::size_t limit) {
    const double position = call.number(argument);
    if (!(position >= 0 && position < static_cast<double>(limit))) return std::nullopt;
    return static_cast<std::size_t>(position);
}

Value position_failure(const Call& call) {
    return library_failure(call.runtime(), "string", "the text has no byte at that position");
}

Value position_value(std::size_t position) {
    return Value(position == nowhere ? -1.0 : static_cast<double>(position));
}

// `text` is the text form of the first argument.
Value part_of(const Call& call, std::string_view text, std::size_t start, std::size_t size) {
    return call[0].is_string() ? call.store().substring(call[0], start, size)
                               : call.store().string(text.substr(start, size));
}

Value tokenize(Call& call) {
    constexpr std::size_t likely_pieces = 4;
    Value pieces = call.store().array(likely_pieces);
    for_each_piece(call, TextForm(call[0]).view(), TextForm(call[1]).view(),
                   [&](std::string_view piece, bool) { call.store().append(pieces, call.store().string(piece)); });
    return pieces;
}

Value combine_pieces(Call& call) {
    const Array& pieces = call.array(0);
    const TextForm between(call[1]);
    String text;
    for (std::size_t index = 0; index < pieces.size(); ++index) {
        call.host().meter().poll();
        if (index != 0) text += between.view();
        append_text(text, pieces[index]);
    }
    return call.store().string(text);
}

Value substring(Call& call) {
    const TextForm text(call[0]);
    const std::optional<std::size_t> start = position_below(call, 1, text.view().size());
    const std::optional<std::size_t> end = position_below(call, 2, text.view().size());
    if (!start || !end || *start > *end)
        return library_failure(call.runtime(), "string", "a range runs forwards, from one byte of the text to another");
    return part_of(call, text.view(), *start, *end - *start + 1);
}

Value search_forwards(Call& call) {
    const TextForm text(call[0]);
    const std::optional<std::size_t> from = call.size() > 2 ? position_below(call, 2, text.view().size() + 1) : 0;
    if (!from) return position_failure(call);
    return position_value(find_bytes(text.view(), TextForm(call[1]).view(), *from));
}

Value search_backwards(Call& call) {
    return position_value(find_last_bytes(TextForm(call[0]).view(), TextForm(call[1]).view()));
}

Value insert_text(Call& call) {
    const TextForm text(call[0]);
    const std::size_t size = text.view().size();
    const bool is_past_end = call.number(1) >= static_cast<double>(size); // Then it appends, as `insert` does.
    const std::optional<std::size_t> position = is_past_end ? size : position_below(call, 1, size);
    if (!position) return position_failure(call);
    const TextForm inserted(call[2]);
    if (is_past_end && call[0].is_string()) return call.store().surround("", call[0], inserted.view());
    if (position == 0 && call[0].is_string()) return call.store().surround(inserted.view(), call[0], "");
    return call.store().string(String(text.view()).insert(*position, inserted.view()));
}

Value remove_byte(Call& call) {
    const TextForm text(call[0]);
    const std::optional<std::size_t> position = position_below(call, 1, text.view().size());
    if (!position) return position_failure(call);
    const std::size_t left = text.view().size() - 1;
    if (*position == 0 || *position == left) return part_of(call, text.view(), *position == 0 ? 1 : 0, left);
    return call.store().string(String(text.view()).erase(*position, 1));
}

Value replace_text(Call& call) {
    const TextForm replacement(call[2]);
    String text;
    for_each_piece(call, TextForm(call[0]).view(), TextForm(call[1]).view(), [&](std::string_view piece, bool is_last) {
        text.append(piece).append(is_last ? "" : replacement.view());
    });
    return call.store().string(text);
}

Value describe_deeply(Call& call) {
    String text;
    ArrayWalk walk("print");
    const auto write = [&](const Value& value) {
        call.host().meter().poll();
        if (value.is_array()) {
            walk.enter(value.array());
            text += formatted("[array ({} elements):", value.array().size());
        } else if (value.is_string()) {
            text.append("\"").append(value.string()).append("\"");
        } else {
            append_text(text, value);
        }
    };
    write(call[0]);
    while (!walk.is_done()) {
        const Value* element = walk.next();
        text += element == nullptr ? "]" : ", ";
        if (element != nullptr) write(*element);
    }
    return call.store().string(text);
}

Value number_bytes(Call& call) {
    constexpr int byte_bits = 8;
    const auto bits = static_cast<std::uint32_t>(to_int32(call.number(0)));
    char bytes[sizeof bits];
    for (std::size_t index = 0; index < sizeof bits; ++index)
        bytes[index] = static_cast<char>(bits >> (byte_bits * index));
    return call.store().string({bytes, sizeof bytes});
}

constexpr Action string_table[] = {
    {"num2bin", 1, 1, number_bytes},          {"string-tokenize", 2, 2, tokenize},
    {"string-combine", 2, 2, combine_pieces}, {"string-range", 3, 3, substring},
    {"string-search", 2, 3, search_forwards}, {"string-rsearch", 2, 2, search_backwards},
    {"string-insert", 3, 3, insert_text},     {"string-remove", 2, 2, remove_byte},
    {"string-replace", 3, 3, replace_text},   {"string-value-print", 1, 1, describe_deeply},
};

} // namespace

std::span<const Action> string_natives() {
    return string_table;
}

} // namespace esokit::sts
