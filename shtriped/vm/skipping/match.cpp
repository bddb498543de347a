#include "shtriped/vm/skipping/match.hpp"

namespace esokit::shtriped {

Word& Match::cell_at(const Spot& spot, const Head& head) const {
    if (spot.kind == Spot::Kind::Argument) return head.arguments[spot.slot];
    if (spot.kind == Spot::Kind::Global) return head.globals[spot.slot];
    return scopes_[spot.scope]->cell(spot.slot);
}

bool Match::fits(const Access& access, const Head& head) {
    const Form& form = access.form;
    if (form.kind == Form::Kind::Scope) {
        Scope* scope = access.spot.kind == Spot::Kind::Parent ? scopes_[access.spot.scope]->parent : *head.scope;
        return bind_scope(scopes_, form.scope, scope);
    }
    const Word word = cell_at(access.spot, head);
    switch (form.kind) {
    case Form::Kind::Undeclared: return word == undeclared;
    case Form::Kind::Declared: return word != undeclared;
    case Form::Kind::Integer:
        if (is_integer(word)) values_[access.symbol] = Integer::share(word);
        return is_integer(word);
    default:
        return is_closure(word) && as_closure(word)->function == form.function &&
               bind_scope(scopes_, form.scope, as_closure(word)->scope);
    }
}

Reach Match::attempt(const Rule& rule, const Head& head) {
    if (rule.depth > head.depth_room) return {};
    scopes_.assign(1, nullptr);
    if (values_.size() < rule.symbol_count) values_.resize(rule.symbol_count);
    for (const Access& access : rule.shape)
        if (!fits(access, head)) return {};
    return rule.reach(values_);
}

void Match::apply(const Rule& rule, const Head& head, const Integer& rounds, Heap& heap) {
    // The arithmetic may be long, so it comes first: an interrupt then leaves the state as it was.
    values_[round_symbol] = rounds - 1;
    results_.clear();
    for (const Effect& effect : rule.effects) results_.push_back(effect.number.evaluate(values_));

    for (const NewScope& scope : rule.new_scopes)
        scopes_.push_back(Scope::make(heap, *scope.owner, scopes_[scope.parent]));
    for (std::size_t index = 0; index < rule.effects.size(); ++index) {
        const Spot& spot = rule.effects[index].spot;
        const Form& form = rule.effects[index].form;
        if (form.kind == Form::Kind::Scope)
            *head.scope = scopes_[form.scope];
        else if (form.kind == Form::Kind::Integer)
            move_into(cell_at(spot, head), results_[index].take_word());
        else
            move_into(cell_at(spot, head), word_of(heap.make<Closure>(*form.function, scopes_[form.scope])));
    }
}

} // namespace esokit::shtriped
