#include "common/generator/grammar.hpp"
#include "common/text.hpp"

#include <algorithm>
#include <utility>

namespace esokit {

class Grammar::Deriver {
public:
    Deriver(const Grammar& grammar, Random& random, FeatureSet enabled)
        : grammar_(grammar), random_(random), enabled_(enabled), states_(grammar.rules_.size()),
          expansions_left_(random.between(100, 500)) {}

    Derivation derive() {
        const std::string body = expand(0);
        result_.source += body;
        if (!body.empty()) result_.source += '\n';
        return std::move(result_);
    }

private:
    using Kind = Piece::Kind;

    static constexpr std::size_t deepest_recursion = 3;
    // A name that came into scope, beside a word of weight 1.
    static constexpr std::size_t weight_of_added = 2;

    struct RuleState {
        enum class Use { Unknown, Possible, Impossible };

        Use use = Use::Unknown;
        std::vector<std::size_t> weights; // For this program; 0 for what its features rule out.
        std::vector<std::string> added;
        std::size_t nesting = 0;
        bool is_in_prelude = false;
    };

    // Whether the program's features leave the rule an alternative.
    bool is_possible(std::size_t rule) {
        RuleState& state = states_[rule];
        if (state.use != RuleState::Use::Unknown) return state.use == RuleState::Use::Possible;
        state.use = RuleState::Use::Possible; // So it is to itself: a recursive rule has a way out.
        bool has_any = grammar_.rules_[rule].alternatives.empty();
        for (const Alternative& alternative : grammar_.rules_[rule].alternatives) {
            bool is_open = (alternative.features & ~enabled_) == 0;
            for (const std::size_t used : alternative.rules_used) is_open = is_open && is_possible(used);
            // Each program has its favourites, so that a construct meets itself.
            const std::size_t favour = is_open && random_.below(8) == 0 ? 4 : 1;
            state.weights.push_back(is_open ? alternative.weight * favour : 0);
            has_any = has_any || is_open;
        }
        if (!has_any) state.use = RuleState::Use::Impossible;
        return has_any;
    }

    bool uses_empty_rule(const Alternative& alternative) const {
        return std::ranges::any_of(alternative.rules_used, [this](std::size_t rule) {
            return grammar_.rules_[rule].alternatives.empty() && states_[rule].added.empty();
        });
    }

    // An index into the rule's alternatives, which the added ones follow.
    std::size_t choose(std::size_t rule) {
        const RuleState& state = states_[rule];
        if (state.nesting >= (expansions_left_ == 0 ? 1 : deepest_recursion)) return 0;
        const std::vector<Alternative>& alternatives = grammar_.rules_[rule].alternatives;
        const auto weight = [&](std::size_t index) -> std::size_t {
            if (index >= alternatives.size()) return weight_of_added;
            return state.weights[index] == 0 || uses_empty_rule(alternatives[index]) ? 0 : state.weights[index];
        };
        std::size_t total = 0;
        for (std::size_t index = 0; index < alternatives.size() + state.added.size(); ++index) total += weight(index);
        std::size_t index = 0;
        for (std::size_t ticket = random_.below(total); ticket >= weight(index); ++index) ticket -= weight(index);
        return index;
    }

    std::string expand(std::size_t rule) {
        [[maybe_unused]] const bool can_expand = is_possible(rule);
        assert(can_expand);
        const std::vector<Alternative>& alternatives = grammar_.rules_[rule].alternatives;
        const std::size_t index = choose(rule);
        if (index >= alternatives.size()) return states_[rule].added[index - alternatives.size()];

        if (expansions_left_ > 0 && !alternatives[index].rules_used.empty()) --expansions_left_;
        result_.features |= alternatives[index].features;
        const std::size_t outer_names = names_.size();
        ++states_[rule].nesting;
        std::string text;
        for (const Line& line : alternatives[index].lines) {
            std::string content;
            for (const Piece& piece : line.pieces) {
                std::string part = produce(piece);
                if (!piece.is_silent) content += part;
                if (piece.named != 0) names_.emplace_back(piece.named, std::move(part));
            }
            append_line(text, content, line.level);
        }
        --states_[rule].nesting;
        names_.resize(outer_names);
        return text;
    }

    void append_line(std::string& text, std::string_view content, std::size_t level = 0) const {
        if (content.empty()) return;
        if (!text.empty()) text += '\n';
        bool starts_line = true;
        for (const char byte : content) {
            for (std::size_t count = starts_line ? level : 0; count > 0; --count) text += grammar_.indent_;
            text += byte;
            starts_line = byte == '\n';
        }
    }

    const std::string& recall(char name) const {
        const auto found =
            std::find_if(names_.rbegin(), names_.rend(), [name](const auto& named) { return named.first == name; });
        assert(found != names_.rend());
        return found->second;
    }

    std::string produce(const Piece& piece) {
        std::string text;
        const auto draw = [&] { return random_.between(piece.least, piece.most); };
        switch (piece.kind) {
        case Kind::Text: return std::string(piece.text);
        case Kind::Recall: return recall(piece.recalled);
        case Kind::Number: return std::to_string(draw());
        case Kind::Serial: return std::to_string(++serial_);
        case Kind::Character: append_utf8(text, static_cast<char32_t>(draw())); break;
        case Kind::Byte: text += static_cast<char>(draw()); break;
        case Kind::Letters:
            // Starting at two letters leaves the single ones to the grammar.
            text = {static_cast<char>('a' + serial_ / 26 % 26), static_cast<char>('a' + serial_ % 26)};
            ++serial_;
            break;
        case Kind::Rule:
            for (std::size_t count = draw(); count > 0; --count) {
                if (piece.as_lines)
                    append_line(text, expand(piece.rule));
                else
                    text += expand(piece.rule);
            }
            break;
        case Kind::Begin: scopes_.push_back(additions_.size()); break;
        case Kind::End:
            assert(!scopes_.empty());
            for (; additions_.size() > scopes_.back(); additions_.pop_back())
                states_[additions_.back()].added.pop_back();
            scopes_.pop_back();
            break;
        case Kind::Add:
            states_[piece.rule].added.push_back(recall(piece.recalled));
            additions_.push_back(piece.rule);
            break;
        case Kind::Need:
            if (!std::exchange(states_[piece.rule].is_in_prelude, true)) add_line_to(result_.source, piece.rule);
            break;
        case Kind::Input: add_line_to(result_.input, piece.rule); break;
        }
        return text;
    }

    void add_line_to(std::string& text, std::size_t rule) {
        const std::string line = expand(rule); // What it needs itself goes in first.
        text.append(line).push_back('\n');
    }

    const Grammar& grammar_;
    Random& random_;
    FeatureSet enabled_;
    std::vector<RuleState> states_;
    std::size_t expansions_left_;
    std::vector<std::pair<char, std::string>> names_;
    std::vector<std::size_t> additions_; // The rule of each <add> that is in force.
    std::vector<std::size_t> scopes_;    // How many there were at each open <begin>.
    std::size_t serial_ = 0;
    Derivation result_;
};

Derivation Grammar::derive(Random& random, FeatureSet enabled) const {
    return Deriver(*this, random, enabled).derive();
}

} // namespace esokit
