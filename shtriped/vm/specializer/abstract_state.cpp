#include "shtriped/vm/specializer/abstract_state.hpp"

namespace esokit::shtriped {

void AbstractState::push_frame(const Function& function, const Function& first_function, std::size_t base) {
    assert(stack.size() == base + 1 + function.parameter_count);
    frames.push_back({&function, &first_function, function.entry, base});
    stack.resize(base + 1 + function.slot_count);
}

AbstractValue AbstractState::add_scope(const Function& owner, AbstractValue parent) {
    scopes.push_back({&owner, cells.size()});
    cells.push_back(parent);
    cells.resize(cells.size() + owner.scope_size);
    return {AbstractValue::Kind::Scope, static_cast<std::uint32_t>(scopes.size())};
}

void AbstractState::collect_scopes() {
    if (scopes.empty()) return;
    const Vector<VirtualScope> old_scopes = std::exchange(scopes, {});
    const Vector<AbstractValue> old_cells = std::exchange(cells, {});
    Vector<std::uint32_t> new_numbers(old_scopes.size() + 1);
    cells.reserve(old_cells.size());
    // The sequence grows as scopes are found, so their own cells are visited in turn.
    for (std::size_t index = 0; index < size(); ++index) {
        const std::uint32_t number = (*this)[index].virtual_scope;
        if (number != 0 && new_numbers[number] == 0) {
            const VirtualScope& scope = old_scopes[number - 1];
            assert(scope.escaped_to == nullptr);
            scopes.push_back({scope.owner, cells.size()});
            const auto values = std::span(old_cells).subspan(scope.base, 1 + scope.owner->scope_size);
            cells.insert(cells.end(), values.begin(), values.end());
            new_numbers[number] = static_cast<std::uint32_t>(scopes.size());
        }
        (*this)[index].virtual_scope = new_numbers[number];
    }
}

bool AbstractState::uses(const Word* location) const {
    return std::ranges::find(stack, location, &AbstractValue::location) != stack.end() ||
           std::ranges::find(cells, location, &AbstractValue::location) != cells.end();
}

void AbstractState::refine(const Word* location, AbstractValue known) {
    for (std::size_t index = 0; index < size(); ++index)
        if (AbstractValue& value = (*this)[index]; value.location == location) value = known;
}

bool AbstractState::has_shape_of(const AbstractState& other) const {
    if (frames != other.frames || scopes != other.scopes) return false;
    for (std::size_t index = 0; index < size(); ++index) {
        const AbstractValue &ours = (*this)[index], &theirs = other[index];
        if (ours.is_word() && theirs.is_word()) continue;
        if (ours.kind != theirs.kind || ours.function != theirs.function || ours.virtual_scope != theirs.virtual_scope)
            return false;
    }
    return true;
}

} // namespace esokit::shtriped
