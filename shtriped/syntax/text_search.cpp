// A short program that writes a text.
//
// A text is one number, so the program builds that number in a variable and prints it. It has `i x`, and one loop that
// multiplies x by a base. Any function made of those maps x to x * base^k + c, and a call costs two bytes. Given the
// functions, the cheapest calls that reach the number are a shortest path over its digits. The functions themselves are
// found by threshold accepting, a form of annealing that needs no floating point.
//
// Such a program takes about as many steps as the number is large. To take fewer, it builds a few characters at a time,
// or just counts up and down from each character to the next.

#include "common/error.hpp"
#include "common/generator/random.hpp"
#include "common/host/polling.hpp"
#include "common/repeats.hpp"
#include "common/text.hpp"
#include "shtriped/syntax/characters.hpp"
#include "shtriped/syntax/printer.hpp"

#include <algorithm>
#include <utility>

namespace esokit::shtriped {
namespace text_search {
namespace {

using Symbol = StraightLineGrammar::Symbol;
using Calls = StraightLineGrammar::Sequence;
using Digits = std::vector<std::uint32_t>; // The lowest first.

// The variable is `a`, and the loop `b` adds a multiple of its argument to it. The loop gives 0, which clears `a`.
// `~` is a function that only increments, which pays where the loop and the other functions do that often.
enum Primitive : Symbol { Increment, Multiply, Decrement, Print, Clear, CallIncrement, PrimitiveCount };
constexpr std::string_view primitive_lines[] = {"i a\n", "b a\n", "d a\n", "s a\n", "b a a\n", "~\n"};
constexpr std::size_t names_in_use = 2;
constexpr std::size_t max_functions = 80; // Each has a name of one character.
constexpr RuleCosts costs{[](Symbol symbol) { return primitive_lines[symbol].size(); }, 2, 2, 1};
constexpr std::uint64_t countless = UINT64_MAX;

constexpr std::size_t cost_of(Symbol symbol) {
    return symbol < PrimitiveCount ? costs.terminal(symbol) : costs.use;
}

// It takes x to x * base + offset. The offset is free, since it only moves some `i a` above the test. But the loop then
// no longer gives 0.
struct Loop {
    std::uint32_t base = 0; // 0 for a program without the loop.
    std::uint32_t offset = 0;
    Primitive increment = Increment; // Or CallIncrement.
};

TextProgram write_program(const StraightLineGrammar& grammar, Loop loop) {
    const std::uint32_t base = loop.base;
    std::string source = "e a\n";
    const auto add_line = [&](Symbol symbol) {
        if (symbol < PrimitiveCount)
            source += primitive_lines[symbol];
        else
            source += nth_identifier(names_in_use + symbol - PrimitiveCount) + '\n';
    };
    const bool calls_increment = loop.increment == CallIncrement;
    if (calls_increment) source += "~\n i a\n";
    if (base != 0) {
        source += "b c\n";
        for (std::uint32_t line = 0; line < base; ++line)
            source.append(" ").append(line == loop.offset ? "d c\n" : primitive_lines[loop.increment]);
        source += " b c\n";
    }
    for (Symbol rule = 0; rule < grammar.rules.size(); ++rule) {
        add_line(PrimitiveCount + rule);
        for (const Symbol symbol : grammar.rules[rule]) {
            source += ' ';
            add_line(symbol);
        }
    }
    for (const Symbol symbol : grammar.start) add_line(symbol);
    source.pop_back();

    std::uint64_t steps = 1 + (base != 0 ? 1 : 0) + (calls_increment ? 1 : 0) + grammar.rules.size(), value = 0;
    const std::uint64_t increment_steps = calls_increment ? 2 : 1;
    const auto run = [&](const auto& self, const Calls& calls) -> void {
        for (const Symbol symbol : calls) {
            if (std::max(steps, value) > countless / 32) steps = countless;
            if (steps == countless) return;
            ++steps;
            if (symbol >= PrimitiveCount) self(self, grammar.rules[symbol - PrimitiveCount]);
            if (symbol == CallIncrement) ++steps;
            if (symbol == Increment || symbol == CallIncrement) ++value;
            if (symbol == Decrement) --value;
            if (symbol != Multiply && symbol != Clear) continue;
            steps += ((base - 1) * increment_steps + 2) * value + loop.offset * increment_steps + 1;
            value = symbol == Multiply ? value * base + loop.offset : 0;
        }
    };
    run(run, grammar.start);
    return {std::move(source), steps};
}

// Adds the program as it is, and again with each repeat that becomes a function. Calls are steps too.
void add_programs(StraightLineGrammar grammar, Loop loop, std::vector<TextProgram>& programs) {
    sort_rules(grammar);
    programs.push_back(write_program(grammar, loop));
    while (grammar.rules.size() < max_functions && extract_repeat(grammar, costs))
        programs.push_back(write_program(grammar, loop));
}

StraightLineGrammar count_between_characters(std::string_view text) {
    StraightLineGrammar grammar{PrimitiveCount};
    int value = 0;
    for (const char character : text) {
        for (; value < digit_of(character); ++value) grammar.start.push_back(Increment);
        for (; value > digit_of(character); --value) grammar.start.push_back(Decrement);
        grammar.start.push_back(Print);
    }
    return grammar;
}

Digits digits_of(std::string_view text, std::uint32_t base) {
    Digits digits;
    for (const char character : text) {
        auto carry = static_cast<std::uint32_t>(digit_of(character));
        for (std::size_t place = 0; place < digits.size() || carry != 0; ++place) {
            if (place == digits.size()) digits.push_back(0);
            carry += digits[place] * string_base;
            digits[place] = carry % base;
            carry /= base;
        }
    }
    return digits;
}

// The search for one loop and one way to cut the text up.
class Search {
public:
    Search(std::string_view text, std::size_t piece_size, Loop loop) : loop_(loop), carries_(loop.base + 2) {
        for (std::size_t begin = 0; begin < text.size(); begin += piece_size)
            numbers_.push_back(digits_of(text.substr(begin, piece_size), loop.base));
        // It starts with a function for each digit, and with the repeats among those.
        best_.rules.push_back({Multiply});
        for (Symbol digit = 1; digit < loop.base; ++digit)
            best_.rules.push_back({PrimitiveCount + digit - 1, loop.increment});
        choose_calls(best_);
        while (best_.rules.size() < max_functions && extract_repeat(best_, costs)) {
        }
        sort_rules(best_);
        drop_functions_that_print();
        best_size_ = choose_calls(best_);
    }

