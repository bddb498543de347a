// A short program that writes a text.
//
// The pipe only counts up, so it pays to have values near the characters that it can start from. The length of a stack
// is one: `:` loads it, and `~:` that of the scope around. So the program opens a few scopes, fills their stacks in one
// loop, and then reaches each character from the pipe or from one of these registers. A local search chooses the
// lengths, and a beam search decides where a push or a pop should move a register for the characters to come.

#include "common/error.hpp"
#include "common/generator/random.hpp"
#include "common/host/polling.hpp"
#include "common/text.hpp"
#include "pipe/syntax/printer.hpp"

#include <algorithm>
#include <array>
#include <map>
#include <span>

namespace esokit::pipe {
namespace text_search {
namespace {

using Value = std::uint32_t;

std::string repeated(std::string_view code, std::size_t times) {
    std::string result;
    for (; times > 0; --times) result += code;
    return result;
}

std::string in_scope(std::size_t levels_out, char command) {
    return std::string(levels_out, '~') + command;
}

// Beyond this, setting the pipe afresh is shorter than adding to it.
constexpr Value max_addition = 2000;

// The shortest known code for large numbers, which multiplies in scopes of its own.
class Arithmetic {
public:
    explicit Arithmetic(bool may_loop) : may_loop_(may_loop) {}

    // Adds to the pipe, by way of the current stack.
    const std::string& add(Value amount) {
        const auto [entry, is_new] = additions_.try_emplace(amount);
        if (!is_new) return entry->second;
        entry->second = repeated("+", amount);
        for (Value rounds = 2; may_loop_ && rounds * rounds <= amount; ++rounds)
            keep_shorter(entry->second, "#(" + repeated("#", rounds) + "[~^" + repeated("+", amount / rounds) +
                                            "~#^:?])^" + repeated("+", amount % rounds));
        return entry->second;
    }

    // Sets the pipe, whatever it holds.
    const std::string& set(Value value) {
        const auto [entry, is_new] = settings_.try_emplace(value);
        if (!is_new) return entry->second;
        entry->second = with_stack_of(value, ":");
        if (value <= max_addition) keep_shorter(entry->second, '-' + add(value));
        return entry->second;
    }

    // Runs code some times over, with 0 in the pipe and an empty stack each time.
    std::string repeat(const std::string& code, Value times) { return with_stack_of(times, "[-(" + code + ")^:?]"); }

    // Writes the pipe some times over, and leaves it as it is.
    std::string write(Value times) {
        constexpr Value too_few_to_loop = 20;
        std::string code = repeated(">", times);
        if (times <= too_few_to_loop || !may_loop_) return code;
        const std::size_t scopes = scopes_opened_by(fill(times));
        const std::string loop = '[' + in_scope(scopes, '^') + in_scope(scopes, '#') + ">^:?]";
        keep_shorter(code, '#' + with_stack_of(times, loop) + '^');
        return code;
    }

private:
    static std::size_t scopes_opened_by(const std::string& code) {
        return static_cast<std::size_t>(std::ranges::count(code, '('));
    }
    std::string with_stack_of(Value length, const std::string& code) {
        const std::string& filling = fill(length);
        return filling + code + repeated(")", scopes_opened_by(filling));
    }

    static void keep_shorter(std::string& best, std::string other) {
        if (best.empty() || other.size() < best.size()) best = std::move(other);
    }

    // Opens scopes until the innermost stack has this length. Each drains the one before, and pushes a multiple.
    const std::string& fill(Value length) {
        constexpr Value least_factor = 4, max_factor = 24;
        const auto [entry, is_new] = fillings_.try_emplace(length);
        if (!is_new) return entry->second;
        if (length <= max_addition) entry->second = '(' + repeated("#", length);
        for (Value factor = least_factor; may_loop_ && factor <= max_factor && factor * 2 <= length; ++factor)
            keep_shorter(entry->second, fill(length / factor) + "([" + repeated("#", factor) + "~^~:?]" +
                                            repeated("#", length % factor));
        return entry->second;
    }

    bool may_loop_;
    std::map<Value, std::string> additions_, settings_, fillings_;
};

constexpr std::size_t max_registers = 8;
using Lengths = std::array<Value, max_registers>; // The innermost first.

// The loop that fills the registers. Its counter is the global stack.
struct Setup {
    Value rounds = 1;
    std::vector<Value> pushes = {}; // In each round, by register.

