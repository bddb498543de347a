#include "shtriped/vm/skipping/symbolic_memory.hpp"

namespace esokit::shtriped {

SymbolicMemory::SymbolicMemory(StateReader& reader, const Function& function, Path& path, WorkLimit& work)
    : reader_(reader), path_(path), work_(work), scopes_(1), real_scopes_(1),
      first_scope_(read_real({MemoryLocation::Kind::HeaderScope}).type.scope) {
    for (std::uint32_t slot = 0; slot < function.parameter_count; ++slot)
        first_arguments_.push_back(read_real({MemoryLocation::Kind::Argument, 0, slot}));
}

ScopeId SymbolicMemory::id_of(StateReader::Handle real) {
    work_.spend(real_scopes_.size() / 8);
    for (const ScopeId id : real_scopes_)
        if (scopes_[id].real == real) return id;
    scopes_.push_back({nullptr, real, std::nullopt, static_cast<ScopeId>(real_scopes_.size())});
    return real_scopes_.emplace_back(static_cast<ScopeId>(scopes_.size() - 1));
}

SymbolicValue SymbolicMemory::read_real(const MemoryLocation& location, bool to_overwrite) {
    StateReader::ConcreteValue seen =
        reader_.read(location.kind, scopes_[location.scope].real, location.slot, to_overwrite);
    SymbolicValue symbolic{{seen.kind, seen.function, id_of(seen.scope)}};
    Precondition precondition{location, symbolic.type};
    precondition.location.scope = scopes_[location.scope].number_in_shape;
    precondition.type.scope = scopes_[symbolic.type.scope].number_in_shape;
    if (seen.kind == ValueType::Kind::Integer) {
        precondition.symbol = path_.add_input(std::move(seen.value));
        symbolic.number = path_.number_of(Polynomial::of(precondition.symbol));
    }
    shape_.push_back(precondition);
    return symbolic;
}

ScopeId SymbolicMemory::add_scope(const Function& owner, ScopeId parent) {
    work_.spend(1 + owner.scope_size);
    scopes_.push_back({&owner, 0, parent, 0, new_cells_.size()});
    new_cells_.resize(new_cells_.size() + owner.scope_size);
    return static_cast<ScopeId>(scopes_.size() - 1);
}

ScopeId SymbolicMemory::parent_of(ScopeId id) {
    if (const auto known = scopes_[id].parent) return *known;
    const ScopeId parent = read_real({MemoryLocation::Kind::Parent, id}).type.scope;
    scopes_[id].parent = parent;
    return parent;
}

SymbolicValue& SymbolicMemory::cell(const MemoryLocation& location, bool to_overwrite) {
    if (is_new(location.scope)) return new_cells_[scopes_[location.scope].first_cell + location.slot];
    const auto [entry, is_first] =
        real_cell_indices_.try_emplace(std::uint64_t{location.scope} << 32 | location.slot, real_cells_.size());
    if (is_first) real_cells_.push_back({location});
    RealCell& cell = real_cells_[entry->second];
    if (is_first || (cell.current.is(ValueType::Kind::Declared) && !to_overwrite))
        cell.first = cell.current = read_real(location, to_overwrite);
    return cell.current;
}

SymbolicValue SymbolicMemory::at(const MemoryLocation& location, const SymbolicHeader& header, bool to_overwrite) {
    switch (location.kind) {
    case MemoryLocation::Kind::HeaderScope: return {{ValueType::Kind::Scope, nullptr, header.scope}};
    case MemoryLocation::Kind::Parent: return {{ValueType::Kind::Scope, nullptr, parent_of(location.scope)}};
    case MemoryLocation::Kind::Argument: return header.arguments[location.slot];
    default: return cell(location, to_overwrite);
    }
}

bool SymbolicMemory::fits(const Precondition& precondition, const SymbolicHeader& header, Substitution& substitution) {
    work_.spend(1);
    const ValueType& type = precondition.type;
    const bool is_any = type.kind == ValueType::Kind::Declared;
    const SymbolicValue symbolic =
        at({precondition.location.kind, substitution.scopes[precondition.location.scope], precondition.location.slot},
           header, is_any);
    if (is_any) return !symbolic.is(ValueType::Kind::Undeclared);
    if (!symbolic.is(type.kind) || symbolic.type.function != type.function) return false;
    if (type.kind == ValueType::Kind::Integer) substitution.numbers[precondition.symbol] = symbolic.number;
    return !type.has_scope() || bind_scope(substitution.scopes, type.scope, symbolic.type.scope);
}

std::optional<Substitution> SymbolicMemory::bind(const Rule& rule, const SymbolicHeader& header) {
    work_.spend(2 + rule.symbol_count / 16);
    Substitution substitution{Vector<ScopeId>(1), Vector<SymbolicInteger>(rule.symbol_count)};
    for (const Precondition& precondition : rule.shape)
        if (!fits(precondition, header, substitution)) return std::nullopt;
    return substitution;
}

// Only scopes that the shape has read, and new ones, are looked into. So the shape does not grow meanwhile.
std::optional<Substitution> SymbolicMemory::bind_own_shape(const SymbolicHeader& header) {
    work_.spend(8 + path_.values().size() / 16);
    Substitution substitution{Vector<ScopeId>(1), Vector<SymbolicInteger>(path_.values().size())};
    for (const Precondition& precondition : shape_) {
        if (!fits(precondition, header, substitution)) return std::nullopt;
        const ScopeId latest = substitution.scopes.back();
        if (!is_new(latest) && latest != real_scopes_[substitution.scopes.size() - 1]) return std::nullopt;
    }
    return substitution;
}

// A scope of the shape either stays, or is replaced in each iteration by one that the iteration makes. If nothing that
// an iteration leaves behind refers to a replaced scope, then the scopes of all iterations but the last are garbage.
class SymbolicMemory::EffectWriter {
public:
    EffectWriter(const SymbolicMemory& memory, const Substitution& substitution, Rule& rule)
        : memory_(memory), substitution_(substitution), rule_(rule) {}

