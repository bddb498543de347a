#include "common/memory/heap.hpp"

#include <algorithm>

namespace esokit {
namespace {

// Small enough that short-lived garbage stays in the processor's cache.
constexpr std::size_t least_growth = 128 << 10;

} // namespace

Heap::Heap(Meter& meter) : meter_(meter) {
    set_threshold();
}

Heap::~Heap() {
    for (Collected* object : pending_) object->marked_ = false;
    sweep();
}

void Heap::collect() {
    while (!pending_.empty()) {
        Collected* object = pending_.back();
        pending_.pop_back();
        object->trace(*this);
    }
    sweep();
    set_threshold();
}

void Heap::sweep() {
    for (Collected** link = &objects_; *link != nullptr;) {
        Collected* object = *link;
        if (std::exchange(object->marked_, false)) {
            link = &object->next_;
            continue;
        }
        *link = object->next_;
        const std::size_t bytes = object->bytes_;
        object->~Collected();
        return_slot(object, bytes);
    }
}

// Doubling keeps the work linear. Near the limit, collecting sooner keeps garbage from being what passes it.
void Heap::set_threshold() {
    const std::size_t live = meter_.memory_used() - std::min(spare_bytes(), meter_.memory_used());
    const std::size_t half_the_room = std::max((meter_.max_memory() - live) / 2, live / 16);
    threshold_ = live + std::min(std::max(live, least_growth), half_the_room);
}

void Heap::return_slot(void* slot, std::size_t bytes) {
    if (bytes > largest_pooled) return deallocate(slot, bytes);
    pool_.give(slot, bytes);
    pooled_bytes_ -= bytes;
}

} // namespace esokit
