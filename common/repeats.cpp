#include "common/repeats.hpp"

#include "common/host/polling.hpp"
#include "common/text.hpp"

#include <algorithm>
#include <utility>

namespace esokit {
namespace {

using Sequence = StraightLineGrammar::Sequence;

// Sorts the suffixes one symbol at a time, and follows only the prefixes that occur twice.
class RepeatFinder {
public:
    RepeatFinder(const StraightLineGrammar& grammar, const RuleCosts& costs)
        : grammar_(grammar), costs_(costs), all_(grammar.start) {
        all_.push_back(boundary);
        for (const Sequence& rule : grammar.rules) {
            all_.insert(all_.end(), rule.begin(), rule.end());
            all_.push_back(boundary);
        }
    }

    Sequence best() && {
        std::vector<std::size_t> starts(all_.size());
        for (std::size_t index = 0; index < starts.size(); ++index) starts[index] = index;
        extend(starts, 0, 0);
        return std::move(best_);
    }

private:
    static constexpr StraightLineGrammar::Symbol boundary = UINT32_MAX;
    static constexpr std::size_t max_length = 100;

    // The starts are in order, and share a prefix of this length and cost.
    void extend(std::span<std::size_t> starts, std::size_t length, std::size_t cost) {
        poll_now_and_then(++prefixes_);
        if (length > 0) consider(starts, length, cost);
        if (length == max_length) return;
        const auto next = [&](std::size_t start) { return all_[start + length]; };
        if (!std::ranges::is_sorted(starts, {}, next)) std::ranges::stable_sort(starts, {}, next);
        for (std::size_t first = 0, end = 0; first < starts.size(); first = end) {
            const auto symbol = next(starts[first]);
            while (end < starts.size() && next(starts[end]) == symbol) ++end;
            if (end - first > 1 && symbol != boundary)
                extend(starts.subspan(first, end - first), length + 1,
                       cost + (symbol < grammar_.terminals ? costs_.terminal(symbol) : costs_.use));
        }
    }

    void consider(std::span<const std::size_t> starts, std::size_t length, std::size_t cost) {
        std::size_t before = 0, after = costs_.definition + cost + length * costs_.indent, free_from = 0;
        for (const std::size_t start : starts) {
            if (start < free_from) continue;
            free_from = start + length;
            const std::size_t indent = start > grammar_.start.size() ? costs_.indent : 0;
            before += cost + length * indent;
            after += costs_.use + indent;
        }
        if (before <= after + best_saving_) return;
        best_saving_ = before - after;
        best_.assign(&all_[starts[0]], &all_[starts[0] + length]);
    }

    const StraightLineGrammar& grammar_;
    const RuleCosts& costs_;
    Sequence all_; // The start and the rules, each with a boundary after it.
    Sequence best_;
    std::size_t best_saving_ = 0;
    std::size_t prefixes_ = 0;
};

void replace_repeat(Sequence& sequence, const Sequence& repeat, StraightLineGrammar::Symbol rule) {
    Sequence result;
    for (std::span rest(sequence); !rest.empty();) {
        const bool matches = std::ranges::equal(rest.first(std::min(rest.size(), repeat.size())), repeat);
        result.push_back(matches ? rule : rest.front());
        rest = rest.subspan(matches ? repeat.size() : 1);
    }
    sequence = std::move(result);
}

} // namespace

bool extract_repeat(StraightLineGrammar& grammar, const RuleCosts& costs) {
    Sequence repeat = RepeatFinder(grammar, costs).best();
    if (repeat.empty()) return false;
    const auto rule = static_cast<StraightLineGrammar::Symbol>(grammar.terminals + grammar.rules.size());
    replace_repeat(grammar.start, repeat, rule);
    for (Sequence& body : grammar.rules) replace_repeat(body, repeat, rule);
    grammar.rules.push_back(std::move(repeat));
    return true;
}

void sort_rules(StraightLineGrammar& grammar) {
    std::vector<Sequence> unsorted = std::exchange(grammar.rules, {});
    Sequence new_symbols(unsorted.size()); // 0 until the rule is placed.
    const auto renumber = [&](const auto& self, Sequence& sequence) -> void {
        for (StraightLineGrammar::Symbol& symbol : sequence) {
            if (symbol < grammar.terminals) continue;
            const std::size_t rule = symbol - grammar.terminals;
            if (new_symbols[rule] == 0) {
                self(self, unsorted[rule]);
                new_symbols[rule] = static_cast<StraightLineGrammar::Symbol>(grammar.terminals + grammar.rules.size());
                grammar.rules.push_back(std::move(unsorted[rule]));
            }
            symbol = new_symbols[rule];
        }
    };
    renumber(renumber, grammar.start);
}

std::vector<StraightLineGrammar> grammars_of_text(std::string_view text, std::size_t use, std::size_t definition) {
    constexpr std::size_t max_rules = 50;
    const auto size_in_utf8 = [](StraightLineGrammar::Symbol character) {
        char bytes[4];
        return encode_utf8(character, bytes);
    };
    StraightLineGrammar grammar{max_code_point + 1};
    for (; !text.empty(); text.remove_prefix(decode_utf8(text).size)) grammar.start.push_back(decode_utf8(text).code);
    std::vector grammars{grammar};
    while (grammar.rules.size() < max_rules && extract_repeat(grammar, {size_in_utf8, use, definition}))
        sort_rules(grammars.emplace_back(grammar));
    return grammars;
}

std::vector<Phrase> phrases_of(const Sequence& sequence) {
    std::vector<Phrase> phrases;
    for (const StraightLineGrammar::Symbol symbol : sequence) {
        if (symbol > max_code_point) {
            phrases.push_back({"", symbol - max_code_point - 1});
            continue;
        }
        if (phrases.empty() || phrases.back().rule) phrases.emplace_back();
        append_utf8(phrases.back().text, symbol);
    }
    return phrases;
}

} // namespace esokit
