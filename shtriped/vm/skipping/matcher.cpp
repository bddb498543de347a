#include "shtriped/vm/skipping/matcher.hpp"

namespace esokit::shtriped {

Word& Matcher::cell_at(const MemoryLocation& location, const LoopHeader& header) const {
    if (location.kind == MemoryLocation::Kind::Argument) return header.arguments[location.slot];
    if (location.kind == MemoryLocation::Kind::Global) return header.globals[location.slot];
    return scopes_[location.scope]->cell(location.slot);
}

bool Matcher::fits(const Precondition& precondition, const LoopHeader& header) {
    const ValueType& type = precondition.type;
    if (type.kind == ValueType::Kind::Scope) {
        Scope* scope = precondition.location.kind == MemoryLocation::Kind::Parent
                           ? scopes_[precondition.location.scope]->parent
                           : *header.scope;
        return bind_scope(scopes_, type.scope, scope);
    }
    const Word word = cell_at(precondition.location, header);
    switch (type.kind) {
    case ValueType::Kind::Undeclared: return word == undeclared;
    case ValueType::Kind::Declared: return word != undeclared;
    case ValueType::Kind::Integer:
        if (is_integer(word)) values_[precondition.symbol] = Integer::share(word);
        return is_integer(word);
    default:
        return is_closure(word) && as_closure(word).function == type.function &&
               bind_scope(scopes_, type.scope, as_closure(word).scope);
    }
}

TripCount Matcher::attempt(const Rule& rule, const LoopHeader& header) {
    if (rule.depth > header.depth_room) return {};
    scopes_.assign(1, nullptr);
    if (values_.size() < rule.symbol_count) values_.resize(rule.symbol_count);
    for (const Precondition& precondition : rule.shape)
        if (!fits(precondition, header)) return {};
    return rule.trip_count(values_);
}

void Matcher::apply(const Rule& rule, const LoopHeader& header, const Integer& iterations, Heap& heap) {
    // The arithmetic may be long, so it comes first: an interrupt then leaves the state as it was.
    values_[iteration_symbol] = iterations - 1;
    results_.clear();
    for (const Effect& effect : rule.effects) results_.push_back(effect.number.evaluate(values_));

    for (const NewScope& scope : rule.new_scopes)
        scopes_.push_back(Scope::make(heap, *scope.owner, scopes_[scope.parent]));
    for (std::size_t index = 0; index < rule.effects.size(); ++index) {
        const MemoryLocation& location = rule.effects[index].location;
        const ValueType& type = rule.effects[index].type;
        if (type.kind == ValueType::Kind::Scope)
            *header.scope = scopes_[type.scope];
        else if (type.kind == ValueType::Kind::Integer)
            move_into(cell_at(location, header), results_[index].take_word());
        else
            move_into(cell_at(location, header), make_closure(*type.function, scopes_[type.scope]));
    }
}

} // namespace esokit::shtriped
