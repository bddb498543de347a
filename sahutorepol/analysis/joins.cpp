#include "sahutorepol/analysis/joins.hpp"

#include "common/format.hpp"

#include <algorithm>

namespace esokit::sahutorepol {
namespace {

// The elements as they are written, with the brackets that their nodes' ranges leave out.
struct WrittenJoin {
    Range range;
    std::vector<std::string_view> elements;
};

// Counts the brackets that the text opens less those that it closes, and gives the lowest count on the way too.
std::pair<int, int> bracket_balance(std::string_view text) {
    int depth = 0;
    int lowest = 0;
    char quote = 0;
    for (std::size_t index = 0; index < text.size(); ++index) {
        const char letter = text[index];
        if (quote != 0 && letter == '\\')
            ++index;
        else if (quote != 0)
            quote = letter == quote ? '\0' : quote;
        else if (letter == '"' || letter == '\'')
            quote = letter;
        else if (letter == '(')
            ++depth;
        else if (letter == ')')
            lowest = std::min(lowest, --depth);
    }
    return {depth, lowest};
}

WrittenJoin written_join(const Node& join, const Source& source) {
    const std::string_view text = source.text();
    std::size_t begin = join.children.front().range.begin;
    std::size_t end = join.children.back().range.end;
    const auto [depth, lowest] = bracket_balance(text.substr(begin, end - begin));
    for (int missing = -lowest; missing > 0; --missing) begin = text.rfind('(', begin - 1);
    for (int missing = depth - lowest; missing > 0; --missing) end = text.find(')', end) + 1;

    WrittenJoin written{Range::of(text.substr(begin, end - begin), source), {}};
    for (const Node& element : join.children) {
        const std::size_t dot = &element == &join.children.back() ? end : text.find('.', element.range.end);
        const std::string_view piece = text.substr(begin, dot - begin);
        const std::size_t first = piece.find_first_not_of(' ');
        written.elements.push_back(piece.substr(first, piece.find_last_not_of(' ') + 1 - first));
        begin = dot + 1;
    }
    return written;
}

// `((a.b).c).d`
std::string joined_from_left(std::string_view first, std::span<const std::string_view> others) {
    std::string text = std::string(others.size() - 1, '(').append(first);
    for (const std::string_view& element : others) text.append(&element == others.data() ? "." : ").").append(element);
    return text;
}

std::optional<Misjoin> find_reversal(const Node& join, const Source& source) {
    const Vector<Node>& elements = join.children;
    if (elements.size() < 3) return std::nullopt;
    // Whoever writes `"(".")".s__x` knows the order: read from the left, the two literals would be one.
    const bool is_frame = elements[0].kind == Kind::Text && elements[1].kind == Kind::Text &&
                          !is_word_character(elements[1].range.in(source).text()[1]);
    if (is_frame && !std::ranges::all_of(elements, &Node::is_literal)) return std::nullopt;

    const WrittenJoin written = written_join(join, source);
    const std::span<const std::string_view> later = std::span(written.elements).subspan(1);
    if (std::equal(later.begin(), later.end(), later.rbegin())) return std::nullopt;
    return Misjoin{written.range, "dots join from the right, so all after the first come out in reverse order",
                   joined_from_left(written.elements.front(), later)};
}

// Such as `" apples"` or `": "`, whose bytes nobody adds to a number.
bool is_label(const Node& element, const Source& source) {
    const std::string_view literal = element.range.in(source).text();
    return element.kind == Kind::Text && literal.size() > 3 && (literal[1] == ' ' || literal[2] == ' ');
}

// Adding a string is also how a program gets a character's code, as in `0.s__c`, or compares two strings.
std::optional<Misjoin> find_added_text(const Node& join, const Source& source, char destination) {
    const Vector<Node>& elements = join.children;
    const auto text = std::ranges::find(elements, 's', type_of);
    if (text == elements.end() || text->range.in(source).text().size() == 2) return std::nullopt;
    const bool is_offset =
        elements[0].kind == Kind::Integer && (text->kind != Kind::Text || text->range.end - text->range.begin == 3 ||
                                              elements[0].range.in(source).text() == "0");
    const bool is_shown = destination == 's' && !is_offset;
    if (!is_shown && (destination == 'b' || !is_label(*text, source))) return std::nullopt;

    const WrittenJoin written = written_join(join, source);
    const auto numbers = static_cast<std::size_t>(text - elements.begin());
    std::string first = "s(";
    for (std::size_t index = 0; index < numbers; ++index)
        first.append(index == 0 ? "" : ".").append(written.elements[index]);
    return Misjoin{
        written.range,
        formatted("the first element is of type {}, so the dot converts the string to that and joins no text",
                  describe_type(type_of(join))),
        joined_from_left(first + ')', std::span(written.elements).subspan(numbers))};
}

} // namespace

std::optional<Misjoin> find_misjoin(const Node& join, const Source& source, char destination) {
    if (join.kind != Kind::Multi) return std::nullopt;
    switch (type_of(join)) {
    case 's': return find_reversal(join, source);
    case 'i':
    case 'n':
    case 'b': return find_added_text(join, source, destination);
    default: return std::nullopt;
    }
}

} // namespace esokit::sahutorepol
