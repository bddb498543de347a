#include "common/memory/memory.hpp"

#include "common/host/meter.hpp"

#include <cstdlib>
#include <new>

namespace esokit {
namespace {

// With malloc's own overhead, so that many small blocks cannot outgrow the limit.
std::size_t true_cost(std::size_t bytes) {
    constexpr std::size_t overhead = 16;
    return bytes > SIZE_MAX - overhead ? SIZE_MAX : bytes + overhead;
}

} // namespace

void* allocate(std::size_t bytes) {
    Meter* meter = Meter::current();
    if (meter != nullptr) meter->charge(true_cost(bytes));
    if (void* block = std::malloc(bytes)) return block;
    if (meter != nullptr) meter->refund(true_cost(bytes));
    throw std::bad_alloc();
}

void* reallocate(void* block, std::size_t old_bytes, std::size_t new_bytes) {
    if (block == nullptr) return allocate(new_bytes);
    Meter* meter = Meter::current();
    if (meter != nullptr && new_bytes > old_bytes) meter->check_room(new_bytes - old_bytes);
    void* moved = std::realloc(block, new_bytes > 0 ? new_bytes : 1);
    if (moved == nullptr) throw std::bad_alloc();
    if (meter != nullptr && new_bytes > old_bytes) meter->charge(new_bytes - old_bytes);
    if (meter != nullptr && new_bytes < old_bytes) meter->refund(old_bytes - new_bytes);
    return moved;
}

void deallocate(void* block, std::size_t bytes) noexcept {
    if (block == nullptr) return;
    if (Meter* meter = Meter::current()) meter->refund(true_cost(bytes));
    std::free(block);
}

} // namespace esokit
