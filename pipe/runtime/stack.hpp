#pragma once

#include <cstddef>
#include <cstdint>
#include <span>
#include <utility>

namespace esokit::pipe {

// Values grow only by counting, so no run lasts long enough to overflow one.
using Value = std::uint64_t;

// A stack in metered memory. Unlike a vector it grows in place, so a large one is never held twice.
class Stack {
public:
    Stack() = default;
    Stack(Stack&& other) noexcept
        : values_(std::exchange(other.values_, nullptr)), size_(std::exchange(other.size_, 0)),
          capacity_(std::exchange(other.capacity_, 0)) {}
    ~Stack() { release(); }

    std::size_t size() const { return size_; }
    std::size_t capacity() const { return capacity_; }
    std::span<const Value> values() const { return {values_, size_}; }
    bool has_on_top(Value value) const { return size_ != 0 && values_[size_ - 1] == value; }

    bool is_full() const { return size_ == capacity_; }
    void grow();
    // The stack must not be full.
    void push(Value value) { values_[size_++] = value; }
    Value pop() { return size_ == 0 ? 0 : values_[--size_]; }
    void clear() {
        size_ = 0;
        if (capacity_ > largest_kept) [[unlikely]]
            release();
    }

    // For changing many values at once, within the capacity.
    Value* data() { return values_; }
    void set_size(std::size_t size) { size_ = size; }

private:
    // A scope that is entered again and again keeps its memory, unless that is much.
    static constexpr std::size_t largest_kept = 4096;

    void release();

    Value* values_ = nullptr;
    std::size_t size_ = 0;
    std::size_t capacity_ = 0;
};

} // namespace esokit::pipe
