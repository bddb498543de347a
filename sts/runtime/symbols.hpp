#pragma once

#include "common/memory/memory.hpp"
#include "sts/runtime/meaning.hpp"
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
    Meaning meaning;                    // As an action. `meaning_of` fills it in when first asked.
    bool has_meaning = false;
    Value native; // The library's native function of this name, once made. There is just one, for guards to compare.
    String name;

    bool is_bound() const { return !cell->value.is_unbound(); }
};

class Symbols {
public:
    explicit Symbols(Store& store) : store_(store) { unbound_.flags = Cell::read_only; }
    ~Symbols() {
        for (const auto& [name, symbol] : table_) release(symbol->cell);
    }
    Symbols(const Symbols&) = delete;
    Symbols& operator=(const Symbols&) = delete;

    Symbol* find(std::string_view name) const {
        const auto found = table_.find(name);
        if (found == table_.end()) return nullptr;
        Symbol* symbol = found->second.get();
        if (on_found_) on_found_(*symbol);
        return symbol;
    }

    Symbol& intern(std::string_view name) {
        if (Symbol* known = find(name)) return *known;
        auto symbol = std::make_unique<Symbol>();
        symbol->cell = &unbound_;
        symbol->name = name;
        const std::string_view key = symbol->name;
        return *table_.emplace(key, std::move(symbol)).first->second;
    }

    // Nothing can use a name without looking it up, so this is the last moment to give it a value.
    void on_found(std::function<void(Symbol&)> action) { on_found_ = std::move(action); }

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
    std::function<void(Symbol&)> on_found_;
};

} // namespace esokit::sts
