#include "common/printer.hpp"

#include <algorithm>

namespace esokit {

std::string nth_word(std::string_view alphabet, std::size_t index) {
    std::string word;
    for (++index; index > 0; index = (index - 1) / alphabet.size()) word += alphabet[(index - 1) % alphabet.size()];
    return word;
}

std::string in_quotes(std::string_view text, char quote, std::string_view escapes, bool may_span_lines) {
    // A source cannot hold a carriage return, and one with NULs may be taken for UTF-16.
    const auto letter_for = [&](char byte) {
        if (byte == '\n' && !may_span_lines) return 'n';
        return byte == '\r' ? 'r' : byte == '\0' ? '0' : byte == quote ? quote : ' ';
    };
    std::string literal(1, quote);
    for (std::size_t index = 0; index < text.size(); ++index) {
        const char byte = text[index], next = index + 1 < text.size() ? text[index + 1] : quote;
        if (letter_for(byte) != ' ')
            literal.append(1, '\\') += letter_for(byte);
        else if (byte == '\\' && (escapes.find(next) != std::string_view::npos || letter_for(next) != ' '))
            literal += "\\\\";
        else
            literal += byte;
    }
    return literal + quote;
}

void IndentedText::add_code(std::string_view old_indent, std::size_t levels, std::string_view code) {
    above_ = text_.size();
    shift_ = static_cast<std::ptrdiff_t>(levels * level_.size()) - std::ssize(old_indent);
    for (; levels > 0 && !code.empty(); --levels) text_ += level_;
    text_.append(code) += '\n';
}

void IndentedText::add_comment(std::string_view old_indent, std::size_t levels, std::string_view comment) {
    const std::string_view above = std::string_view(text_).substr(above_.value_or(text_.size()));
    const std::ptrdiff_t moved = std::ssize(old_indent) + shift_;
    const auto column = static_cast<std::size_t>(std::max<std::ptrdiff_t>(moved, 0));
    const std::string margin(indent_of_line(above));
    const bool is_lined_up = column > margin.size() + 2 && column + 1 < above.size() &&
                             above.compare(column - 2, 2, "  ") == 0 && above[column] != ' ' && !comment.empty();
    if (!is_lined_up) {
        add_code(old_indent, levels, comment);
        above_.reset();
        return;
    }
    text_.append(margin).append(column - margin.size(), ' ').append(comment) += '\n';
}

void IndentedText::add_verbatim(std::string_view line) {
    above_.reset();
    text_.append(line) += '\n';
}

std::string IndentedText::take() && {
    if (!text_.empty()) text_.pop_back();
    return std::move(text_);
}

std::vector<std::string_view> split_at_newlines(std::string_view text) {
    std::vector<std::string_view> lines;
    for (std::size_t begin = 0; begin <= text.size(); begin += lines.back().size() + 1)
        lines.push_back(text.substr(begin, text.find('\n', begin) - begin));
    return lines;
}

std::string_view indent_of_line(std::string_view line) {
    return line.substr(0, line.find_first_not_of(" \t"));
}

std::string_view without_trailing_blanks(std::string_view line) {
    return line.substr(0, line.find_last_not_of(" \t") + 1);
}

} // namespace esokit
