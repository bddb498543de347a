#include "sts/library/library.hpp"
#include "sts/runtime/array_walk.hpp"
#include "sts/runtime/text_form.hpp"

#include <algorithm>
#include <cstring>
#include <optional>

namespace esokit::sts {

namespace {

constexpr std::size_t nowhere = std::string_view::npos;

// An empty needle is nowhere. memmem takes linear time, which string_view::find does not promise.
std::size_t find_bytes(std::string_view text, std::string_view needle, std::size_t from) {
    if (needle.size() == 1) return text.find(needle.front(), from);
    if (needle.empty() || from >= text.size()) return nowhere;
    const void* found = memmem(text.data() + from, text.size() - from, needle.data(), needle.size());
    return found == nullptr ? nowhere : static_cast<std::size_t>(static_cast<const char*>(found) - text.data());
}

// Searches reversed windows of the text, which overlap by a needle, so the time is linear in the distance from the end.
std::size_t find_last_bytes(Meter& meter, std::string_view text, std::string_view needle) {
    constexpr std::size_t shortest_window = 64;
    constexpr std::size_t longest_window = std::size_t{1} << 16;
    if (needle.empty() || needle.size() > text.size()) return nowhere;
    const String wanted(needle.rbegin(), needle.rend());
    String window;
    for (std::size_t step = shortest_window;; step = std::min(2 * step, longest_window)) {
        meter.poll();
        window = text.substr(text.size() - std::min(text.size(), step + 2 * needle.size()));
        std::ranges::reverse(window);
        const std::size_t found = find_bytes(window, wanted, 0);
        if (found != nowhere) return text.size() - found - needle.size();
        if (window.size() == text.size()) return nowhere;
        text.remove_suffix(step + needle.size());
    }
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
    return library_failure(call, "string", "the position must be inside the string bounds");
}

Value position_value(std::size_t position) {
    return Value(position == nowhere ? -1.0 : static_cast<double>(position));
}

Value tokenize(Call& call) {
    Value pieces = call.store().array();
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
        return library_failure(call, "string", "the range must be inside the bounds of the string length - 1");
    return call.store().string(text.view().substr(*start, *end - *start + 1));
}

Value search_forwards(Call& call) {
    const TextForm text(call[0]);
    const std::optional<std::size_t> from = call.size() > 2 ? position_below(call, 2, text.view().size() + 1) : 0;
    if (!from) return position_failure(call);
    return position_value(find_bytes(text.view(), TextForm(call[1]).view(), *from));
}

Value search_backwards(Call& call) {
    return position_value(find_last_bytes(call.host().meter(), TextForm(call[0]).view(), TextForm(call[1]).view()));
}

Value insert_text(Call& call) {
    const TextForm text(call[0]);
    const std::size_t size = text.view().size();
    const bool is_past_end = call.number(1) >= static_cast<double>(size); // Then it appends, as `insert` does.
    const std::optional<std::size_t> position = is_past_end ? size : position_below(call, 1, size);
    if (!position) return position_failure(call);
    const TextForm inserted(call[2]);
    if (is_past_end && call[0].is_string()) return call.store().concatenate(call[0], inserted.view());
    return call.store().string(String(text.view()).insert(*position, inserted.view()));
}

Value remove_byte(Call& call) {
    const TextForm text(call[0]);
    const std::optional<std::size_t> position = position_below(call, 1, text.view().size());
    return position ? call.store().string(String(text.view()).erase(*position, 1)) : position_failure(call);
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

constexpr Action string_table[] = {
    {"string-tokenize", 2, 2, tokenize},
    {"string-combine", 2, 2, combine_pieces},
    {"string-range", 3, 3, substring},
    {"string-search", 2, 3, search_forwards},
    {"string-rsearch", 2, 2, search_backwards},
    {"string-insert", 3, 3, insert_text},
    {"string-remove", 2, 2, remove_byte},
    {"string-replace", 3, 3, replace_text},
    {"string-value-print", 1, 1, describe_deeply},
};

} // namespace

std::span<const Action> string_natives() {
    return string_table;
}

} // namespace esokit::sts
