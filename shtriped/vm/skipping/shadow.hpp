#pragma once

#include "shtriped/vm/skipping/path.hpp"
#include "shtriped/vm/skipping/world.hpp"

namespace esokit::shtriped {

// A value during an exploration. Its scope number is the Shadow's own, which counts old and new scopes alike.
struct Shade {
    Form form;
    Number number;

    static Shade integer(Number number) { return {{Form::Kind::Integer}, std::move(number)}; }
    static Shade closure(const Function& function, ScopeId scope) { return {{Form::Kind::Closure, &function, scope}}; }
    bool is(Form::Kind kind) const { return form.kind == kind; }
    bool operator==(const Shade&) const = default;
};

// The arguments and scope of a head that an exploration has come to.
struct ShadowHead {
    std::span<Shade> arguments;
    ScopeId& scope;
};

// What a rule's scope numbers and symbols stand for at such a head.
struct Assignment {
    Vector<ScopeId> scopes;
    Vector<Number> numbers;
};

// Memory as an exploration sees it. The world that it started from, which is called real here, is read on demand and
// never changed. Each first read is recorded, and together they are the shape of the rule that may come of it.
class Shadow {
public:
    Shadow(World& world, const Function& function, Path& path, Budget& budget);

    ScopeId first_scope() const { return first_scope_; }
    const Vector<Shade>& first_arguments() const { return first_arguments_; }

    ScopeId add_scope(const Function& owner, ScopeId parent);
    ScopeId parent_of(ScopeId id);
    // The spot is a Global or a Cell, and the reference lasts until the next call. A cell that is only going to be
    // overwritten may come back as just Declared.
    Shade& cell(const Spot& spot, bool to_overwrite = false);

    Shade at(const Spot& spot, const ShadowHead& head, bool to_overwrite);

    std::optional<Assignment> bind(const Rule& rule, const ShadowHead& head);
    // Nothing unless the head has the shape that the first had, with each scope the same as then or a new one.
    std::optional<Assignment> bind_own_shape(const ShadowHead& head);
    // Fills in the rule's shape, and its effects as those of the one round that led here.
    // False if the round keeps scopes alive in a way that n rounds could not be told from one.
    bool describe_round(const ShadowHead& head, const Assignment& assignment, Rule& rule) const;

private:
    struct ShadowScope {
        const Function* owner = nullptr; // Of a new one.
        World::Handle real = 0;          // 0 for one that the exploration made.
        std::optional<ScopeId> parent;
        ScopeId number_in_shape = 0; // Of a real one.
        std::size_t first_cell = 0;  // Of a new one.
    };
    struct RealCell {
        Spot spot;
        Shade first;
        Shade current;
    };
    class RoundWriter;

    bool is_new(ScopeId id) const { return id != 0 && scopes_[id].real == 0; }
    ScopeId shadow_of(World::Handle real);
    Shade read_real(const Spot& spot, bool to_overwrite = false);
    bool fits(const Access& access, const ShadowHead& head, Assignment& assignment);

    World& world_;
    Path& path_;
    Budget& budget_;
    Vector<ShadowScope> scopes_;
    Vector<ScopeId> real_scopes_; // By number in the shape.
    Vector<Shade> new_cells_;
    Vector<RealCell> real_cells_;
    HashMap<std::uint64_t, std::size_t> real_cell_indices_;
    Vector<Access> shape_;
    ScopeId first_scope_ = 0;
    Vector<Shade> first_arguments_;
};

} // namespace esokit::shtriped
