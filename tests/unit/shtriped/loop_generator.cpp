#include "tests/unit/shtriped/loop_generator.hpp"

namespace esokit::testing {
namespace {

constexpr std::string_view generated_prelude = R"(id x
 h x
times f n
 d n
 f
 times f n
when c f
 d c
 f
pick c x y
 h y
 d c
 h x
not x
 e one
 i one
 d x
 d one
add x y
 up
  i x
 times up y
 h x
sub x y
 id x
 d y
 e zero
 d x
 sub x y
less x y
 d y
 e one
 i one
 d x
 less x y
mul x y
 e product
 more
  add product x product
 times more y
 h product
third x
 e q
 count
  d x
  d x
  d x
  i q
  count
 count
 h q
div x y
 e q
 i x
 i y
 count
  sub x y x
  d x
  i x
  i q
  count
 count
 h q
mod x y
 e q
 div x y q
 i y
 mul q y q
 sub x q
counter n
 next
  i n
e newline
i newline
i newline
)";

constexpr std::size_t deepest_indent = 5;

} // namespace

class LoopGenerator::Definition {
public:
    Definition(LoopGenerator& generator, std::initializer_list<std::string_view> words)
        : generator_(generator), integers_(generator.integers_), actions_(generator.actions_) {
        generator.line(words);
        ++generator.indent_;
    }
    ~Definition() {
        --generator_.indent_;
        generator_.integers_.swap(integers_);
        generator_.actions_.swap(actions_);
    }

private:
    LoopGenerator& generator_;
    std::vector<std::string> integers_;
    std::vector<std::string> actions_;
};

Sample LoopGenerator::generate() {
    Sample program;
    source_ = generated_prelude;
    const std::vector<std::string> globals{"a", "b", "c", "j", "k", "m"};
    for (const std::string& name : globals) {
        line({"e", name});
        line({"t", name});
        program.input += input_value() + '\n';
    }
    integers_ = globals;
    line({"e", "object"});
    line({"counter", "a", "object"});
    actions_ = {"object"};

    // Running it again meets the rules that were kept, with other values.
    loops_left_ = 1 + below(5);
    {
        const Definition main(*this, {"main"});
        while (loops_left_ > 0) loop();
    }
    for (std::size_t runs = 1 + below(3); runs > 0; --runs) {
        line({"main"});
        for (const std::string& name : globals) {
            line({"p", name});
            line({"s", "newline"});
            if (one_in(5)) continue;
            line({"t", name});
            program.input += input_value() + '\n';
        }
    }
    line({"object", "a"});
    line({"p", "a"});
    program.source = source_;
    return program;
}

std::string LoopGenerator::input_value() {
    if (one_in(150)) return std::to_string((std::uint64_t{1} << 62) - 50 + below(100)); // Where words overflow.
    constexpr std::size_t limits[] = {2, 4, 10, 30, 30, 100, 100, 400};
    return std::to_string(below(limits[below(std::size(limits))]));
}

std::string LoopGenerator::integer() {
    return one_in(4) ? integers_.back() : integers_[below(integers_.size())];
}

std::string LoopGenerator::action() {
    return indent_ < deepest_indent && !one_in(3) ? define_action() : actions_[below(actions_.size())];
}

void LoopGenerator::line(std::initializer_list<std::string_view> words) {
    source_.append(indent_, ' ');
    for (const std::string_view word : words) source_.append(word).push_back(' ');
    source_.back() = '\n';
}

void LoopGenerator::finish_call(std::string_view call) {
    line({call, one_in(3) ? integer() : ""});
}

void LoopGenerator::statements(std::size_t most) {
    for (std::size_t count = 1 + below(most); count > 0; --count) statement();
}

void LoopGenerator::statement() {
    const std::size_t kind = below(100);
    const bool may_nest = indent_ < deepest_indent;
    if (kind < 18 && may_nest && loops_left_ > 0) return loop();
    if (kind < 45) return line({"i", integer()});
    if (kind < 52) return line({"d", integer()});
    if (kind < 78) return arithmetic();
    if (kind < 87) return scope_change();
    if (kind < 99 && may_nest) return choice();
    if (one_in(8)) return line({"i", one_in(2) ? "missing" : "object"});
    line({one_in(3) ? "p" : "i", integer()});
}

void LoopGenerator::arithmetic() {
    const std::string x = integer(), y = integer(), result = one_in(2) ? x : integer();
    constexpr std::string_view binary[] = {"add", "add", "add", "sub", "sub", "less", "mul", "div", "mod"};
    constexpr std::string_view unary[] = {"id", "not", "third"};
    if (one_in(3))
        line({unary[below(std::size(unary))], x, result});
    else
        line({binary[below(std::size(binary))], x, y, result});
}