    // Each run starts from the best so far, and accepts less and less of a step back.
    void improve(std::uint64_t work, Random& random) {
        constexpr std::uint64_t first_threshold = 9;
        StraightLineGrammar current = best_;
        std::size_t size = best_size_;
        for (work_ = 0; work_ < work;) {
            if (Meter* meter = Meter::current()) meter->poll();
            StraightLineGrammar changed = current;
            mutate(changed, random);
            const std::uint64_t threshold =
                random.below(static_cast<std::size_t>(first_threshold * (work - work_) / work) + 1);
            const std::size_t changed_size = choose_calls(changed);
            if (changed_size > size + (numbers_[0].size() > long_number ? threshold / 3 : threshold)) continue;
            current = std::move(changed);
            size = changed_size;
            if (size >= best_size_) continue;
            best_ = current;
            best_size_ = size;
        }
    }

    void add_results(std::vector<TextProgram>& programs) const { add_programs(best_, loop_, programs); }

private:
    // A number of more digits gets few tries, so it cannot afford to wander far.
    static constexpr std::size_t long_number = 200;
    static constexpr std::uint32_t max_factor = 1 << 26; // So that no sum below overflows.

    // A symbol that takes x to x * factor + addend, where the factor is the base to the power of `shift`.
    struct AffineMap {
        std::uint32_t factor, addend, shift;
    };
    // The last call of a way to a state, and the state that it starts from.
    struct Arrival {
        std::uint32_t cost = UINT32_MAX;
        Symbol symbol = 0;
        std::size_t from = 0;
    };

    // The shortest path cannot use them, and `add_programs` finds them again.
    void drop_functions_that_print() {
        for (std::size_t rule = best_.rules.size(); rule-- > 0;) {
            const auto prints = [&](const auto& self, Symbol symbol) -> bool {
                if (symbol < PrimitiveCount) return symbol == Print || symbol == Clear;
                return std::ranges::any_of(best_.rules[symbol - PrimitiveCount],
                                           [&](Symbol inner) { return self(self, inner); });
            };
            if (prints(prints, static_cast<Symbol>(PrimitiveCount + rule))) inline_function(best_, rule);
        }
    }

