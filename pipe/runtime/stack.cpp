#include "pipe/runtime/stack.hpp"

#include "common/memory/memory.hpp"

namespace esokit::pipe {

void Stack::grow() {
    constexpr std::size_t first_capacity = 8;
    const std::size_t capacity = capacity_ == 0 ? first_capacity : capacity_ + capacity_ / 2;
    const std::size_t bytes = capacity * sizeof(Value);
    void* block = values_ == nullptr ? allocate(bytes) : reallocate(values_, capacity_ * sizeof(Value), bytes);
    values_ = static_cast<Value*>(block);
    capacity_ = capacity;
}

void Stack::release() {
    if (values_ != nullptr) deallocate(values_, capacity_ * sizeof(Value));
    values_ = nullptr;
    capacity_ = 0;
}

} // namespace esokit::pipe
