#include "pipe/syntax/parser.hpp"

#include "common/error.hpp"
#include "common/host/polling.hpp"
#include "pipe/quirks.hpp"

#include <array>
#include <limits>

namespace esokit::pipe {
namespace {

constexpr auto command_bytes = [] {
    std::array<bool, 256> table{};
    for (const char symbol : std::string_view("#^-+?!:~<>=;()[]")) table[static_cast<unsigned char>(symbol)] = true;
    return table;
}();

char closer_of(char opener) {
    return opener == '(' ? ')' : ']';
}

class Parser {
public:
    Parser(const SourcePtr& source, bool keeps_filler)
        : tree_{source, {}}, text_(source->text()), keeps_filler_(keeps_filler) {}

    SyntaxTree parse() && {
        for (std::uint32_t offset = 0; offset < text_.size(); ++offset) {
            poll_now_and_then(offset);
            if (command_bytes[static_cast<unsigned char>(text_[offset])])
                add(static_cast<Command>(text_[offset]), offset);
            else if (keeps_filler_ && !tree_.nodes.empty())
                tree_.nodes.back().reaches_next = false;
        }
        if (!open_.empty()) refuse_unclosed(open_.back());
        if (!tree_.nodes.empty()) tree_.nodes.back().reaches_next = false;
        return std::move(tree_);
    }

private:
    void add(Command command, std::uint32_t offset) {
        if (is_opening(command)) open_bracket(offset);
        if (is_closing(command)) close_bracket(offset);
        if (continues_run(command, offset))
            ++tree_.nodes.back().count;
        else
            tree_.nodes.push_back({offset, 1, command, true});
    }

    bool continues_run(Command command, std::uint32_t offset) const {
        const Vector<Node>& nodes = tree_.nodes;
        if ((command != Command::Increment && command != Command::Parent) || nodes.empty()) return false;
        const Node& last = nodes.back();
        const bool follows_skip = nodes.size() > 1 && is_skip(nodes[nodes.size() - 2].command);
        return last.command == command && last.offset + last.count == offset && !follows_skip &&
               last.count < std::numeric_limits<std::uint16_t>::max();
    }

    void open_bracket(std::uint32_t offset) {
        if (open_.size() == max_bracket_nesting) throw nesting_error("brackets", at(offset), max_bracket_nesting);
        open_.push_back(offset);
    }

    void close_bracket(std::uint32_t offset) {
        const char closer = text_[offset];
        if (open_.empty())
            throw syntax_error(formatted("`{}` has no `{}` to close", closer, closer == ')' ? '(' : '['), at(offset));
        const char opener = text_[open_.back()];
        if (closer_of(opener) != closer) {
            throw with_note(
                syntax_error(formatted("expected `{}`, but found `{}`", closer_of(opener), closer), at(offset)),
                formatted("this `{}` is still open", opener), at(open_.back()));
        }
        open_.pop_back();
    }

    [[noreturn]] void refuse_unclosed(std::uint32_t offset) const {
        const char opener = text_[offset];
        const std::size_t end = text_.find_last_not_of(" \t\n") + 1;
        throw with_note(syntax_error(formatted("`{}` is never closed", opener), at(offset)),
                        formatted("the program ends here without its `{}`", closer_of(opener)),
                        Span::between(*tree_.source, end, end));
    }

    Span at(std::uint32_t offset) const { return {tree_.source.get(), offset, 1}; }

    SyntaxTree tree_;
    std::string_view text_;
    bool keeps_filler_;
    Vector<std::uint32_t> open_;
};

} // namespace

SyntaxTree parse(const SourcePtr& source, const QuirkSet& quirks) {
    return Parser(source, quirks.has(filler_counts)).parse();
}

bool has_open_bracket(std::string_view text) {
    std::string expected;
    for (const char symbol : text) {
        if (symbol == '(' || symbol == '[') {
            expected.push_back(closer_of(symbol));
        } else if (symbol == ')' || symbol == ']') {
            if (!expected.ends_with(symbol)) return false;
            expected.pop_back();
        }
    }
    return !expected.empty();
}

} // namespace esokit::pipe
