#include "shtriped/vm/skipping/shadow.hpp"

namespace esokit::shtriped {

Shadow::Shadow(World& world, const Function& function, Path& path, Budget& budget)
    : world_(world), path_(path), budget_(budget), scopes_(1), real_scopes_(1),
      first_scope_(read_real({Spot::Kind::HeadScope}).form.scope) {
    for (std::uint32_t slot = 0; slot < function.parameter_count; ++slot)
        first_arguments_.push_back(read_real({Spot::Kind::Argument, 0, slot}));
}

ScopeId Shadow::shadow_of(World::Handle real) {
    budget_.spend(real_scopes_.size() / 8);
    for (const ScopeId id : real_scopes_)
        if (scopes_[id].real == real) return id;
    scopes_.push_back({nullptr, real, std::nullopt, static_cast<ScopeId>(real_scopes_.size())});
    return real_scopes_.emplace_back(static_cast<ScopeId>(scopes_.size() - 1));
}

Shade Shadow::read_real(const Spot& spot, bool to_overwrite) {
    World::Sighting seen = world_.look(spot.kind, scopes_[spot.scope].real, spot.slot, to_overwrite);
    Shade shade{{seen.kind, seen.function, shadow_of(seen.scope)}};
    Access access{spot, shade.form};
    access.spot.scope = scopes_[spot.scope].number_in_shape;
    access.form.scope = scopes_[shade.form.scope].number_in_shape;
    if (seen.kind == Form::Kind::Integer) {
        access.symbol = path_.add_input(std::move(seen.value));
        shade.number = path_.number_of(Polynomial::of(access.symbol));
    }
    shape_.push_back(access);
    return shade;
}

ScopeId Shadow::add_scope(const Function& owner, ScopeId parent) {
    budget_.spend(1 + owner.scope_size);
    scopes_.push_back({&owner, 0, parent, 0, new_cells_.size()});
    new_cells_.resize(new_cells_.size() + owner.scope_size);
    return static_cast<ScopeId>(scopes_.size() - 1);
}

ScopeId Shadow::parent_of(ScopeId id) {
    if (const auto known = scopes_[id].parent) return *known;
    const ScopeId parent = read_real({Spot::Kind::Parent, id}).form.scope;
    scopes_[id].parent = parent;
    return parent;
}

Shade& Shadow::cell(const Spot& spot, bool to_overwrite) {
    if (is_new(spot.scope)) return new_cells_[scopes_[spot.scope].first_cell + spot.slot];
    const auto [entry, is_first] =
        real_cell_indices_.try_emplace(std::uint64_t{spot.scope} << 32 | spot.slot, real_cells_.size());
    if (is_first) real_cells_.push_back({spot});
    RealCell& cell = real_cells_[entry->second];
    if (is_first || (cell.current.is(Form::Kind::Declared) && !to_overwrite))
        cell.first = cell.current = read_real(spot, to_overwrite);
    return cell.current;
}

Shade Shadow::at(const Spot& spot, const ShadowHead& head, bool to_overwrite) {
    switch (spot.kind) {
    case Spot::Kind::HeadScope: return {{Form::Kind::Scope, nullptr, head.scope}};
    case Spot::Kind::Parent: return {{Form::Kind::Scope, nullptr, parent_of(spot.scope)}};
    case Spot::Kind::Argument: return head.arguments[spot.slot];
    default: return cell(spot, to_overwrite);
    }
}

bool Shadow::fits(const Access& access, const ShadowHead& head, Assignment& assignment) {
    budget_.spend(1);
    const Form& form = access.form;
    const bool is_any = form.kind == Form::Kind::Declared;
    const Shade shade = at({access.spot.kind, assignment.scopes[access.spot.scope], access.spot.slot}, head, is_any);
    if (is_any) return !shade.is(Form::Kind::Undeclared);
    if (!shade.is(form.kind) || shade.form.function != form.function) return false;
    if (form.kind == Form::Kind::Integer) assignment.numbers[access.symbol] = shade.number;
    return !form.has_scope() || bind_scope(assignment.scopes, form.scope, shade.form.scope);
}

std::optional<Assignment> Shadow::bind(const Rule& rule, const ShadowHead& head) {
    budget_.spend(2 + rule.symbol_count / 16);
    Assignment assignment{Vector<ScopeId>(1), Vector<Number>(rule.symbol_count)};
    for (const Access& access : rule.shape)
        if (!fits(access, head, assignment)) return std::nullopt;
    return assignment;
}

// Only scopes that the shape has read, and new ones, are looked into. So the shape does not grow meanwhile.
std::optional<Assignment> Shadow::bind_own_shape(const ShadowHead& head) {
    budget_.spend(8 + path_.values().size() / 16);
    Assignment assignment{Vector<ScopeId>(1), Vector<Number>(path_.values().size())};
    for (const Access& access : shape_) {
        if (!fits(access, head, assignment)) return std::nullopt;
        const ScopeId latest = assignment.scopes.back();
        if (!is_new(latest) && latest != real_scopes_[assignment.scopes.size() - 1]) return std::nullopt;
    }
    return assignment;
}

// A scope of the shape either stays, or is replaced in each round by one that the round makes. If nothing that a round
// leaves behind refers to a replaced scope, then the scopes of all rounds but the last are garbage.
class Shadow::RoundWriter {
public:
    RoundWriter(const Shadow& shadow, const Assignment& assignment, Rule& rule)
        : shadow_(shadow), assignment_(assignment), rule_(rule) {}