    Lengths lengths() const {
        Lengths lengths{};
        for (std::size_t index = 0; index < pushes.size(); ++index) lengths[index] = rounds * pushes[index];
        return lengths;
    }
    // It leaves 0 in the pipe.
    std::string code() const {
        if (pushes.empty()) return "";
        std::string code = '+' + repeated("#", rounds - 1) + repeated("(", pushes.size()) + '[';
        for (std::size_t index = 0; index < pushes.size(); ++index)
            code += repeated(in_scope(index, '#'), pushes[index]);
        return code + in_scope(pushes.size(), '^') + "?]";
    }
};

class Search {
public:
    // Multiplying is short to write, but takes more steps than counting.
    Search(std::span<const Value> text, bool may_loop) : may_loop_(may_loop), arithmetic_(may_loop) {
        for (const Value character : text) {
            if (text_.empty() || text_.back() != character) {
                text_.push_back(character);
                counts_.push_back(0);
            }
            ++counts_.back();
        }
    }

    // Threshold accepting, from a few starts. Each gives a program.
    std::vector<TextProgram> run() {
        constexpr std::size_t starts = 12, work_for_each = 400'000, max_changes = 3000, first_threshold = 6;
        const std::size_t changes = std::min(max_changes, work_for_each / text_.size());
        std::vector<TextProgram> programs{{write({})}};
        for (std::size_t start = 0; start < starts; ++start) {
            Setup current{may_loop_ ? root_of(random_character()) + 1 : 1}, best;
            std::size_t size = estimate(current), least = size;
            for (std::size_t left = changes; left > 0; --left) {
                poll_now_and_then(left);
                const Setup changed = mutated(current);
                const std::size_t changed_size = estimate(changed);
                if (changed_size > size + first_threshold * left / changes) continue;
                current = changed;
                size = changed_size;
                if (size < least) best = current;
                least = std::min(least, size);
            }
            programs.push_back({write(best)});
        }
        return programs;
    }

private:
    // A way to write the text so far: the way before it, and the code for one more character.
    struct Way {
        Lengths lengths;
        std::size_t size;
        std::size_t before = 0;
        std::string code = {};
    };

    static Value root_of(Value value) {
        Value root = 0;
        while ((root + 1) * (root + 1) <= value) ++root;
        return root;
    }
    Value pick(std::size_t count) { return static_cast<Value>(random_.below(count)); }
    Value random_character() { return text_[pick(text_.size())]; }

    Setup mutated(Setup setup) {
        std::vector<Value>& pushes = setup.pushes;
        const Value move = pick(6);
        if (pushes.empty() || (move == 0 && pushes.size() < max_registers)) {
            const Value place = pick(pushes.size() + 1);
            pushes.insert(pushes.begin() + place, random_character() / setup.rounds);
            return setup;
        }
        const Value index = pick(pushes.size());
        if (move == 1) {
            pushes.erase(pushes.begin() + index);
        } else if (move == 2) {
            std::swap(pushes[index], pushes[pick(pushes.size())]);
        } else if (move == 3 && may_loop_) {
            const Value rounds = 1 + pick(2 * std::size_t{setup.rounds} + 2);
            for (Value& count : pushes) count = (count * setup.rounds + pick(rounds)) / rounds;
            setup.rounds = rounds;
        } else {
            pushes[index] = random_character() / setup.rounds;
        }
        return setup;
    }

    // The size if no register ever moves.
    std::size_t estimate(const Setup& setup) {
        const Lengths lengths = setup.lengths();
        std::size_t size = setup.code().size() + setup.pushes.size();
        Value pipe = 0;
        for (const Value character : text_) {
            std::size_t least = arithmetic_.set(character).size();
            if (pipe <= character) least = std::min(least, size_of_adding(character - pipe));
            for (std::size_t index = 0; index < setup.pushes.size(); ++index)
                if (lengths[index] <= character)
                    least = std::min(least, index + 1 + size_of_adding(character - lengths[index]));
            size += least;
            pipe = character;
        }
        return size;
    }

    std::size_t size_of_adding(Value amount) {
        constexpr Value too_small_to_multiply = 20;
        return amount <= too_small_to_multiply || amount > max_addition ? amount : arithmetic_.add(amount).size();
    }

