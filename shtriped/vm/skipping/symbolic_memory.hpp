#pragma once

#include "shtriped/vm/skipping/path.hpp"
#include "shtriped/vm/skipping/state_reader.hpp"

namespace esokit::shtriped {

// A value during an exploration. Its scope number is the SymbolicMemory's own, which counts old and new scopes alike.
struct SymbolicValue {
    ValueType type;
    SymbolicInteger number;

    static SymbolicValue integer(SymbolicInteger number) { return {{ValueType::Kind::Integer}, std::move(number)}; }
    static SymbolicValue closure(const Function& function, ScopeId scope) {
        return {{ValueType::Kind::Closure, &function, scope}};
    }
    bool is(ValueType::Kind kind) const { return type.kind == kind; }
    bool operator==(const SymbolicValue&) const = default;
};

// The arguments and scope of a header that an exploration has come to.
struct SymbolicHeader {
    std::span<SymbolicValue> arguments;
    ScopeId& scope;
};

// What a rule's scope numbers and symbols stand for at such a header.
struct Substitution {
    Vector<ScopeId> scopes;
    Vector<SymbolicInteger> numbers;
};

// Memory as an exploration sees it. The state that it started from, which is called real here, is read on demand and
// never changed. Each first read is recorded, and together they are the shape of the rule that may come of it.
class SymbolicMemory {
public:
    SymbolicMemory(StateReader& reader, const Function& function, Path& path, WorkLimit& work);

    ScopeId first_scope() const { return first_scope_; }
    const Vector<SymbolicValue>& first_arguments() const { return first_arguments_; }

    const Vector<Precondition>& shape() const { return shape_; }
    // Whether a cell that was there at the start now holds something else.
    bool has_effects() const {
        return std::ranges::any_of(real_cells_, [](const RealCell& cell) { return cell.current != cell.first; });
    }

    ScopeId add_scope(const Function& owner, ScopeId parent);
    ScopeId parent_of(ScopeId id);
    // The location is a Global or a Cell, and the reference lasts until the next call. A cell that is only going to be
    // overwritten may come back as just Declared.
    SymbolicValue& cell(const MemoryLocation& location, bool to_overwrite = false);

    SymbolicValue at(const MemoryLocation& location, const SymbolicHeader& header, bool to_overwrite);

    std::optional<Substitution> bind(const Rule& rule, const SymbolicHeader& header);
    // Nothing unless the header has the shape that the first had, with each scope the same as then or a new one.
    std::optional<Substitution> bind_own_shape(const SymbolicHeader& header);
    // Fills in the rule's shape, and its effects as those of the one iteration that led here.
    // False if the iteration keeps scopes alive in a way that n iterations could not be told from one.
    bool describe_iteration(const SymbolicHeader& header, const Substitution& substitution, Rule& rule) const;

private:
    struct SymbolicScope {
        const Function* owner = nullptr; // Of a new one.
        StateReader::Handle real = 0;    // 0 for one that the exploration made.
        std::optional<ScopeId> parent;
        ScopeId number_in_shape = 0; // Of a real one.
        std::size_t first_cell = 0;  // Of a new one.
    };
    struct RealCell {
        MemoryLocation location;
        SymbolicValue first;
        SymbolicValue current;
    };
    class EffectWriter;

    bool is_new(ScopeId id) const { return id != 0 && scopes_[id].real == 0; }
    ScopeId id_of(StateReader::Handle real);
    SymbolicValue read_real(const MemoryLocation& location, bool to_overwrite = false);
    bool fits(const Precondition& precondition, const SymbolicHeader& header, Substitution& substitution);

    StateReader& reader_;
    Path& path_;
    WorkLimit& work_;
    Vector<SymbolicScope> scopes_;
    Vector<ScopeId> real_scopes_; // By number in the shape.
    Vector<SymbolicValue> new_cells_;
    Vector<RealCell> real_cells_;
    HashMap<std::uint64_t, std::size_t> real_cell_indices_;
    Vector<Precondition> shape_;
    ScopeId first_scope_ = 0;
    Vector<SymbolicValue> first_arguments_;
};

} // namespace esokit::shtriped