    // It leaves the start to be chosen again.
    static void inline_function(StraightLineGrammar& grammar, std::size_t rule) {
        const Calls body = grammar.rules[rule];
        grammar.rules.erase(grammar.rules.begin() + static_cast<std::ptrdiff_t>(rule));
        for (Calls& caller : grammar.rules)
            for (const Symbol symbol : std::exchange(caller, {})) {
                if (symbol == PrimitiveCount + rule)
                    caller.insert(caller.end(), body.begin(), body.end());
                else
                    caller.push_back(symbol > PrimitiveCount + rule ? symbol - 1 : symbol);
            }
    }

    // Makes a function of two neighbouring calls, inlines one, or drops, adds or changes a line. A function calls only
    // those before it.
    void mutate(StraightLineGrammar& grammar, Random& random) const {
        const auto pick = [&](std::size_t count) { return random.below(count); };
        const auto pick_symbol = [&](std::size_t functions) {
            const auto index = static_cast<Symbol>(pick(functions + 2));
            return index < functions ? PrimitiveCount + index : Symbol{index == functions ? Multiply : loop_.increment};
        };
        const std::size_t move = pick(8), count = grammar.rules.size();
        if (count == 0 || (move < 2 && count < max_functions)) {
            const std::size_t first = pick(grammar.start.size() - 1);
            Calls pair{grammar.start[first], grammar.start[first + 1]};
            for (Symbol& symbol : pair)
                if (symbol == Print || symbol == Clear) symbol = pick_symbol(count);
            grammar.rules.push_back(std::move(pair));
            return;
        }
        const std::size_t rule = pick(count);
        Calls& body = grammar.rules[rule];
        if (move < 4) return inline_function(grammar, rule);
        const auto place = body.begin() + static_cast<std::ptrdiff_t>(pick(body.size()));
        if (move == 4 && body.size() > 1) {
            body.erase(place);
            return;
        }
        const Symbol symbol = pick_symbol(rule);
        if (move == 5)
            body.insert(place + static_cast<std::ptrdiff_t>(pick(2)), symbol);
        else
            *place = symbol;
    }

    // Sets the start to the cheapest calls, and gives the size of those and of the functions.
    std::size_t choose_calls(StraightLineGrammar& grammar) {
        constexpr AffineMap unusable{max_factor, 0, 0};
        maps_.assign(PrimitiveCount, unusable);
        maps_[loop_.increment] = {1, 1, 0};
        maps_[Multiply] = {loop_.base, loop_.offset, 1};
        std::size_t size = 0;
        for (const Calls& body : grammar.rules) {
            std::uint64_t factor = 1, addend = 0;
            std::uint32_t shift = 0;
            size += costs.definition;
            for (const Symbol symbol : body) {
                size += cost_of(symbol) + costs.indent;
                factor = std::min<std::uint64_t>(factor * maps_[symbol].factor, max_factor);
                addend = std::min<std::uint64_t>(addend * maps_[symbol].factor + maps_[symbol].addend, max_factor);
                shift += maps_[symbol].shift;
            }
            const AffineMap map{static_cast<std::uint32_t>(factor), static_cast<std::uint32_t>(addend), shift};
            maps_.push_back(factor < max_factor && addend < max_factor ? map : unusable);
        }
        grammar.start.clear();
        for (const Digits& number : numbers_) {
            if (!grammar.start.empty()) grammar.start.push_back(Clear);
            size += add_cheapest_calls(number, grammar.start);
            grammar.start.push_back(Print);
        }
        return size;
    }

    // It works back from the number to 0. A state is the number without its lowest digits, less a small carry.
    std::size_t add_cheapest_calls(const Digits& number, Calls& calls) {
        arrivals_.assign((number.size() + 1) * carries_, {});
        arrivals_[0].cost = 0;
        constexpr std::size_t overhead = 40;
        work_ += arrivals_.size() + overhead;
        std::size_t goal = 0;
        for (std::size_t place = 0; place <= number.size(); ++place) {
            // The values of the next few digits, by their count.
            low_.assign(1, 0);
            for (std::uint32_t unit = 1; unit < max_factor && place + low_.size() <= number.size(); unit *= loop_.base)
                low_.push_back(low_.back() + unit * number[place + low_.size() - 1]);
            work_ += low_.size();
            const bool is_near_top = place + low_.size() > number.size();
            for (std::uint32_t carry = 0; carry < carries_; ++carry) {
                const std::size_t state = place * carries_ + carry;
                if (arrivals_[state].cost == UINT32_MAX) continue;
                if (is_near_top && low_.back() <= carry) {
                    if (low_.back() == carry && (goal == 0 || arrivals_[state].cost < arrivals_[goal].cost))
                        goal = state;
                    break;
                }
                undo_each_call(state, place, carry);
            }
        }
        assert(goal != 0);
        for (std::size_t state = goal; state != 0; state = arrivals_[state].from)
            calls.push_back(arrivals_[state].symbol);
        return arrivals_[goal].cost;
    }

