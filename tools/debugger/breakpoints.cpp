#include "tools/debugger/breakpoints.hpp"

#include "common/error.hpp"
#include "common/integer.hpp"
#include "common/read_number.hpp"
#include "common/text.hpp"
#include "tools/words.hpp"

#include <algorithm>
#include <utility>

namespace esokit::inspect {
namespace {

// A number may be shown with more after it, as in 72 'H'.
std::partial_ordering compare_shown(std::string_view shown, std::string_view wanted) {
    const std::string_view first_word = shown.substr(0, shown.find(' '));
    if (const auto left = Integer::parse(first_word), right = Integer::parse(wanted); left && right)
        return *left <=> *right;
    if (const auto left = read_number<double>(first_word), right = read_number<double>(wanted); left && right)
        return *left <=> *right;
    return shown == wanted ? std::partial_ordering::equivalent : std::partial_ordering::unordered;
}

// A variable that is out of sight has not changed.
std::string test_watch(Breakpoint& watch, const Machine& machine) {
    std::optional<std::string> value = try_to_evaluate(machine, watch.watched);
    if (!value || value == watch.last_value) return {};
    const std::optional<std::string> old = std::exchange(watch.last_value, value);
    return formatted("{}: {} -> {}\n", watch.title(), old.value_or("(not defined)"), *value);
}

std::string test_place(Breakpoint& breakpoint, const Machine& machine, const Arrival& arrival) {
    breakpoint.place.settle(arrival, machine);
    if (!breakpoint.place.is_reached_by(arrival)) return {};
    if (breakpoint.condition && !breakpoint.condition->holds(machine)) return {};
    return breakpoint.title() + "\n";
}

} // namespace

bool examine(const Machine& machine, std::string_view expression, std::size_t frame, const Machine::Look& look) {
    std::optional<Binding> named = machine.variable(expression, frame, Detail::Full);
    if (!named && expression.starts_with('$')) named = machine.variable(expression.substr(1), frame, Detail::Full);
    bool has_value = false;
    const auto pass_on = [&](const Binding& binding) {
        has_value = true;
        look(binding);
    };
    named ? pass_on(*named) : machine.examine(expression, frame, pass_on);
    return has_value;
}

std::optional<std::string> try_to_evaluate(const Machine& machine, std::string_view expression) {
    try {
        std::optional<std::string> value;
        examine(machine, expression, 0, [&](const Binding& binding) { value = binding.value; });
        return value;
    } catch (const Error& error) {
        if (error.kind() == ErrorKind::Interrupted) throw;
        return std::nullopt;
    }
}

// The expression may hold operators of its own, so the last one outside quotes counts.
Condition::Condition(std::string_view text) {
    bool is_quoted = false;
    for (std::size_t at = 0; at < text.size(); ++at) {
        if (text[at] == '"') is_quoted = !is_quoted;
        if (is_quoted || at == 0) continue;
        for (const std::string_view candidate : {"==", "!=", "<=", ">=", "<", ">"}) {
            if (!text.substr(at).starts_with(candidate)) continue;
            expression_ = without_blanks(text.substr(0, at));
            operator_ = candidate;
            at += candidate.size() - 1;
            value_ = without_blanks(text.substr(at + 1));
            break;
        }
    }
    if (expression_.empty() || value_.empty())
        throw usage_error("a condition is an expression, one of == != < <= > >=, and a value, as in `n == 3`");
}

bool Condition::holds(const Machine& machine) const {
    const std::optional<std::string> shown = try_to_evaluate(machine, expression_);
    if (!shown) return false;
    const std::partial_ordering order = compare_shown(*shown, value_);
    if (operator_ == "!=") return !std::is_eq(order);
    return (operator_.ends_with('=') && std::is_eq(order)) || (operator_.starts_with('<') && std::is_lt(order)) ||
           (operator_.starts_with('>') && std::is_gt(order));
}

std::string Breakpoint::title() const {
    if (!watched.empty()) return formatted("Watchpoint {} on {}", number, visible(watched));
    return formatted("{} {} at {}{}", is_temporary ? "Temporary breakpoint" : "Breakpoint", number, place.text(),
                     condition ? " if " + visible(condition->text()) : "");
}

const Breakpoint& Breakpoints::add(Breakpoint breakpoint) {
    breakpoint.number = ++last_number_;
    return all_.emplace_back(std::move(breakpoint));
}

Breakpoint& Breakpoints::numbered(std::size_t number) {
    const auto found = std::ranges::find(all_, number, &Breakpoint::number);
    if (found == all_.end()) throw usage_error(formatted("there is no breakpoint {}", number));
    return *found;
}

void Breakpoints::remove(std::size_t number) {
    all_.erase(all_.begin() + (&numbered(number) - all_.data()));
}

std::string Breakpoints::test(const Machine& machine, const Arrival& arrival, Testing testing) {
    std::string reasons;
    for (Breakpoint& breakpoint : all_) {
        if (!breakpoint.is_enabled || (testing == Testing::PlacesOnly && !breakpoint.watched.empty())) continue;
        const std::string reason =
            breakpoint.watched.empty() ? test_place(breakpoint, machine, arrival) : test_watch(breakpoint, machine);
        if (!reason.empty() && testing != Testing::Trial) ++breakpoint.hits;
        reasons += reason;
    }
    if (!reasons.empty())
        std::erase_if(all_,
                      [](const Breakpoint& breakpoint) { return breakpoint.is_temporary && breakpoint.hits > 0; });
    return reasons;
}

void Breakpoints::refresh_watches(const Machine& machine) {
    for (Breakpoint& breakpoint : all_)
        if (!breakpoint.watched.empty()) breakpoint.last_value = try_to_evaluate(machine, breakpoint.watched);
}

} // namespace esokit::inspect
