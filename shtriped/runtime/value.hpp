#pragma once

#include "common/integer.hpp"
#include "common/memory/heap.hpp"
#include "shtriped/runtime/program.hpp"

#include <algorithm>

namespace esokit::shtriped {

// What a variable holds: an Integer's word, or a pointer to a Closure with its low bits 11.
// A cell that holds a big integer owns one reference to it.
using Word = Integer::Word;

constexpr Word closure_tag = 3;
constexpr Word undeclared = closure_tag; // The null closure.
constexpr Word small_one = 2;

struct Closure;

inline bool is_integer(Word word) {
    return (word & closure_tag) != closure_tag;
}
inline bool is_closure(Word word) {
    return !is_integer(word) && word != undeclared;
}
inline Closure* as_closure(Word word) {
    return reinterpret_cast<Closure*>(word - closure_tag);
}
inline Word word_of(Closure* closure) {
    return reinterpret_cast<Word>(closure) + closure_tag;
}

// The cell takes over the caller's reference.
inline void move_into(Word& cell, Word word) {
    Integer::release(std::exchange(cell, word));
}
inline void copy_into(Word& cell, Word word) {
    Integer::retain(word);
    move_into(cell, word);
}

// The captured variables of one call. Their cells follow it in memory.
struct Scope final : Collected {
    Scope(const Function& function, Scope* outer) : owner(&function), parent(outer) {
        std::ranges::fill(cells(), undeclared);
    }
    ~Scope() override {
        for (const Word word : cells()) Integer::release(word);
    }
    static Scope* make(Heap& heap, const Function& function, Scope* outer) {
        return heap.make_with_tail<Scope>(function.scope_size * sizeof(Word), function, outer);
    }

    Word& cell(std::uint32_t slot) { return reinterpret_cast<Word*>(this + 1)[slot]; }
    std::span<Word> cells() { return {&cell(0), owner->scope_size}; }
    void trace(Heap& heap) override;

    const Function* owner;
    Scope* parent;
};

// No program can tell two closures with the same function and scope apart.
struct Closure final : Collected {
    Closure(const Function& code, Scope* outer) : function(&code), scope(outer) {}
    void trace(Heap& heap) override { heap.mark(scope); }

    const Function* function;
    Scope* scope;
};

inline void mark_word(Heap& heap, Word word) {
    if (!is_integer(word)) heap.mark(as_closure(word));
}

inline void Scope::trace(Heap& heap) {
    heap.mark(parent);
    for (const Word word : cells()) mark_word(heap, word);
}

} // namespace esokit::shtriped
