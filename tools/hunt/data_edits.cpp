#include "common/text.hpp"
#include "tools/hunt/edits.hpp"

#include <algorithm>

namespace esokit::hunt {
namespace {

using Texts = std::vector<std::string>;

Texts characters_of(std::string_view text) {
    Texts characters;
    for (; !text.empty(); text.remove_prefix(characters.back().size()))
        characters.emplace_back(text.substr(0, decode_utf8(text).size));
    return characters;
}

Texts input_lines(std::string_view text) {
    Texts lines;
    for (; !text.empty(); text.remove_prefix(lines.back().size()))
        lines.emplace_back(text.substr(0, std::min(text.find('\n'), text.size() - 1) + 1));
    return lines;
}

// With `count` parts from `first` on replaced.
std::string joined_with(const Texts& parts, std::size_t first, std::size_t count, std::string_view replacement = {}) {
    std::string text;
    for (std::size_t index = 0; index < parts.size(); ++index) {
        if (index == first) text += replacement;
        if (index < first || index >= first + count) text += parts[index];
    }
    return text;
}

// Without all, each half, each quarter and so on. Of many parts the small cuts are made only at the end and in the
// middle. That finds by bisection the length at which a fault starts, even if the fault needs both ends too.
Texts with_parts_cut(const Texts& parts) {
    constexpr std::size_t most_cuts = 64;
    Texts shorter;
    for (std::size_t count = parts.size(); count > 0; count = count == 1 ? 0 : (count + 1) / 2) {
        if (shorter.size() < most_cuts) {
            for (std::size_t first = 0; first < parts.size(); first += count)
                shorter.push_back(joined_with(parts, first, count));
        } else {
            for (const std::size_t first : {parts.size() - count, (parts.size() - count) / 2})
                shorter.push_back(joined_with(parts, first, count));
        }
    }
    return shorter;
}

// The numbers at which interpreters go wrong say more than an arbitrary one just above them.
Texts smaller_numbers(std::string_view digits) {
    constexpr std::string_view landmarks[] = {"0",
                                              "1",
                                              "2",
                                              "10",
                                              "101",
                                              "256",
                                              "65536",
                                              "2147483648",
                                              "4294967296",
                                              "9007199254740993",
                                              "18446744073709551616"};
    Texts smaller;
    for (const std::string_view landmark : landmarks) {
        if (landmark == digits) return smaller;
        if (std::pair(landmark.size(), landmark) < std::pair(digits.size(), digits)) smaller.emplace_back(landmark);
    }
    // Cuts of a half, a quarter and so on find the least length by bisection. The last digits may matter, as when
    // a number must be odd, so each cut is tried in the middle too.
    for (std::size_t cut = digits.size() / 2; cut > 0; cut /= 2)
        for (const std::size_t first : {digits.size() - cut, (digits.size() - cut) / 2})
            smaller.emplace_back(digits).erase(first, cut);
    if (digits.size() > std::rbegin(landmarks)->size() && digits.front() != '0')
        smaller.push_back('1' + std::string(digits.size() - 1, '0'));
    if (digits.size() > 1 && digits.front() == '0') smaller.emplace_back(digits.substr(1));
    return smaller;
}

Texts simpler_texts(std::string_view text) {
    const std::size_t first_digit = text.find_first_not_of("+-");
    if (first_digit <= 1 && text.find_first_not_of("0123456789", first_digit) == std::string_view::npos) {
        Texts numbers = smaller_numbers(text.substr(first_digit));
        for (std::string& number : numbers) number.insert(0, text.substr(0, first_digit));
        if (first_digit > 0) numbers.emplace(numbers.begin(), text.substr(1));
        return numbers;
    }
    constexpr std::size_t most_characters = 8;
    const Texts characters = characters_of(text);
    Texts simpler = with_parts_cut(characters);
    for (std::size_t index = 0; index < characters.size() && characters.size() <= most_characters; ++index) {
        const char32_t code = decode_utf8(characters[index]).code;
        for (const char32_t plain : {U'a', U'\u00e9', U'\u0100', U'\u20ac', U'\U0001F600'}) {
            if (plain == code || (plain > code && plain != 'a')) break;
            std::string replacement;
            append_utf8(replacement, plain);
            simpler.push_back(joined_with(characters, index, 1, replacement));
        }
    }
    return simpler;
}

} // namespace

Edits shrink_literals(const Draft& draft) {
    const Layout& layout = draft.layout;
    const Notation& notation = draft.notation;
    Edits edits;
    for (const Layout::Group& group : layout.groups) {
        for (Range item : group.items) {
            const std::string_view text = layout.at(item);
            if (notation.punctuation.find(text.front()) != std::string_view::npos) {
                for (std::size_t cut = text.size() - 1; cut > 0; cut /= 2)
                    edits.push_back({{{{item.end - cut, item.end}}}});
                continue;
            }
            if (!notation.comment.empty() && text.starts_with(notation.comment))
                item.begin += notation.comment.size();
            else if (text.size() > 1 && notation.quotes.find(text.front()) != std::string_view::npos)
                item = {item.begin + 1, item.end - 1};
            else if (notation.plain_operands.empty() || text.find_first_not_of("+-0123456789,.") == 0)
                continue;
            for (std::string& simpler : simpler_texts(layout.at(item))) edits.push_back({{{item, std::move(simpler)}}});
        }
    }
    return edits;
}

Edits shrink_input(const Draft& draft) {
    constexpr std::size_t most_lines = 16;
    const Texts lines = input_lines(draft.sample.input);
    Edits edits;
    for (std::string& input : with_parts_cut(lines)) edits.push_back({.input = std::move(input)});
    for (std::size_t index = 0; index < lines.size() && lines.size() <= most_lines; ++index) {
        const std::string_view line = lines[index];
        if (!line.ends_with('\n')) edits.push_back({.input = draft.sample.input + '\n'});
        const std::string_view text = line.substr(0, line.find('\n'));
        for (const std::string& simpler : simpler_texts(text))
            edits.push_back({.input = joined_with(lines, index, 1, simpler + std::string(line.substr(text.size())))});
    }
    return edits;
}

Edits level_input(const Draft& draft) {
    constexpr std::size_t most_parts = 16;
    Edits edits;
    for (const Texts& parts : {input_lines(draft.sample.input), characters_of(draft.sample.input)}) {
        if (parts.size() < 2 || parts.size() > most_parts) continue;
        for (std::size_t index = parts.size(); index-- > 1;) {
            std::string input;
            for (std::size_t count = 0; count <= index; ++count) input += parts[index];
            if (parts[index] != "\n" && parts[index] != parts[0])
                edits.push_back({.input = input.ends_with('\n') ? input : input + '\n'});
        }
    }
    return edits;
}

Edits delete_read(const Draft& draft) {
    constexpr std::size_t most_pairs = 60;
    const Texts lines = input_lines(draft.sample.input);
    const Edits deletions = delete_statements(draft, 1);
    Edits edits;
    for (std::size_t index = 0; index + 1 < lines.size() && deletions.size() * lines.size() <= most_pairs; ++index)
        for (const Edit& deletion : deletions) edits.push_back({deletion.source, joined_with(lines, index, 1)});
    return edits;
}

} // namespace esokit::hunt