    void add_ways(const Way& way, std::size_t before, Value pipe, Value character, std::size_t registers,
                  std::vector<Way>& ways) {
        constexpr Value max_move = 40;
        std::string shortest = arithmetic_.set(character);
        const auto try_from = [&](const std::string& load, Value value) {
            if (value <= character && load.size() + size_of_adding(character - value) < shortest.size())
                shortest = load + arithmetic_.add(character - value);
        };
        try_from("", pipe);
        for (std::size_t index = 0; index < registers; ++index) {
            const Value length = way.lengths[index];
            const Value distance = std::max(length, character) - std::min(length, character);
            try_from(in_scope(index, ':'), length);
            if (distance == 0 || distance > max_move) continue;
            std::string code =
                repeated(in_scope(index, length < character ? '#' : '^'), distance) + in_scope(index, ':');
            ways.push_back({way.lengths, way.size + code.size(), before, std::move(code)});
            ways.back().lengths[index] = character;
        }
        ways.push_back({way.lengths, way.size + shortest.size(), before, std::move(shortest)});
    }

    std::string write(const Setup& setup) {
        const std::size_t beam_width = std::clamp<std::size_t>(12'000 / text_.size(), 2, 40);
        std::vector<std::vector<Way>> beams{{{setup.lengths(), 0}}};
        Value pipe = 0;
        for (const Value character : text_) {
            poll_now_and_then(beams.size());
            std::vector<Way> ways, kept;
            for (std::size_t index = 0; index < beams.back().size(); ++index)
                add_ways(beams.back()[index], index, pipe, character, setup.pushes.size(), ways);
            std::ranges::stable_sort(ways, {}, &Way::size);
            for (Way& way : ways)
                if (kept.size() < beam_width && std::ranges::find(kept, way.lengths, &Way::lengths) == kept.end())
                    kept.push_back(std::move(way));
            beams.push_back(std::move(kept));
            pipe = character;
        }
        std::vector<const Way*> path;
        for (std::size_t index = 0, count = text_.size(); count > 0; --count, index = path.back()->before)
            path.push_back(&beams[count][index]);
        std::string code = setup.code();
        for (const Value count : counts_) {
            code += path.back()->code + arithmetic_.write(count);
            path.pop_back();
        }
        return code + repeated(")", setup.pushes.size());
    }

    std::vector<Value> text_, counts_; // By run of one character.
    bool may_loop_;
    Arithmetic arithmetic_;
    Random random_{1};
};

// The length of the shortest start of the text that the rest only repeats, by Knuth, Morris and Pratt's borders.
std::size_t period_of(std::span<const Value> text) {
    std::vector<std::size_t> borders(text.size());
    for (std::size_t index = 1, border = 0; index < text.size(); ++index) {
        while (border > 0 && text[index] != text[border]) border = borders[border - 1];
        if (text[index] == text[border]) ++border;
        borders[index] = border;
    }
    return text.size() - borders.back();
}

std::string shortest_for(std::span<const Value> text) {
    const auto size_of = [](const TextProgram& program) { return program.source.size(); };
    return std::ranges::min(Search(text, true).run(), {}, size_of).source;
}

// A text that mostly repeats itself is a loop, and then what is left, such as a final newline.
void add_periodic(std::span<const Value> text, std::vector<TextProgram>& programs) {
    const std::size_t period = period_of(text.first((text.size() + 1) / 2 + text.size() / 4));
    std::size_t end = period;
    while (end < text.size() && text[end] == text[end - period]) ++end;
    const auto times = static_cast<Value>(end / period);
    if (times < 2) return;
    const std::span<const Value> rest = text.subspan(times * period);
    programs.push_back(
        {Arithmetic(true).repeat(shortest_for(text.first(period)), times) + (rest.empty() ? "" : shortest_for(rest))});
}

std::vector<TextProgram> find_programs(std::string_view text, bool counts_steps) {
    std::vector<Value> characters;
    for (; !text.empty(); text.remove_prefix(decode_utf8(text).size)) {
        characters.push_back(decode_utf8(text).code);
        if (characters.back() == 0)
            throw usage_error(formatted("Pipe cannot write NUL, character {} of the text: `>` writes nothing for 0",
                                        characters.size()));
    }
    if (characters.empty()) return {{""}};
    std::vector<TextProgram> programs = Search(characters, true).run();
    add_periodic(characters, programs);
    // Counting to large characters would take megabytes.
    constexpr Value max_counted = 0xFF;
    if (counts_steps && std::ranges::max(characters) <= max_counted)
        std::ranges::move(Search(characters, false).run(), std::back_inserter(programs));
    return programs;
}

} // namespace
} // namespace text_search

std::vector<TextProgram> search_for_text(std::string_view text, bool counts_steps) {
    return text_search::find_programs(text, counts_steps);
}

} // namespace esokit::pipe
