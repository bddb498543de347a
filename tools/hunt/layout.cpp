#include "tools/hunt/layout.hpp"

#include <algorithm>

namespace esokit::hunt {
namespace {

class LayoutReader {
public:
    LayoutReader(Layout& layout, const Notation& notation)
        : layout_(layout), notation_(notation), tokens_(notation.tokens(layout.text)), partners_(tokens_.size()) {
        std::vector<std::size_t> open;
        for (std::size_t index = 0; index < tokens_.size(); ++index) {
            partners_[index] = index;
            const std::size_t bracket = notation.brackets.find(tokens_[index].front());
            if (bracket == std::string_view::npos) continue;
            if (bracket % 2 == 0) {
                open.push_back(index);
            } else if (!open.empty()) {
                std::swap(partners_[index], partners_[open.back()]);
                open.pop_back();
            }
        }
    }

    void read() {
        layout_.groups.push_back({{0, layout_.text.size()}, 0, items_between(0, tokens_.size())});
        std::vector<bool> is_listed(tokens_.size());
        for (std::size_t index = 0; index < tokens_.size(); ++index) {
            if (is_word(index)) layout_.words.push_back(range(index, index + 1));
            if (partners_[index] > index)
                layout_.groups.push_back({range(index, partners_[index] + 1),
                                          offset(index > 0 && is_word(index - 1) ? index - 1 : index),
                                          items_between(index + 1, partners_[index])});
            if ((index == 0 || tokens_[index - 1] == "\n") && !is_listed[index]) read_block(index, is_listed);
        }
    }

private:
    std::size_t offset(std::size_t index) const {
        return index < tokens_.size() ? static_cast<std::size_t>(tokens_[index].data() - layout_.text.data())
                                      : layout_.text.size();
    }
    Range range(std::size_t first, std::size_t end) const { return {offset(first), offset(end)}; }
    bool starts_with_one_of(std::size_t index, std::string_view characters) const {
        return index < tokens_.size() && characters.find(tokens_[index].front()) != std::string_view::npos;
    }
    bool is_space(std::size_t index) const { return starts_with_one_of(index, " \t"); }
    bool is_word(std::size_t index) const {
        return !starts_with_one_of(index, " \t\n") && !starts_with_one_of(index, notation_.brackets) &&
               (tokens_[index].size() > 1 || !starts_with_one_of(index, notation_.punctuation));
    }
    std::size_t indent_at(std::size_t line) const { return is_space(line) ? tokens_[line].size() : 0; }
    std::size_t first_on(std::size_t line) const { return is_space(line) ? line + 1 : line; }
    // False at the end of the text, and where the line starts by closing a bracket.
    bool starts_statement(std::size_t line) const {
        const std::size_t first = first_on(line);
        return line < tokens_.size() && (line == 0 || tokens_[line - 1] == "\n") &&
               (first == tokens_.size() || partners_[first] >= first);
    }

    std::vector<Range> items_between(std::size_t first, std::size_t end) const {
        std::vector<Range> items;
        for (std::size_t next = first; first < end; first = next) {
            next = std::max(first, partners_[first]) + 1;
            if (starts_with_one_of(first, notation_.punctuation))
                while (next < end && tokens_[next] == tokens_[first]) ++next;
            if (!is_space(first)) items.push_back(range(first, next));
        }
        return items;
    }

    // After the line's newline, or at the bracket that closes around it.
    std::size_t line_end(std::size_t index) const {
        for (; index < tokens_.size() && partners_[index] >= index; index = partners_[index] + 1)
            if (tokens_[index] == "\n") return index + 1;
        return index;
    }

    void read_block(std::size_t line, std::vector<bool>& is_listed) {
        std::vector<Layout::Statement> block;
        for (const std::size_t indent = indent_at(line); starts_statement(line) && indent_at(line) == indent;) {
            is_listed[line] = true;
            const std::size_t body = line_end(line);
            std::size_t end = body;
            while (starts_statement(end) && indent_at(end) > indent) end = line_end(end);
            const Range body_range = range(body, end);
            if (end > body && starts_statement(end) && first_on(end) < tokens_.size() &&
                tokens_[first_on(end)] == notation_.block_end) {
                is_listed[end] = true;
                end = line_end(end);
            }
            block.push_back({range(line, end), body_range});
            line = end;
        }
        if (!block.empty()) layout_.blocks.push_back(std::move(block));
    }

    Layout& layout_;
    const Notation& notation_;
    std::vector<std::string_view> tokens_;
    std::vector<std::size_t> partners_; // A token that is no paired bracket is its own.
};

} // namespace

Layout::Layout(std::string_view source, const Notation& notation) : text(source) {
    LayoutReader(*this, notation).read();
}

std::span<const Range> Layout::words_in(Range range) const {
    return {std::ranges::lower_bound(words, range.begin, {}, &Range::begin),
            std::ranges::lower_bound(words, range.end, {}, &Range::begin)};
}

const Layout::Statement* Layout::statement_around(Range range) const {
    const Statement* smallest = nullptr;
    for (const std::vector<Statement>& block : blocks) {
        const auto found = std::ranges::partition_point(
            block, [range](const Statement& statement) { return statement.whole.end <= range.begin; });
        if (found != block.end() && found->whole.contains(range)) smallest = &*found;
    }
    return smallest;
}

} // namespace esokit::hunt
