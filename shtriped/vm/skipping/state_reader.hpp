#pragma once

#include "shtriped/vm/skipping/rule.hpp"

namespace esokit::shtriped {

// The state from which an exploration starts: the machine's, or that of an exploration further out.
class StateReader {
public:
    // Tells scopes apart. 0 is the null scope.
    using Handle = std::uintptr_t;

    struct ConcreteValue {
        ValueType::Kind kind = ValueType::Kind::Undeclared;
        const Function* function = nullptr;
        Handle scope = 0;
        Integer value;
    };

    virtual ~StateReader() = default;
    // With `to_overwrite`, any value is just Declared.
    virtual ConcreteValue read(MemoryLocation::Kind kind, Handle scope, std::uint32_t slot, bool to_overwrite) = 0;
};

class MachineStateReader final : public StateReader {
public:
    explicit MachineStateReader(const LoopHeader& header) : header_(header) {}

    ConcreteValue read(MemoryLocation::Kind kind, Handle scope, std::uint32_t slot, bool to_overwrite) override {
        auto* const real = reinterpret_cast<Scope*>(scope);
        switch (kind) {
        case MemoryLocation::Kind::HeaderScope: return {ValueType::Kind::Scope, nullptr, handle_of(*header_.scope)};
        case MemoryLocation::Kind::Parent: return {ValueType::Kind::Scope, nullptr, handle_of(real->parent)};
        case MemoryLocation::Kind::Argument: return value_of(header_.arguments[slot], to_overwrite);
        case MemoryLocation::Kind::Global: return value_of(header_.globals[slot], to_overwrite);
        default: return value_of(real->cell(slot), to_overwrite);
        }
    }

private:
    static Handle handle_of(Scope* scope) { return reinterpret_cast<Handle>(scope); }
    static ConcreteValue value_of(Word word, bool to_overwrite) {
        if (word == undeclared) return {};
        if (to_overwrite) return {ValueType::Kind::Declared};
        if (is_integer(word)) return {ValueType::Kind::Integer, nullptr, 0, Integer::share(word)};
        return {ValueType::Kind::Closure, as_closure(word).function, handle_of(as_closure(word).scope)};
    }

    const LoopHeader& header_;
};

} // namespace esokit::shtriped
