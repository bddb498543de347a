#pragma once

#include <cstddef>
#include <deque>
#include <functional>
#include <string>
#include <unordered_map>
#include <vector>

// Memory that counts towards --max-memory. Whatever grows with a program's text or its data lives here.
//
//   memory  `allocate`, which charges the current meter, and the standard containers on it
//   stack   a growable stack with unchecked pushes, for evaluators
//   pool    free lists of small blocks, by size; it takes whole chunks from `allocate`
//   heap    a mark-and-sweep collector over a pool, for values that can form cycles
//
// A block must be freed under the meter that it was allocated under, or under none once that meter is done with.
namespace esokit {

// These charge and refund the thread's current meter, if there is one. They throw when the limit is reached.
void* allocate(std::size_t bytes);
void* reallocate(void* block, std::size_t old_bytes, std::size_t new_bytes);
void deallocate(void* block, std::size_t bytes) noexcept;

template <class T>
struct Allocator {
    using value_type = T;

    Allocator() = default;
    template <class Other>
    Allocator(const Allocator<Other>& /*other*/) {}

    T* allocate(std::size_t count) { return static_cast<T*>(esokit::allocate(count * item_bytes)); }
    void deallocate(T* block, std::size_t count) noexcept { esokit::deallocate(block, count * item_bytes); }
    bool operator==(const Allocator&) const = default;

private:
    static constexpr std::size_t item_bytes = sizeof(T); // NOLINT(bugprone-sizeof-expression): T may be a pointer.
};

template <class T>
using Vector = std::vector<T, Allocator<T>>;
template <class T>
using Deque = std::deque<T, Allocator<T>>;
template <class Key, class Value, class Hash = std::hash<Key>>
using HashMap = std::unordered_map<Key, Value, Hash, std::equal_to<Key>, Allocator<std::pair<const Key, Value>>>;
using String = std::basic_string<char, std::char_traits<char>, Allocator<char>>;

// A base class for objects made with `new` or `make_unique` that should count.
struct Metered {
    static void* operator new(std::size_t bytes) { return allocate(bytes); }
    static void operator delete(void* block, std::size_t bytes) { deallocate(block, bytes); }
};

} // namespace esokit
