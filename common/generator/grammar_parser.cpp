#include "common/format.hpp"
#include "common/generator/grammar.hpp"

#include <algorithm>
#include <charconv>
#include <stdexcept>

namespace esokit {

class Grammar::Parser {
public:
    explicit Parser(Grammar& grammar) : features_(grammar.features_), rules_(grammar.rules_) {}

    void parse(std::string_view text) {
        rule_named("program");
        for (const std::string_view line : split(text, '\n')) {
            line_ = line;
            if (line.starts_with(' '))
                parse_alternative(line);
            else if (!line.starts_with('#'))
                parse_heading(line);
        }
        for (const Rule& rule : rules_) {
            line_ = rule.name;
            expect(rule.is_defined, "no such rule");
        }
    }

private:
    using Kind = Piece::Kind;

    static std::vector<std::string_view> split(std::string_view text, char separator = ' ') {
        std::vector<std::string_view> parts;
        for (std::size_t start = 0; start < text.size();) {
            const std::size_t end = std::min(text.find(separator, start), text.size());
            if (end > start) parts.push_back(text.substr(start, end - start));
            start = end + 1;
        }
        return parts;
    }
    static bool is_capital(char letter) { return letter >= 'A' && letter <= 'Z'; }
    static bool is_digit(char letter) { return letter >= '0' && letter <= '9'; }
    static bool is_directive_at(std::string_view text, std::size_t at) {
        if (text[at] != '<' || at + 1 == text.size()) return false;
        const char next = text[at + 1];
        return is_capital(next) || is_digit(next) || (next >= 'a' && next <= 'z');
    }
    std::size_t closer(std::string_view text, std::size_t open) const {
        const std::size_t close = text.find('>', open);
        expect(close != std::string_view::npos, "a `<` is not closed");
        return close;
    }

    void expect(bool holds, std::string_view problem) const {
        if (!holds) throw std::logic_error(formatted("in a generator's grammar, {}: {}", problem, line_));
    }

    std::size_t number(std::string_view text, int base = 10) const {
        std::size_t value = 0;
        const char* end = text.data() + text.size();
        expect(!text.empty() && std::from_chars(text.data(), end, value, base).ptr == end, "a bad number");
        return value;
    }

    std::size_t rule_named(std::string_view name) {
        const auto found = std::ranges::find(rules_, name, &Rule::name);
        if (found != rules_.end()) return static_cast<std::size_t>(found - rules_.begin());
        rules_.push_back({name});
        return rules_.size() - 1;
    }

    FeatureSet features_named(std::span<const std::string_view> names) const {
        FeatureSet set = 0;
        for (const std::string_view name : names) {
            const auto found = std::ranges::find(features_, name, &Feature::name);
            expect(found != features_.end(), "no such feature");
            set |= found->bit | found->needs;
        }
        return set;
    }

    void parse_heading(std::string_view line) {
        const std::size_t colon = line.find(':');
        const std::vector<std::string_view> words = split(line.substr(0, colon));
        expect(colon != std::string_view::npos && !words.empty(), "expected a name and a colon");
        if (words.size() > 1 && words[0] == "feature") {
            expect(features_.size() < 64, "too many features");
            const FeatureSet needs = features_named(std::span(words).subspan(2));
            features_.push_back({words[1], line.substr(colon + 2), FeatureSet{1} << features_.size(), needs});
            return;
        }
        current_ = rule_named(words[0]);
        expect(!rules_[current_].is_defined, "a rule is defined twice");
        rules_[current_].is_defined = true;
        add_words(current_, line.substr(colon + 1));
    }

    void add_words(std::size_t rule, std::string_view words) {
        while (!words.empty()) {
            std::size_t end = 0;
            while (end < words.size() && words[end] != ' ')
                end = is_directive_at(words, end) ? closer(words, end) : end + 1;
            if (end > 0) {
                Alternative alternative;
                add_line(alternative, words.substr(0, end));
                rules_[rule].alternatives.push_back(std::move(alternative));
            }
            words.remove_prefix(std::min(end + 1, words.size()));
        }
    }

