#pragma once

#include "common/memory/memory.hpp"
#include "sts/library/builtins.hpp"
#include "sts/runtime/store.hpp"

#include <functional>
#include <memory>
#include <string_view>

namespace esokit::sts {

using EmbedderAction = std::function<Value(Call&)>;

// Dynamic scope by shallow binding: `cell` is the newest binding of this name, and each call restores the ones it
// replaced. A lookup never walks the call stack.
//
// Compiled code also has nameless symbols for its literals and its scratch numbers, so all operands look alike.
struct Symbol : Metered {
    Cell* cell = nullptr;  // Never null. Counted, unless it is the table's unbound cell.
    std::size_t scope = 0; // How many calls were running when it was bound; 0 for a global.
    std::shared_ptr<const EmbedderAction> embedder_action;
    std::size_t hidden_global_hint = 0; // Where the machine last found the global that a local hides.
    Meaning meaning;
    String name;

    bool is_bound() const { return !cell->value.is_unbound(); }
};

class Symbols {
public:
    explicit Symbols(Store& store) : store_(store) { unbound_.flags = Object::read_only; }
    ~Symbols() {
        for (const auto& [name, symbol] : table_) release(symbol->cell);
    }
    Symbols(const Symbols&) = delete;
    Symbols& operator=(const Symbols&) = delete;

    Symbol* find(std::string_view name) const {
        const auto found = table_.find(name);
        return found == table_.end() ? nullptr : found->second.get();
    }

    Symbol& intern(std::string_view name) {
        if (Symbol* known = find(name)) return *known;
        auto symbol = std::make_unique<Symbol>();
        symbol->cell = &unbound_;
        symbol->meaning = meaning_of(name);
        symbol->name = name;
        const std::string_view key = symbol->name;
        return *table_.emplace(key, std::move(symbol)).first->second;
    }

    // Lets go of a cell that a symbol held.
    void release(Cell* cell) {
        if (cell != &unbound_) store_.release(cell);
    }

    const HashMap<std::string_view, std::unique_ptr<Symbol>>& all() const { return table_; }

private:
    Store& store_;
    // Its flag fails the fast paths that write, and its value those that read.
    Cell unbound_{Value::unbound()};
    HashMap<std::string_view, std::unique_ptr<Symbol>> table_;
};

} // namespace esokit::sts
