// What an exploration does at a loop's head: it tries to make a rule of its own loop, and uses the rules of others.

#include "shtriped/vm/skipping/explorer.hpp"
#include "shtriped/vm/skipping/solver.hpp"

#include <bit>

namespace esokit::shtriped {
namespace {

// A rule that reaches fewer rounds may be a run within a longer period, so the exploration goes on.
constexpr std::int64_t convincing_rounds = 32;
constexpr std::size_t most_nested_explorers = 64;
constexpr std::size_t most_early_failures = 2;
// A round with more quantities gives a specialised rule. The limit is lower where rules are made of rules, as each
// level doubles them.
constexpr std::size_t most_general_quantities = 400, most_layered_quantities = 24;
constexpr std::size_t most_pinned_bits = 16;
// Beyond this degree a count is pinned whatever its size, which leaves room for the loops further out.
constexpr std::size_t most_symbolic_degree = Polynomial::max_degree - 2;

// Its count is one variable, which may well be the counter of the loop outside.
bool is_plain_countdown(const Bound& bound) {
    const Polynomial variable = bound.differences[0] - bound.differences[0].constant_term();
    return bound.differences.size() == 2 && bound.differences[1] == -1 && variable.size() <= 1 &&
           variable.degree() <= 1;
}

} // namespace

ShadowHead Explorer::current_head() {
    Frame& frame = frames_.back();
    return {std::span(stack_).subspan(frame.base, frame.function->parameter_count), frame.scope};
}

World::Sighting Explorer::look(Spot::Kind kind, Handle scope, std::uint32_t slot, bool to_overwrite) {
    const Shade shade = shadow_.at({kind, static_cast<ScopeId>(scope), slot}, current_head(), to_overwrite);
    if (to_overwrite && !shade.is(Form::Kind::Undeclared)) return {Form::Kind::Declared};
    return {shade.form.kind, shade.form.function, shade.form.scope, path_.value_of(shade.number)};
}

void Explorer::arrive_at_head() {
    const Function* function = frames_.back().function;
    const std::size_t heads = frames_.back().heads;
    if (frames_.size() == 1) {
        if (function == &function_) try_to_close();
        if (status_ == Status::Running) skip_by_known_rule();
        return;
    }
    // Most tail calls are no loop, or one that has a rule. Any that goes on and on is looked at again.
    const bool has_gone_on = heads >= 8 && std::has_single_bit(heads);
    if (!has_gone_on && skip_by_known_rule()) return;
    if (has_gone_on || (heads == 1 && expedition_.failures[function] < most_early_failures)) {
        learn_inner_loop();
        skip_by_known_rule();
    }
}

void Explorer::learn_inner_loop() {
    if (expedition_.nesting == most_nested_explorers) return;
    const Function& function = *frames_.back().function;
    ++expedition_.nesting;
    Discovery discovery = explore(expedition_, *this, function);
    --expedition_.nesting;
    if (discovery.is_endless) status_ = Status::Stuck;
    if (!discovery.rule || !expedition_.book.add(function, std::move(*discovery.rule)))
        ++expedition_.failures[&function];
}

void Explorer::try_to_close() {
    const std::optional<Assignment> assignment = shadow_.bind_own_shape(current_head());
    if (!assignment) return;
    if (std::has_single_bit(++returns_)) best_.seems_vast = path_.counts_down_from_afar(assignment->numbers);
    Solver solver(path_, assignment->numbers, budget_);
    Rule rule;
    // Two rounds alike are evidence enough only of the simplest kind of loop.
    if (!solver.round_repeats(frames_.back().heads == 1 ? 1 : 2) ||
        !shadow_.describe_round(current_head(), *assignment, rule))
        return;

    solver.solve(rule, path_.quantities().size() > (level_ >= 2 ? most_layered_quantities : most_general_quantities));
    rule.depth = depth_;
    rule.round_cost = cost_ + 1;
    rule.level = level_;

    Vector<Integer> values = path_.values();
    values.resize(rule.symbol_count);
    const Reach reach = rule.reach(values);
    best_.is_endless = reach.is_endless;
    if (reach.is_endless || reach.rounds >= convincing_rounds) status_ = Status::Proved;
    Integer gain = reach.rounds * rule.round_cost;
    if (reach.rounds < 2 || gain <= best_.gain) return;
    best_.gain = std::move(gain);
    best_.rule = std::move(rule);
}

// This chooses as the skipper does, so that both come to the same heads.
bool Explorer::accept_in_own_frame(const Rule& rule, const Reach& reach) {
    level_ = std::max(level_, rule.level + 1);
    if (reach.rounds >= convincing_rounds) return rule.is_worth(reach);
    if (expedition_.manner == Manner::Stepwise || !rule.is_worth(reach)) return false;
    expedition_.used_own_short_rule = true;
    return true;
}

bool Explorer::skip_by_known_rule() {
    for (const auto& rule : expedition_.book.rules_of(*frames_.back().function)) {
        std::optional<Assignment> assignment = shadow_.bind(*rule, current_head());
        if (!assignment) continue;
        Vector<Integer> values;
        for (const Number& number : assignment->numbers) budget_.spend_on(values.emplace_back(path_.value_of(number)));
        const Reach reach = rule->reach(values);
        budget_.spend(4 * (rule->counts.size() + rule->bounds.size()));
        if (reach.is_endless) {
            status_ = Status::Stuck;
            return true;
        }
        if (reach.rounds.is_zero() || (frames_.size() == 1 && !accept_in_own_frame(*rule, reach))) continue;
        expedition_.book.note_use(*rule);
        skip(*rule, *assignment, values, reach);
        return true;
    }
    return false;
}

Polynomial Explorer::express_count(const Bound& bound, const Integer& value) {
    const bool may_pin = value.bit_length() <= most_pinned_bits && !is_plain_countdown(bound);
    if (may_pin && expedition_.manner != Manner::General) return value;
    expedition_.met_small_count |= may_pin;
    Polynomial count = path_.extent_of(bound, value);
    path_.require_non_negative(count);
    return count;
}

// The rule's own conditions, and a certificate for each of its bounds, become requirements of the path.
void Explorer::skip(const Rule& rule, Assignment& assignment, const Vector<Integer>& values, const Reach& reach) {
    Vector<Polynomial> meanings;
    for (const Number& number : assignment.numbers) meanings.push_back(path_.polynomial_of(number));
    const auto meaning = [&](Symbol symbol) -> const Polynomial& { return meanings[symbol]; };
    for (const Count& count : rule.counts)
        meanings[count.symbol] = express_count(count.bound.substitute(meaning), values[count.symbol]);
    for (const Polynomial& condition : rule.zeros) path_.require_zero(condition.substitute(meaning));

    Polynomial& last_round = meanings[round_symbol];
    last_round = express_count(reach.limit->substitute(meaning), reach.rounds) - 1;
    const auto is_tangled = [&](const Effect& effect) {
        return effect.number.degree_with(meanings) > most_symbolic_degree;
    };
    if (std::ranges::any_of(rule.effects, is_tangled)) last_round = reach.rounds - 1;
    path_.require_non_negative(last_round);
    for (const Bound& bound : rule.bounds)
        for (const Polynomial& part : bound.substitute(meaning).certificate(last_round, path_.values()))
            path_.require_non_negative(part);

    for (const NewScope& scope : rule.new_scopes)
        assignment.scopes.push_back(shadow_.add_scope(*scope.owner, assignment.scopes[scope.parent]));
    for (const Effect& effect : rule.effects) store(effect, assignment, effect.number.substitute(meaning));
    depth_ = std::max<std::uint64_t>(depth_, frames_.size() - 1 + rule.depth);
    cost_ += skip_cost;
}

void Explorer::store(const Effect& effect, const Assignment& assignment, const Polynomial& number) {
    Shade shade{effect.form, path_.number_of(number)};
    shade.form.scope = assignment.scopes[effect.form.scope];
    const Spot& spot = effect.spot;
    if (spot.kind == Spot::Kind::HeadScope)
        current_head().scope = shade.form.scope;
    else if (spot.kind == Spot::Kind::Argument)
        current_head().arguments[spot.slot] = shade;
    else
        shadow_.cell({spot.kind, assignment.scopes[spot.scope], spot.slot}, true) = shade;
}

} // namespace esokit::shtriped