    void parse_alternative(std::string_view line) {
        const std::size_t bar = line.find_first_of("|:");
        expect(bar != std::string_view::npos, "expected `|` or `:`");
        const std::vector<std::string_view> head = split(line.substr(0, bar));
        const std::string_view text = line.substr(std::min(bar + 2, line.size()));

        // Held apart while it is read, because a new rule moves the others.
        Alternative alternative;
        if (head.empty()) {
            expect(!rules_[current_].alternatives.empty(), "expected a weight");
            alternative = std::move(rules_[current_].alternatives.back());
            rules_[current_].alternatives.pop_back();
        } else {
            alternative = {number(head[0]), features_named(std::span(head).subspan(1))};
        }
        if (line[bar] == '|') {
            add_line(alternative, text);
        } else {
            const std::size_t words = rules_.size();
            rules_.push_back({{}, true});
            add_words(words, text);
            alternative.lines.push_back({0, {Piece{.kind = Kind::Rule, .rule = words}}});
            alternative.rules_used.push_back(words);
        }
        rules_[current_].alternatives.push_back(std::move(alternative));
    }

    void add_line(Alternative& alternative, std::string_view text) {
        Line line;
        for (; text.starts_with("  "); text.remove_prefix(2)) ++line.level;
        while (!text.empty()) {
            std::size_t open = 0;
            while (open < text.size() && !is_directive_at(text, open)) ++open;
            if (open > 0) line.pieces.push_back({.text = text.substr(0, open)});
            if (open == text.size()) break;
            const std::size_t close = closer(text, open);
            const Piece piece = parse_directive(text.substr(open + 1, close - open - 1));
            if (piece.kind == Kind::Rule || piece.kind == Kind::Need || piece.kind == Kind::Input)
                alternative.rules_used.push_back(piece.rule);
            line.pieces.push_back(piece);
            text.remove_prefix(close + 1);
        }
        alternative.lines.push_back(std::move(line));
    }

    void parse_range(Piece& piece, std::string_view text, int base = 10) const {
        const std::size_t dash = text.find('-');
        piece.least = number(text.substr(0, dash), base);
        piece.most = dash == std::string_view::npos ? piece.least : number(text.substr(dash + 1), base);
        expect(piece.least <= piece.most, "an empty range");
    }

    Piece parse_directive(std::string_view text) {
        Piece piece;
        if (const std::size_t equals = text.find('='); equals != std::string_view::npos) {
            piece.named = text[0];
            piece.is_silent = text[1] == ':';
            text.remove_prefix(equals + 1);
        }
        const std::vector<std::string_view> words = split(text);
        expect(!words.empty(), "an empty directive");
        constexpr std::pair<std::string_view, Kind> keywords[] = {
            {"char", Kind::Character},  {"byte", Kind::Byte},   {"serial", Kind::Serial},
            {"letters", Kind::Letters}, {"begin", Kind::Begin}, {"end", Kind::End},
            {"add", Kind::Add},         {"need", Kind::Need},   {"input", Kind::Input}};
        piece.kind = is_capital(text[0]) ? Kind::Recall : is_digit(text[0]) ? Kind::Number : Kind::Rule;
        for (const auto& [keyword, kind] : keywords)
            if (keyword == words[0]) piece.kind = kind;

        const auto word = [&](std::size_t index) {
            expect(index < words.size(), "a directive lacks a word");
            return words[index];
        };
        switch (piece.kind) {
        case Kind::Recall: piece.recalled = text[0]; break;
        case Kind::Number: parse_range(piece, word(0)); break;
        case Kind::Character:
        case Kind::Byte: parse_range(piece, word(1), 16); break;
        case Kind::Add: piece.recalled = word(2)[0]; [[fallthrough]];
        case Kind::Need:
        case Kind::Input: piece.rule = rule_named(word(1)); break;
        case Kind::Rule:
            piece.rule = rule_named(word(0));
            if (words.size() > 1) parse_range(piece, word(1));
            piece.as_lines = words.size() > 2;
            break;
        default: break;
        }
        return piece;
    }

    std::vector<Feature>& features_;
    std::vector<Rule>& rules_;
    std::size_t current_ = 0;
    std::string_view line_;
};

Grammar::Grammar(std::string_view text, std::string_view indent) : indent_(indent) {
    Parser(*this).parse(text);
}

} // namespace esokit
