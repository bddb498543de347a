#include "sts/syntax/repair.hpp"

#include <algorithm>
#include <array>
#include <cassert>

namespace esokit::sts {

namespace {

std::size_t indent_width(std::string_view line) {
    constexpr std::size_t tab_width = 4;
    const std::string_view blanks = line.substr(0, line.find_first_not_of(" \t"));
    return blanks.size() + (tab_width - 1) * static_cast<std::size_t>(std::ranges::count(blanks, '\t'));
}

bool has_open_string(Scanner scanner) {
    Lexeme lexeme = scanner.next();
    while (lexeme.kind != Lexeme::End && lexeme.kind != Lexeme::OpenString) lexeme = scanner.next();
    return lexeme.kind == Lexeme::OpenString;
}

// Scans a text in which a string that runs into another string is taken to lack its own closing quote.
class QuoteRepair {
public:
    QuoteRepair(std::string_view text, const Quirks& quirks)
        : text_(text), scanner_(text, quirks), lacks_a_quote_(has_open_string(scanner_)) {}

    Lexeme next() {
        const std::size_t start = scanner_.skip_gap();
        if (start < refused_quote_ && text_[start] == '"') return open_string(start);
        const Lexeme lexeme = scanner_.next();
        if (lexeme.kind == Lexeme::OpenString)
            refused_quote_ = text_.size();
        else if (lexeme.kind == Lexeme::Quoted && runs_into_string(lexeme))
            refused_quote_ = lexeme.end() - 1;
        else
            return lexeme;
        return open_string(start);
    }

private:
    std::string_view rest_of_line(std::size_t offset) const {
        return text_.substr(offset, text_.find('\n', offset) - offset);
    }

    bool runs_into_string(Lexeme string) const {
        const auto is_among = [](char letter, std::string_view set) { return set.find(letter) != set.npos; };
        if (!is_among('\n', text_.substr(string.offset, string.length))) return false;
        const std::string_view after = rest_of_line(string.end());
        if (after.empty() || !is_among(text_[string.end() - 2], " \t([{")) return false;
        return !is_among(after.front(), " \t;)]}\"") || (lacks_a_quote_ && has_open_string(Scanner(after)));
    }

    // The brackets that end the line are left to do their work.
    Lexeme open_string(std::size_t start) {
        const std::size_t length = rest_of_line(start).find_last_not_of(" \t;()[]{}") + 1;
        scanner_.move_to(start + length);
        return {Lexeme::OpenString, static_cast<std::uint32_t>(start), static_cast<std::uint32_t>(length)};
    }

    std::string_view text_;
    Scanner scanner_;
    bool lacks_a_quote_;
    std::size_t refused_quote_ = 0; // Every string that starts before it would end with it.
};

// The lexemes up to a `Newline`, which may cover several lines of text.
struct LogicalLine {
    std::size_t begin; // Both index the lexemes.
    std::size_t end;
    std::size_t indent;
    bool is_balanced;
    bool has_open_string;
};

class BracketRepair {
public:
    BracketRepair(std::string_view text, Vector<Lexeme> lexemes)
        : text_(text), lexemes_(std::move(lexemes)), is_unpaired_(lexemes_.size(), true) {}

    Repair run() {
        for_each_line([this](const LogicalLine& line) { pair_by_layout(line); });
        pair_leftovers();
        open_.clear();
        for_each_line([this](const LogicalLine& line) { rewrite(line); });
        while (!open_.empty()) close_unpaired(text_.size());
        result_.lexemes.push_back(lexemes_.back());
        return std::move(result_);
    }

private:
    struct Open {
        std::size_t index;
        std::size_t indent; // Of its line.
    };

    std::size_t shape(std::size_t index) const { return bracket_shape(text_[lexemes_[index].offset]); }
    bool is_bracket(std::size_t index) const {
        return lexemes_[index].kind == Lexeme::Opener || lexemes_[index].kind == Lexeme::Closer;
    }

    template <class Visit>
    void for_each_line(Visit visit) const {
        for (std::size_t begin = 0; lexemes_[begin].kind != Lexeme::End;) {
            const std::size_t start = begin == 0 ? 0 : lexemes_[begin - 1].end();
            LogicalLine line{begin, begin, indent_width(text_.substr(start)), false, false};
            std::ptrdiff_t depth = 0;
            while (lexemes_[line.end].kind != Lexeme::End) {
                const Lexeme::Kind kind = lexemes_[line.end++].kind;
                if (kind == Lexeme::Newline) break;
                depth += int{kind == Lexeme::Opener} - int{kind == Lexeme::Closer};
                line.has_open_string = line.has_open_string || kind == Lexeme::OpenString;
            }
            line.is_balanced = depth == 0;
            visit(line);
            begin = line.end;
        }
    }

