#pragma once

#include "common/memory/memory.hpp"

#include <algorithm>
#include <cassert>
#include <cstddef>
#include <cstdint>
#include <limits>
#include <new>
#include <span>
#include <utility>

namespace esokit {

// A stack whose pushes are unchecked: room is made beforehand, once for many. Items move as bytes when it grows.
// Unlike a vector it grows in place, so a large one is never held twice.
template <class T, std::size_t first_capacity = 64>
class Stack {
public:
    Stack() = default;
    ~Stack() {
        truncate(0);
        deallocate(first_, capacity() * item_bytes);
    }
    Stack(Stack&& other) noexcept { swap(other); }
    Stack& operator=(Stack&& other) noexcept {
        swap(other);
        return *this;
    }

    void swap(Stack& other) noexcept {
        std::swap(first_, other.first_);
        std::swap(top_, other.top_);
        std::swap(limit_, other.limit_);
    }

    std::size_t size() const { return static_cast<std::size_t>(top_ - first_); }
    std::size_t capacity() const { return static_cast<std::size_t>(limit_ - first_); }
    bool empty() const { return top_ == first_; }
    bool is_full() const { return top_ == limit_; }
    bool has_room(std::size_t count) const { return has_room_above(top_, count); }
    bool has_room_above(const T* top, std::size_t count) const {
        return reinterpret_cast<std::uintptr_t>(top) + count * item_bytes <= reinterpret_cast<std::uintptr_t>(limit_);
    }

    // Its capacity never passes `most`, which must allow for `count`.
    void make_room(std::size_t count, std::size_t most = std::numeric_limits<std::size_t>::max()) {
        if (has_room(count)) return;
        const std::size_t used = size();
        const std::size_t wanted = std::min(std::max<std::size_t>(used + count + used / 2, first_capacity), most);
        assert(wanted >= used + count);
        if (wanted > std::numeric_limits<std::size_t>::max() / item_bytes) throw std::bad_alloc();
        first_ = static_cast<T*>(reallocate(first_, capacity() * item_bytes, wanted * item_bytes));
        top_ = first_ + used;
        limit_ = first_ + wanted;
    }

    void push(T item) {
        assert(!is_full());
        ::new (top_++) T(std::move(item));
    }
    T pop() {
        assert(!empty());
        return std::move(*--top_); // What is left behind needs no destructor.
    }
    void drop(std::size_t count) {
        for (; count != 0; --count) (--top_)->~T();
    }
    void truncate(std::size_t new_size) { drop(size() - new_size); }

    T& operator[](std::size_t index) const { return first_[index]; }
    T& back() const { return top_[-1]; }
    std::span<T> items() const { return {first_, top_}; }
    std::span<T> last(std::size_t count) const { return {top_ - count, count}; }

    // A height in bytes, which unlike a size takes no division.
    std::size_t mark() const { return reinterpret_cast<const char*>(top_) - reinterpret_cast<const char*>(first_); }
    T* at_mark(std::size_t mark) const { return reinterpret_cast<T*>(reinterpret_cast<char*>(first_) + mark); }

    // For a loop that keeps the top in a register.
    T* top() const { return top_; }
    void set_top(T* top) { top_ = top; }

private:
    static constexpr std::size_t item_bytes = sizeof(T); // NOLINT(bugprone-sizeof-expression): T may be a pointer.

    T* first_ = nullptr;
    T* top_ = nullptr;
    T* limit_ = nullptr;
};

} // namespace esokit
