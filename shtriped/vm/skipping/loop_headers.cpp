// What an exploration does at a loop's header: it tries to make a rule of its own loop, and uses the rules of others.

#include "shtriped/vm/skipping/explorer.hpp"
#include "shtriped/vm/skipping/solver.hpp"

#include <bit>

namespace esokit::shtriped {
namespace {

// A rule that holds for fewer iterations may be one phase of a longer period, so the exploration goes on.
constexpr std::int64_t conclusive_iterations = 32;
constexpr std::size_t most_nested_explorers = 64;
constexpr std::size_t most_early_failures = 2;
// An iteration with more expressions gives a specialized rule. The limit is lower where rules are made of rules, as
// each level doubles them.
constexpr std::size_t most_general_expressions = 400, most_layered_expressions = 24;
constexpr std::size_t most_concretised_bits = 16;
// Beyond this degree a count is concretised whatever its size, which leaves room for the loops further out.
constexpr std::size_t most_symbolic_degree = Polynomial::max_degree - 2;

// Its count is one variable, which may well be the counter of the loop outside.
bool is_plain_countdown(const Bound& bound) {
    const Polynomial variable = bound.differences[0] - bound.differences[0].constant_term();
    return bound.differences.size() == 2 && bound.differences[1] == -1 && variable.size() <= 1 &&
           variable.degree() <= 1;
}

} // namespace

SymbolicHeader Explorer::current_header() {
    Frame& frame = frames_.back();
    return {std::span(stack_).subspan(frame.base, frame.function->parameter_count), frame.scope};
}

StateReader::ConcreteValue Explorer::read(MemoryLocation::Kind kind, Handle scope, std::uint32_t slot,
                                          bool to_overwrite) {
    const SymbolicValue symbolic =
        memory_.at({kind, static_cast<ScopeId>(scope), slot}, current_header(), to_overwrite);
    if (to_overwrite && !symbolic.is(ValueType::Kind::Undeclared)) return {ValueType::Kind::Declared};
    return {symbolic.type.kind, symbolic.type.function, symbolic.type.scope, path_.value_of(symbolic.number)};
}

void Explorer::arrive_at_header() {
    const Function* function = frames_.back().function;
    const std::size_t headers = frames_.back().headers;
    if (is_in_own_loop()) {
        if (function == &function_) try_to_close();
        if (status_ == Status::Running) skip_by_known_rule();
        return;
    }
    // Most tail calls are no loop, or one that has a rule. A chain of them is explored again each time it doubles.
    const bool has_gone_on = headers >= 8 && std::has_single_bit(headers);
    if (!has_gone_on && skip_by_known_rule()) return;
    if (has_gone_on || (headers == 1 && context_.failures[function] < most_early_failures)) {
        learn_inner_loop();
        skip_by_known_rule();
    }
}

void Explorer::learn_inner_loop() {
    if (context_.nesting == most_nested_explorers) return;
    const Function& function = *frames_.back().function;
    ++context_.nesting;
    SearchResult result = explore_loop(context_, *this, function);
    --context_.nesting;
    if (result.is_endless) status_ = Status::Stuck;
    if (!result.rule || !context_.book.add(function, std::move(*result.rule))) ++context_.failures[&function];
}

void Explorer::try_to_close() {
    const std::optional<Substitution> substitution = memory_.bind_own_shape(current_header());
    if (!substitution) return;
    Solver solver(path_, substitution->numbers, work_);
    Rule rule;
    // Two iterations alike are evidence enough only of the simplest kind of loop.
    if (!solver.iteration_repeats(frames_.back().headers == 1 ? 1 : 2) ||
        !memory_.describe_iteration(current_header(), *substitution, rule))
        return;

    solver.solve(rule,
                 path_.expressions().size() > (level_ >= 2 ? most_layered_expressions : most_general_expressions));
    rule.depth = depth_;
    rule.iteration_cost = cost_ + 1;
    rule.level = level_;

    Vector<Integer> values = path_.values();
    values.resize(rule.symbol_count);
    const TripCount trips = rule.trip_count(values);
    best_.is_endless = trips.is_endless;
    if (trips.is_endless || trips.iterations >= conclusive_iterations) status_ = Status::Proved;
    Integer gain = trips.iterations * rule.iteration_cost;
    if (trips.iterations < 2 || gain <= best_.gain) return;
    best_.gain = std::move(gain);
    best_.rule = std::move(rule);
}

// This chooses as the skipper does, so that both come to the same headers.
bool Explorer::accept_in_own_frame(const Rule& rule, const TripCount& trips) {
    level_ = std::max(level_, rule.level + 1);
    if (trips.iterations >= conclusive_iterations) return rule.is_worth(trips);
    if (context_.strategy == Strategy::Stepwise || !rule.is_worth(trips)) return false;
    context_.used_own_short_rule = true;
    return true;
}

bool Explorer::skip_by_known_rule() {
    for (const auto& rule : context_.book.rules_of(*frames_.back().function)) {
        std::optional<Substitution> substitution = memory_.bind(*rule, current_header());
        if (!substitution) continue;
        Vector<Integer> values;
        for (const SymbolicInteger& number : substitution->numbers)
            work_.spend_on(values.emplace_back(path_.value_of(number)));
        const TripCount trips = rule->trip_count(values);
        work_.spend(4 * (rule->counts.size() + rule->bounds.size()));
        if (trips.is_endless) {
            status_ = Status::Stuck;
            return true;
        }
        if (trips.iterations.is_zero() || (is_in_own_loop() && !accept_in_own_frame(*rule, trips))) continue;
        context_.book.note_use(*rule);
        skip(*rule, *substitution, values, trips);
        return true;
    }
    return false;
}

Polynomial Explorer::express_count(const Bound& bound, const Integer& value) {
    const bool may_concretise = value.bit_length() <= most_concretised_bits && !is_plain_countdown(bound);
    if (may_concretise && context_.strategy != Strategy::General) return value;
    context_.met_small_count |= may_concretise;
    Polynomial count = path_.extent_of(bound, value);
    path_.require_non_negative(count);
    return count;
}

// The rule's own conditions, and a certificate for each of its bounds, become requirements of the path.
void Explorer::skip(const Rule& rule, Substitution& substitution, const Vector<Integer>& values,
                    const TripCount& trips) {
    Vector<Polynomial> meanings;
    for (const SymbolicInteger& number : substitution.numbers) meanings.push_back(path_.polynomial_of(number));
    const auto meaning = [&](Symbol symbol) -> const Polynomial& { return meanings[symbol]; };
    for (const InnerCount& count : rule.counts)
        meanings[count.symbol] = express_count(count.bound.substitute(meaning), values[count.symbol]);
    for (const Polynomial& condition : rule.zeros) path_.require_zero(condition.substitute(meaning));

    Polynomial& last_iteration = meanings[iteration_symbol];
    last_iteration = express_count(trips.limit->substitute(meaning), trips.iterations) - 1;
    const auto is_too_high = [&](const Effect& effect) {
        return effect.number.degree_with(meanings) > most_symbolic_degree;
    };
    if (std::ranges::any_of(rule.effects, is_too_high)) last_iteration = trips.iterations - 1;
    path_.require_non_negative(last_iteration);
    for (const Bound& bound : rule.bounds)
        for (const Polynomial& part : bound.substitute(meaning).certificate(last_iteration, path_.values()))
            path_.require_non_negative(part);

    for (const NewScope& scope : rule.new_scopes)
        substitution.scopes.push_back(memory_.add_scope(*scope.owner, substitution.scopes[scope.parent]));
    for (const Effect& effect : rule.effects) store(effect, substitution, effect.number.substitute(meaning));
    depth_ = std::max<std::uint64_t>(depth_, frames_.size() - 1 + rule.depth);
    cost_ += skip_cost;
    has_skipped_ = true;
}

void Explorer::store(const Effect& effect, const Substitution& substitution, const Polynomial& number) {
    SymbolicValue symbolic{effect.type, path_.number_of(number)};
    symbolic.type.scope = substitution.scopes[effect.type.scope];
    const MemoryLocation& location = effect.location;
    if (location.kind == MemoryLocation::Kind::HeaderScope)
        current_header().scope = symbolic.type.scope;
    else if (location.kind == MemoryLocation::Kind::Argument)
        current_header().arguments[location.slot] = symbolic;
    else
        memory_.cell({location.kind, substitution.scopes[location.scope], location.slot}, true) = symbolic;
}

} // namespace esokit::shtriped