void LoopGenerator::scope_change() {
    const std::string x = integer(), y = integer(), name = fresh("v");
    switch (below(5)) {
    case 0: // A swap.
        line({"e", name});
        line({"id", x, name});
        line({"id", y, x});
        line({"id", name, y});
        return;
    case 1: { // Hides a variable for a while, from a closure too.
        {
            const Definition hide(*this, {name});
            {
                const Definition bump(*this, {"bump"});
                line({"i", x});
            }
            for (const std::string_view builtin : {"e", "h"}) {
                line({"bump"});
                line({builtin, x});
            }
            line({"bump"});
        }
        return finish_call(name);
    }
    case 2: return line({"counter", x, "object"});
    case 3: return line({"object", x});
    default:
        line({"e", name});
        line({"id", x, name});
        integers_.push_back(name);
    }
}

std::string LoopGenerator::define_action() {
    std::string name = fresh("f");
    {
        const Definition body(*this, {name});
        statements(3);
    }
    actions_.push_back(name);
    return name;
}

void LoopGenerator::choice() {
    const std::string x = integer(), name = fresh("v");
    switch (below(4)) {
    case 0: return line({"when", x, action()});
    case 1: return finish_call(action());
    case 2:
        line({"e", name});
        line({"pick", x, action(), action(), name});
        return finish_call(name);
    default: // A counter that is refilled when it runs out.
        const std::string refill = fresh("f");
        {
            const Definition body(*this, {refill});
            line({"id", integer(), x});
            line({"i", x});
            if (one_in(2)) statement();
        }
        line({"e", name});
        line({"not", x, name});
        line({"when", name, refill});
        line({"d", x});
    }
}

void LoopGenerator::loop() {
    --loops_left_;
    switch (below(8)) {
    case 0: return parameter_loop();
    case 1: return shared_counter_loop();
    case 2: return two_state_loop();
    case 3: return closure_passing_loop();
    case 4: return continuation_loop();
    default: return counted_loop();
    }
}

void LoopGenerator::counted_loop() {
    line({"times", define_action(), integer(), one_in(4) ? integer() : ""});
}

void LoopGenerator::parameter_loop() {
    const std::string name = fresh("loop"), first = fresh("n"), second = fresh("n");
    {
        const Definition body(*this, {name, first, second});
        integers_.push_back(second);
        if (one_in(2)) integers_.push_back(first);
        if (one_in(2)) statements(2);
        line({"d", first});
        if (!one_in(3)) statements(3);
        // With a return argument it is recursion, which the depth limit may stop.
        const bool swaps = one_in(3);
        line({name, swaps ? second : first, swaps ? first : second, one_in(20) ? integer() : ""});
    }
    const std::string call = name + " " + integer();
    finish_call(call + " " + integer());
}

void LoopGenerator::shared_counter_loop() {
    const std::string name = fresh("loop"), counter = integer();
    {
        const Definition body(*this, {name});
        for (std::size_t steps = 1 + below(2); steps > 0; --steps) {
            line({"d", counter});
            if (one_in(2)) statements(2);
        }
        line({name});
    }
    finish_call(name);
}

void LoopGenerator::two_state_loop() {
    const std::string states[] = {fresh("state"), fresh("state")}, fuel = fresh("n");
    for (const std::string& state : states) {
        const Definition body(*this, {state, fuel});
        line({"d", fuel});
        statements(2);
        line({"e", "next"});
        line({"pick", one_in(4) ? fuel : integer(), states[below(2)], states[below(2)], "next"});
        line({"next", fuel});
    }
    finish_call(states[0] + " " + integer());
}

void LoopGenerator::closure_passing_loop() {
    const std::string name = fresh("loop"), fuel = fresh("n"), first = fresh("f"), second = fresh("f");
    {
        const Definition body(*this, {name, first, second, fuel});
        line({"d", fuel});
        if (one_in(2)) integers_.push_back(fuel);
        finish_call(first);
        // A closure that calls the one before makes a growing chain.
        if (one_in(6)) actions_.push_back(first);
        line({name, one_in(2) ? second : action(), one_in(2) ? first : action(), fuel});
    }
    line({name, action(), action(), integer()});
}

void LoopGenerator::continuation_loop() {
    const std::string name = fresh("loop"), fuel = fresh("n"), again = fresh("f");
    {
        const Definition body(*this, {name, fuel});
        {
            const Definition continuation(*this, {again});
            line({"d", fuel});
            statements(2);
            line({name, fuel});
        }
        if (one_in(2)) statement();
        line({"pick", fuel, again, action(), again});
        line({again});
    }
    finish_call(name + " " + integer());
}

} // namespace esokit::testing
