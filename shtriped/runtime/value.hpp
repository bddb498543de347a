#pragma once

#include "common/integer.hpp"
#include "common/memory/heap.hpp"
#include "shtriped/runtime/program.hpp"

#include <algorithm>
#include <cassert>

namespace esokit::shtriped {

// What a variable holds: an Integer's word, or a pointer to a closure's record with its low bits 11.
// A cell that holds a big integer owns one reference to it.
using Word = Integer::Word;

constexpr Word closure_tag = 3;
constexpr Word undeclared = closure_tag; // The null closure.
constexpr Word small_one = 2;

inline bool is_integer(Word word) {
    return (word & closure_tag) != closure_tag;
}
inline bool is_closure(Word word) {
    return !is_integer(word) && word != undeclared;
}

// The cell takes over the caller's reference.
inline void move_into(Word& cell, Word word) {
    Integer::release(std::exchange(cell, word));
}
inline void copy_into(Word& cell, Word word) {
    Integer::retain(word);
    move_into(cell, word);
}

// The captured variables of one call. Their cells follow it in memory, and then room for the closures' records.
struct alignas(Word) Scope final : Collected {
    Scope(const Function& function, Scope* outer) : owner(&function), parent(outer) {
        std::ranges::fill(cells(), undeclared);
    }
    ~Scope() override {
        for (const Word word : cells()) Integer::release(word);
    }
    static Scope* make(Heap& heap, const Function& function, Scope* outer) {
        return heap.make_with_tail<Scope>((function.scope_size + function.record_count) * sizeof(Word), function,
                                          outer);
    }
    static Scope* around(Word* first_cell) { return reinterpret_cast<Scope*>(first_cell) - 1; }

    Word& cell(std::uint32_t slot) { return reinterpret_cast<Word*>(this + 1)[slot]; }
    std::span<Word> cells() { return {&cell(0), owner->scope_size}; }
    void trace(Heap& heap) override;

    const Function* owner;
    Scope* parent;
};

// No program can tell two closures with the same function and scope apart, so they share one record: a word that
// points to the function and lies at a fixed place in the scope. Making a closure allocates nothing.
struct Closure {
    const Function* function;
    Scope* scope;
};

inline Word make_closure(const Function& function, Scope* scope) {
    assert((scope == nullptr) == (function.record_slot == no_slot));
    if (scope == nullptr) return reinterpret_cast<Word>(&function.own_record) + closure_tag;
    Word& record = scope->cell(function.record_slot);
    record = function.own_record;
    return reinterpret_cast<Word>(&record) + closure_tag;
}

inline Closure as_closure(Word word) {
    assert(is_closure(word));
    Word* const record = reinterpret_cast<Word*>(word - closure_tag);
    const auto* const function = reinterpret_cast<const Function*>(*record);
    return {function, function->record_slot == no_slot ? nullptr : Scope::around(record - function->record_slot)};
}

inline void mark_word(Heap& heap, Word word) {
    if (is_closure(word)) heap.mark(as_closure(word).scope);
}

inline void Scope::trace(Heap& heap) {
    heap.mark(parent);
    for (const Word word : cells()) mark_word(heap, word);
}

} // namespace esokit::shtriped
