#pragma once

#include "shtriped/vm/skipping/rule.hpp"

namespace esokit::shtriped {

// The state from which an exploration starts: the machine's, or that of an exploration further out.
class World {
public:
    // Tells scopes apart. 0 is the null scope.
    using Handle = std::uintptr_t;

    struct Sighting {
        Form::Kind kind = Form::Kind::Undeclared;
        const Function* function = nullptr;
        Handle scope = 0;
        Integer value;
    };

    virtual ~World() = default;
    // With `to_overwrite`, any value is just Declared.
    virtual Sighting look(Spot::Kind kind, Handle scope, std::uint32_t slot, bool to_overwrite) = 0;
};

class RealWorld final : public World {
public:
    explicit RealWorld(const Head& head) : head_(head) {}

    Sighting look(Spot::Kind kind, Handle scope, std::uint32_t slot, bool to_overwrite) override {
        auto* const real = reinterpret_cast<Scope*>(scope);
        switch (kind) {
        case Spot::Kind::HeadScope: return {Form::Kind::Scope, nullptr, handle_of(*head_.scope)};
        case Spot::Kind::Parent: return {Form::Kind::Scope, nullptr, handle_of(real->parent)};
        case Spot::Kind::Argument: return sighting_of(head_.arguments[slot], to_overwrite);
        case Spot::Kind::Global: return sighting_of(head_.globals[slot], to_overwrite);
        default: return sighting_of(real->cell(slot), to_overwrite);
        }
    }

private:
    static Handle handle_of(Scope* scope) { return reinterpret_cast<Handle>(scope); }
    static Sighting sighting_of(Word word, bool to_overwrite) {
        if (word == undeclared) return {};
        if (to_overwrite) return {Form::Kind::Declared};
        if (is_integer(word)) return {Form::Kind::Integer, nullptr, 0, Integer::share(word)};
        return {Form::Kind::Closure, as_closure(word)->function, handle_of(as_closure(word)->scope)};
    }

    const Head& head_;
};

} // namespace esokit::shtriped