    bool write(const ShadowHead& head) {
        if (head.scope != shadow_.first_scope_)
            add_effect({Spot::Kind::HeadScope}, {{Form::Kind::Scope, nullptr, head.scope}});
        for (std::uint32_t slot = 0; slot < head.arguments.size(); ++slot)
            if (head.arguments[slot] != shadow_.first_arguments_[slot])
                add_effect({Spot::Kind::Argument, 0, slot}, head.arguments[slot]);
        for (const auto& [spot, first, current] : shadow_.real_cells_) {
            if (current == first) continue;
            if (is_replaced(spot.scope) && !current.is(Form::Kind::Integer)) return false;
            add_effect({spot.kind, shadow_.scopes_[spot.scope].number_in_shape, spot.slot}, current);
        }
        // Writing the cells of one kept scope may keep more.
        for (std::size_t done = 0; done < kept_.size();) add_cells(kept_[done++]);
        return is_sound_;
    }

private:
    bool is_replaced(ScopeId real) const { return assignment_.scopes[shadow_.scopes_[real].number_in_shape] != real; }

    void add_cells(ScopeId id) {
        shadow_.budget_.spend(8 + 4 * shadow_.scopes_[id].owner->scope_size);
        const ShadowScope& scope = shadow_.scopes_[id];
        for (std::uint32_t slot = 0; slot < scope.owner->scope_size; ++slot)
            if (const Shade& shade = shadow_.new_cells_[scope.first_cell + slot]; !shade.is(Form::Kind::Undeclared))
                add_effect({Spot::Kind::Cell, number_in_rule(id), slot}, shade);
    }

    void add_effect(const Spot& spot, const Shade& shade) {
        Form form = shade.form;
        form.scope = number_in_rule(form.scope);
        rule_.effects.push_back({spot, form, shadow_.path_.polynomial_of(shade.number)});
    }

    ScopeId number_in_rule(ScopeId id) {
        constexpr std::size_t most_kept = 64;
        const ShadowScope& scope = shadow_.scopes_[id];
        if (!shadow_.is_new(id)) {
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
        return static_cast<ScopeId>(shadow_.real_scopes_.size() + (std::ranges::find(kept_, id) - kept_.begin()));
    }

    const Shadow& shadow_;
    const Assignment& assignment_;
    Rule& rule_;
    Vector<ScopeId> kept_; // The new scopes that outlive the round, as in `Rule::new_scopes`.
    bool is_sound_ = true;
};

bool Shadow::describe_round(const ShadowHead& head, const Assignment& assignment, Rule& rule) const {
    budget_.spend(4 * shape_.size());
    rule.shape = shape_;
    if (!RoundWriter(*this, assignment, rule).write(head)) return false;
    for (Effect& effect : rule.effects) {
        const ScopeId scope = effect.spot.scope;
        effect.is_of_first_round = scope < real_scopes_.size() && assignment.scopes[scope] != real_scopes_[scope];
    }
    return true;
}

} // namespace esokit::shtriped
