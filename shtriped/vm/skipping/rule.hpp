#pragma once

#include "shtriped/runtime/value.hpp"
#include "shtriped/vm/skipping/bound.hpp"

#include <memory>

namespace esokit::shtriped {

// A loop's header is the moment just after a tail call, when the function, its arguments and its closure's scope are
// all that is left of the frame. An iteration leads from one header to the next of the same function in the same frame.
struct LoopHeader {
    const Function* function;
    Word* arguments;
    Scope** scope;
    Word* globals;
    std::uint64_t depth_room; // How many more calls the depth limit allows.
};

// A scope, numbered in the order in which it was first read. 0 is the null scope.
using ScopeId = std::uint32_t;

struct MemoryLocation {
    enum class Kind : std::uint8_t { HeaderScope, Argument, Global, Cell, Parent };
    Kind kind;
    ScopeId scope = 0; // For a Cell or a Parent.
    std::uint32_t slot = 0;

    bool operator==(const MemoryLocation&) const = default;
};

// What is at a location, apart from an integer's value.
struct ValueType {
    // A cell that is written before it is read is just Declared.
    enum class Kind : std::uint8_t { Undeclared, Declared, Integer, Closure, Scope };
    Kind kind = Kind::Undeclared;
    const Function* function = nullptr; // For a Closure.
    ScopeId scope = 0;                  // For a Closure or a Scope.

    bool has_scope() const { return kind == Kind::Closure || kind == Kind::Scope; }
    bool operator==(const ValueType&) const = default;
};

// One thing that an iteration relies on finding. Different scope numbers stand for different scopes.
struct Precondition {
    MemoryLocation location;
    ValueType type;
    Symbol symbol = 0; // Stands for an Integer's value.

    bool operator==(const Precondition&) const = default;
};

// A symbol for how often an inner loop repeats, where that is no polynomial: a quotient or a root.
// The proofs hold for any value that is not negative and meets the conditions; this is only the way to find one.
struct InnerCount {
    Symbol symbol;
    Bound bound;

    Integer evaluate(std::span<const Integer> values) const { return bound.extent(values).value_or(0); }
    bool operator==(const InnerCount&) const = default;
};

struct Effect {
    MemoryLocation location;
    ValueType type;
    Polynomial number; // For an Integer. The iteration symbol is the last iteration that is skipped.
    // It writes to a scope that each iteration replaces. Only the first iteration's was there before, and may be seen
    // again.
    bool is_of_first_iteration = false;

    bool operator==(const Effect&) const = default;
};

// A scope that the last iteration made and that outlives it. These are numbered after those of the shape.
struct NewScope {
    const Function* owner;
    ScopeId parent;

    bool operator==(const NewScope&) const = default;
};

// For how many iterations a rule holds from one state.
struct TripCount {
    Integer iterations;
    const Bound* limit = nullptr; // The bound that ends it.
    bool is_endless = false;
};

// A proved fact about a loop: if a header has this shape, the conditions hold, and the bounds hold in iterations 0 to n
// - 1, then those n iterations run without error, input or output, and do nothing but these effects.
struct Rule : Metered {
    Vector<Precondition> shape;
    std::size_t symbol_count = first_free_symbol;
    Vector<InnerCount> counts;   // Each may use those before it.
    Vector<Polynomial> zeros;    // The conditions.
    Vector<Bound> bounds;        // With whole coefficients.
    Vector<NewScope> new_scopes; // Parents first.
    Vector<Effect> effects;
    std::uint64_t depth = 0; // How many calls deep an iteration goes.

    // These guide the choice of a rule, and prove nothing.
    std::int64_t iteration_cost = 1; // About how many instructions an iteration takes without it.
    std::size_t level = 0;           // Above that of every rule that skips a part of its iteration in the same frame.
    std::int64_t last_used = 0;

    // Drops the conditions and bounds that others imply, and the counts that nothing uses.
    void simplify();
    // `values` holds the shape's integers, and gets the counts.
    TripCount trip_count(Vector<Integer>& values) const;
    // Whether skipping is quicker than running.
    bool is_worth(const TripCount& trips) const;
    bool proves_the_same_as(const Rule& other) const;
};

// About how many instructions take as long as applying a rule.
constexpr std::int64_t skip_cost = 64;

// The rules of each function, the highest level first, and among equals the newest.
class RuleBook {
public:
    std::span<const std::unique_ptr<Rule>> rules_of(const Function& function) const {
        if (function.number >= rules_.size()) return {};
        return rules_[function.number];
    }
    // False if it was known already.
    bool add(const Function& function, Rule rule);
    void note_use(Rule& rule) { rule.last_used = ++uses_; }

private:
    Vector<Vector<std::unique_ptr<Rule>>> rules_;
    std::int64_t uses_ = 0;
};

// Gives the next number to a scope that is new, or checks one that has its number. `known` is indexed by number.
template <class ScopeReference>
bool bind_scope(Vector<ScopeReference>& known, ScopeId id, ScopeReference scope) {
    if (id < known.size()) return known[id] == scope;
    if (std::ranges::find(known, scope) != known.end()) return false;
    known.push_back(scope);
    return true;
}

} // namespace esokit::shtriped
