#pragma once

#include "common/integer.hpp"
#include "common/memory/heap.hpp"

#include <bit>
#include <cassert>
#include <span>

namespace esokit::sahutorepol {

// Every value is one word. Names give every type, so a word needs no tag beyond what the collector asks for:
//   i         even when it fits 63 bits, as in Integer; else an object, a BigInteger. No value has both forms.
//   b         the `i` 0 or 1.
//   n         the bits of the double. Whatever holds one knows it, and does not mark it.
//   the rest  an object: its address plus one.
using Word = Integer::Word;

// In a variable before its declaration runs, and in a member before its first use. No arithmetic makes this NaN.
constexpr Word undeclared = -1;

constexpr Word small_word(std::int64_t value) {
    return value * 2;
}
constexpr Word boolean_word(bool value) {
    return small_word(value ? 1 : 0);
}
inline Word number_word(double value) {
    return std::bit_cast<Word>(value);
}
inline double number_of(Word word) {
    return std::bit_cast<double>(word);
}
inline Word word_of(const Collected* object) {
    return static_cast<Word>(reinterpret_cast<std::uintptr_t>(object)) + 1;
}
template <class T>
T& as(Word word) {
    assert((word & 3) == 1);
    return *static_cast<T*>(reinterpret_cast<Collected*>(static_cast<std::uintptr_t>(word - 1)));
}
inline void mark_word(Heap& heap, Word word, char type) {
    if (type != 'n' && (word & 3) == 1) heap.mark(&as<Collected>(word));
}

// Boxed, so that registers are copied without counting references.
struct BigInteger final : Collected {
    explicit BigInteger(Integer initial) : value(std::move(initial)) {}
    void trace(Heap& /*heap*/) override {}

    Integer value;
};

inline Integer integer_of(Word word) {
    return Integer::is_small(word) ? Integer::adopt(word) : as<BigInteger>(word).value;
}
inline Word integer_word(Heap& heap, Integer value) {
    return value.is_small() ? value.word() : word_of(heap.make<BigInteger>(std::move(value)));
}

// A variable that an inner function captures.
struct Cell final : Collected {
    Cell(char value_type, Word initial) : type(value_type), value(initial) {}
    void trace(Heap& heap) override { mark_word(heap, value, type); }

    char type;
    Word value;
};

struct Function;
struct Type;

// An `f` or an `m`. It is followed by the words that `function.held` describes: captured cells, the object that a
// member function is bound to, or the value that a fisher gives.
struct Closure final : Collected {
    explicit Closure(Function& code) : function(code) {}
    void trace(Heap& heap) override;
    Word* held() { return reinterpret_cast<Word*>(this + 1); }

    Function& function;
};

// A value of a defined type. It is followed by a word for each of `type.members`.
struct Object final : Collected {
    explicit Object(const Type& its_type) : type(its_type) {}
    void trace(Heap& heap) override;
    Word* members() { return reinterpret_cast<Word*>(this + 1); }

    const Type& type;
};

} // namespace esokit::sahutorepol