    // Whether the line stands too far left to belong to the innermost open bracket.
    bool leaves_bracket(const LogicalLine& line) const {
        const Lexeme::Kind first = lexemes_[line.begin].kind;
        if (open_.empty() || first == Lexeme::Newline || first == Lexeme::Comment) return false;
        return first == Lexeme::Closer ? line.indent < open_.back().indent : line.indent <= open_.back().indent;
    }

    void pair_by_layout(const LogicalLine& line) {
        while (leaves_bracket(line)) open_.pop_back();
        for (std::size_t index = line.begin; index < line.end; ++index) {
            if (lexemes_[index].kind == Lexeme::Opener) open_.push_back({index, line.indent});
            if (lexemes_[index].kind != Lexeme::Closer) continue;
            const std::size_t count = closed_by(index, line);
            if (count == 0) continue;
            is_unpaired_[index] = is_unpaired_[open_[open_.size() - count].index] = false;
            open_.resize(open_.size() - count);
        }
    }

    // How many open brackets this closer ends. The outermost of them is its partner.
    std::size_t closed_by(std::size_t closer, const LogicalLine& line) const {
        constexpr std::size_t farthest_search = 8;
        if (open_.empty()) return 0;
        const Open inner = open_.back();
        const bool starts_line = closer == line.begin;
        const bool shares_line = inner.index >= line.begin;
        if (starts_line && line.indent > inner.indent) return 0;
        if (shape(inner.index) == shape(closer) || (shares_line && line.is_balanced)) return 1;

        for (std::size_t count = 2; count <= std::min(open_.size(), farthest_search); ++count) {
            const Open outer = open_[open_.size() - count];
            if (outer.indent != inner.indent) break;
            if (shape(outer.index) == shape(closer)) return count;
        }
        if (!starts_line && !shares_line) return 0;
        std::size_t next = closer + 1;
        while (next < line.end && !is_bracket(next)) ++next;
        return next < line.end && lexemes_[next].kind == Lexeme::Closer && shape(next) == shape(inner.index) ? 0 : 1;
    }

    // An odd layout is no error, so it only chooses which bracket to blame when those of one shape do not add up.
    void pair_leftovers() {
        std::array<Vector<std::size_t>, 3> openers;
        for (std::size_t index = 0; index < lexemes_.size(); ++index) {
            if (!is_bracket(index) || !is_unpaired_[index]) continue;
            Vector<std::size_t>& waiting = openers[shape(index)];
            if (lexemes_[index].kind == Lexeme::Opener) {
                waiting.push_back(index);
            } else if (!waiting.empty()) {
                is_unpaired_[index] = is_unpaired_[waiting.back()] = false;
                waiting.pop_back();
            }
        }
    }

    void rewrite(const LogicalLine& line) {
        while (leaves_bracket(line) && is_unpaired_[open_.back().index]) {
            const Lexeme newline = result_.lexemes.back();
            assert(newline.kind == Lexeme::Newline);
            result_.lexemes.pop_back();
            close_unpaired(newline.offset);
            result_.lexemes.push_back(newline);
        }

        bool has_fault = false;
        for (std::size_t index = line.begin; index < line.end; ++index) {
            Lexeme lexeme = lexemes_[index];
            const bool is_unpaired = is_bracket(index) && is_unpaired_[index];
            if (lexeme.kind == Lexeme::Opener) {
                open_.push_back({index, line.indent});
            } else if (is_unpaired) {
                lexeme.kind = Lexeme::StrayCloser;
            } else if (lexeme.kind == Lexeme::Closer) {
                while (is_unpaired_[open_.back().index]) close_unpaired(lexeme.offset);
                open_.pop_back();
            }
            result_.lexemes.push_back(lexeme);

            // An open string may have swallowed brackets. Of a statement's open brackets, the innermost is blamed.
            if (lexeme.kind == Lexeme::OpenString || (is_unpaired && !line.has_open_string && !has_fault)) {
                result_.faults.push_back(lexeme);
                has_fault = true;
            } else if (is_unpaired && has_fault && result_.faults.back().kind == Lexeme::Opener &&
                       lexeme.kind == Lexeme::Opener) {
                result_.faults.back() = lexeme;
            } else if (lexeme.kind == Lexeme::Semicolon) {
                has_fault = false;
            }
        }
    }

    void close_unpaired(std::size_t offset) {
        assert(is_unpaired_[open_.back().index]);
        open_.pop_back();
        result_.lexemes.push_back({Lexeme::MissingCloser, static_cast<std::uint32_t>(offset), 0});
    }

    std::string_view text_;
    Vector<Lexeme> lexemes_;   // The last is `End`.
    Vector<bool> is_unpaired_; // It has a meaning for brackets only.
    Vector<Open> open_;
    Repair result_;
};

} // namespace

Repair repair(std::string_view text, const Quirks& quirks) {
    QuoteRepair scanner(text, quirks);
    Vector<Lexeme> lexemes{scanner.next()};
    while (lexemes.back().kind != Lexeme::End) lexemes.push_back(scanner.next());
    return BracketRepair(text, std::move(lexemes)).run();
}

} // namespace esokit::sts
