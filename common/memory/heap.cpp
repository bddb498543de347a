#include "common/memory/heap.hpp"

#include <algorithm>
#include <cassert>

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
    assert(objects_.empty() && pooled_bytes_ == 0);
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
    Collected** kept = objects_.at_mark(0);
    for (Collected* object : objects_.items()) {
        if (std::exchange(object->marked_, false)) {
            *kept++ = object;
            continue;
        }
        const std::size_t bytes = object->bytes_;
        object->~Collected();
        return_slot(object, bytes);
    }
    objects_.set_top(kept);
}

// Doubling keeps the work linear. Near the limit, collecting sooner keeps garbage from being what passes it.
void Heap::set_threshold() {
    const std::size_t live = meter_.memory_used() - std::min(spare_bytes(), meter_.memory_used());
    std::size_t growth = std::max(live, least_growth);
    if (!meter_.has_room(growth + std::min(growth, SIZE_MAX - growth)))
        growth = std::min(growth, std::max((meter_.max_memory() - live) / 2, live / 16));
    threshold_ = live + growth;
}

void Heap::return_slot(void* slot, std::size_t bytes) {
    if (bytes > largest_pooled) return deallocate(slot, bytes);
    assert(bytes <= pooled_bytes_);
    pool_.give(slot, bytes);
    pooled_bytes_ -= bytes;
}

} // namespace esokit