    bool write(const SymbolicHeader& header) {
        if (header.scope != memory_.first_scope_)
            add_effect({MemoryLocation::Kind::HeaderScope}, {{ValueType::Kind::Scope, nullptr, header.scope}});
        for (std::uint32_t slot = 0; slot < header.arguments.size(); ++slot)
            if (header.arguments[slot] != memory_.first_arguments_[slot])
                add_effect({MemoryLocation::Kind::Argument, 0, slot}, header.arguments[slot]);
        for (const auto& [location, first, current] : memory_.real_cells_) {
            if (current == first) continue;
            if (is_replaced(location.scope) && !current.is(ValueType::Kind::Integer)) return false;
            add_effect({location.kind, memory_.scopes_[location.scope].number_in_shape, location.slot}, current);
        }
        // Writing the cells of one kept scope may keep more.
        for (std::size_t done = 0; done < kept_.size();) add_cells(kept_[done++]);
        return is_sound_;
    }

private:
    bool is_replaced(ScopeId real) const { return substitution_.scopes[memory_.scopes_[real].number_in_shape] != real; }

    void add_cells(ScopeId id) {
        memory_.work_.spend(8 + 4 * memory_.scopes_[id].owner->scope_size);
        const SymbolicScope& scope = memory_.scopes_[id];
        for (std::uint32_t slot = 0; slot < scope.owner->scope_size; ++slot)
            if (const SymbolicValue& symbolic = memory_.new_cells_[scope.first_cell + slot];
                !symbolic.is(ValueType::Kind::Undeclared))
                add_effect({MemoryLocation::Kind::Cell, number_in_rule(id), slot}, symbolic);
    }

    void add_effect(const MemoryLocation& location, const SymbolicValue& symbolic) {
        ValueType type = symbolic.type;
        type.scope = number_in_rule(type.scope);
        rule_.effects.push_back({location, type, memory_.path_.polynomial_of(symbolic.number)});
    }

    ScopeId number_in_rule(ScopeId id) {
        constexpr std::size_t most_kept = 64;
        const SymbolicScope& scope = memory_.scopes_[id];
        if (!memory_.is_new(id)) {
            is_sound_ &= !is_replaced(id);
            return scope.number_in_shape;
        }
        if (std::ranges::find(kept_, id) == kept_.end()) {
            is_sound_ &= kept_.size() < most_kept;
            if (!is_sound_) return 0;
            const ScopeId parent = number_in_rule(scope.parent.value_or(0));
            rule_.new_scopes.push_back({scope.owner, parent});
            kept_.push_back(id);
        }
        return static_cast<ScopeId>(memory_.real_scopes_.size() + (std::ranges::find(kept_, id) - kept_.begin()));
    }

    const SymbolicMemory& memory_;
    const Substitution& substitution_;
    Rule& rule_;
    Vector<ScopeId> kept_; // The new scopes that outlive the iteration, as in `Rule::new_scopes`.
    bool is_sound_ = true;
};

bool SymbolicMemory::describe_iteration(const SymbolicHeader& header, const Substitution& substitution,
                                        Rule& rule) const {
    work_.spend(4 * shape_.size());
    rule.shape = shape_;
    if (!EffectWriter(*this, substitution, rule).write(header)) return false;
    for (Effect& effect : rule.effects) {
        const ScopeId scope = effect.location.scope;
        effect.is_of_first_iteration = scope < real_scopes_.size() && substitution.scopes[scope] != real_scopes_[scope];
    }
    return true;
}

} // namespace esokit::shtriped