    void undo_each_call(std::size_t state, std::size_t place, std::uint32_t carry) {
        work_ += maps_.size();
        for (Symbol symbol = 0; symbol < maps_.size(); ++symbol) {
            const AffineMap map = maps_[symbol];
            if (map.factor == max_factor) continue;
            // Near the top, the missing digits are zeros.
            const std::size_t shift = std::min<std::size_t>(map.shift, low_.size() - 1);
            if (carry + map.addend < low_[shift]) continue;
            const std::uint32_t excess = carry + map.addend - low_[shift];
            if (excess != 0 && (excess < map.factor || excess % map.factor != 0)) continue;
            if (excess / map.factor >= carries_) continue;
            Arrival& next = arrivals_[(place + shift) * carries_ + excess / map.factor];
            const auto cost = static_cast<std::uint32_t>(arrivals_[state].cost + cost_of(symbol));
            if (cost < next.cost) next = {cost, symbol, state};
        }
    }

    Loop loop_;
    std::uint32_t carries_;
    std::vector<Digits> numbers_;
    StraightLineGrammar best_{PrimitiveCount};
    std::size_t best_size_ = 0;
    std::uint64_t work_ = 0;

    // Kept only to spare allocations.
    std::vector<AffineMap> maps_; // By symbol.
    std::vector<Arrival> arrivals_;
    std::vector<std::uint32_t> low_;
};

// One character at a time suits short and repetitive texts. Otherwise the longest pieces that can be afforded are best.
std::vector<std::size_t> piece_sizes_to_try(std::string_view text, std::optional<std::uint64_t> max_steps) {
    constexpr std::size_t longest_piece = 1000; // Finding a number's digits takes quadratic time.
    if (!max_steps) return {1, longest_piece};
    std::size_t size = 1;
    for (std::uint64_t steps = *max_steps / string_base; steps >= string_base && size < text.size();
         steps /= string_base)
        ++size;
    std::vector<std::size_t> sizes{1};
    for (size = std::max<std::size_t>(size, 3) - 1; sizes.size() < 3; ++size) sizes.push_back(size);
    return sizes;
}

void refuse_unwritable(std::string_view text) {
    const auto bad = std::ranges::find(text, 0, digit_of);
    if (bad == text.end()) return;
    const std::string_view rest(bad, text.end());
    throw usage_error(formatted("Shtriped cannot write `{}`, character {} of the text: it has only printable ASCII, "
                                "and the controls from tab to carriage return",
                                visible(rest.substr(0, decode_utf8(rest).size)), bad - text.begin() + 1));
}

std::vector<TextProgram> find_programs(std::string_view text, std::optional<std::uint64_t> max_steps) {
    refuse_unwritable(text);
    if (text.empty()) return {{"", 0}};
    std::vector<TextProgram> programs;
    add_programs(count_between_characters(text), {}, programs);

    // Every search gets a short run, and the one that then does best gets many more.
    constexpr std::uint64_t run_work = 5'000'000;
    constexpr int further_runs = 15;
    std::vector<Loop> loops{{10, 0, CallIncrement}};
    for (std::uint32_t base = 2; base <= 5; ++base)
        for (std::uint32_t offset = 0; offset < base; ++offset)
            for (const Primitive increment : {Increment, CallIncrement}) loops.push_back({base, offset, increment});
    Random random(1);
    std::optional<Search> leader;
    std::size_t least = SIZE_MAX;
    for (const std::size_t piece_size : piece_sizes_to_try(text, max_steps))
        for (const Loop loop : loops) {
            if (loop.offset != 0 && piece_size < text.size()) continue;
            Search search(text, piece_size, loop);
            search.improve(run_work, random);
            const std::size_t first = programs.size();
            search.add_results(programs);
            for (const TextProgram& program : std::span(programs).subspan(first)) {
                if (*program.steps > max_steps.value_or(countless) || program.source.size() >= least) continue;
                least = program.source.size();
                leader = search;
            }
        }
    for (int run = 0; leader && run < further_runs; ++run) leader->improve(run_work, random);
    if (leader) leader->add_results(programs);
    return programs;
}

} // namespace
} // namespace text_search

std::vector<TextProgram> search_for_text(std::string_view text, std::optional<std::uint64_t> max_steps) {
    return text_search::find_programs(text, max_steps);
}

} // namespace esokit::shtriped
