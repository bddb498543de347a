// The part of Store that frees arrays. Only an array can hold a cell, so every cycle passes through one, and trial
// deletion finds them without knowing any roots: an array with more references than arrays account for is in use.

#include "sts/runtime/store.hpp"

#include <algorithm>

namespace esokit::sts {

void Store::move_to_ring(Array& array, Array& ring) noexcept {
    array.previous_->next_ = array.next_;
    array.next_->previous_ = array.previous_;
    array.previous_ = ring.previous_;
    array.next_ = &ring;
    ring.previous_->next_ = &array;
    ring.previous_ = &array;
}

void Store::clear(Array& array) noexcept {
    drop_index(array);
    const std::span<Value> slots = array.slots();
    const std::size_t before = std::exchange(array.room_before_, 0);
    const std::size_t capacity = before + std::exchange(array.size_, 0) + std::exchange(array.room_after_, 0);
    array.slots_ = nullptr;
    std::destroy(slots.begin(), slots.end());
    pool_.give_any(slots.data() - before, capacity * sizeof(Value));
}

void Store::free_array(Array& array) noexcept {
    move_to_ring(array, dying_);
    if (std::exchange(is_freeing_arrays_, true)) return;
    while (dying_.next_ != &dying_) {
        Array& last = *dying_.previous_;
        dying_.previous_ = last.previous_;
        last.previous_->next_ = &dying_;
        clear(last);
        pool_.give(&last, sizeof(Array));
        --array_count_;
    }
    is_freeing_arrays_ = false;
}

void Store::free_ring(Array& ring) noexcept {
    // The extra reference keeps each in the ring while the others let go of it.
    for (Array* array = ring.next_; array != &ring; array = array->next_) ++array->references;
    for (Array* array = ring.next_; array != &ring; array = array->next_) clear(*array);
    while (ring.next_ != &ring) free_array(*ring.next_);
}

void Store::discount_inner_references(Array& ring) {
    for (Array* array = ring.next_; array != &ring; array = array->next_) {
        for (const Value& slot : array->slots()) {
            if (!slot.contents().is_array()) continue;
            if (!slot.is_cell() || --slot.cell().references == 0) --slot.contents().array().references;
        }
    }
}

void Store::restore_inner_references(Array& ring) {
    for (Array* array = ring.next_; array != &ring; array = array->next_) {
        array->reached_ = false;
        for (const Value& slot : array->slots()) {
            if (!slot.contents().is_array()) continue;
            if (!slot.is_cell() || slot.cell().references++ == 0) ++slot.contents().array().references;
        }
    }
}

// Moves the arrays that still have references, and all that they hold. Gives the number of slots among them.
std::size_t Store::gather_reachable(Array& from, Array& reached) {
    const auto reach = [&reached](Array& array) {
        array.reached_ = true;
        move_to_ring(array, reached);
    };
    for (Array* next = from.next_; next != &from;) {
        Array& array = *std::exchange(next, next->next_);
        if (array.references != 0) reach(array);
    }
    std::size_t slots = 0;
    for (Array* array = reached.next_; array != &reached; array = array->next_) {
        slots += array->size();
        for (const Value& slot : array->slots())
            if (slot.contents().is_array() && !slot.contents().array().reached_) reach(slot.contents().array());
    }
    return slots;
}

void Store::collect_cycles() {
    if (living_.next_ == &living_) return plan_collection(0);
    // A new head takes over the whole ring, and what is in use then moves back.
    Array garbage;
    move_to_ring(garbage, living_);
    garbage.next_ = living_.next_;
    garbage.next_->previous_ = &garbage;
    living_.previous_ = living_.next_ = &living_;

    discount_inner_references(garbage);
    const std::size_t work = gather_reachable(garbage, living_);
    restore_inner_references(living_);
    restore_inner_references(garbage);
    free_ring(garbage);
    plan_collection(work);
}

std::size_t Store::unpooled_bytes() const {
    return meter_.memory_used() - std::min(meter_.memory_used(), pool_.reserved_bytes());
}

// Garbage may grow in proportion to what the next collection must visit, and into at most half of the memory left.
void Store::plan_collection(std::size_t work) {
    constexpr std::size_t fewest_arrays = 1000;
    constexpr std::size_t fewest_bytes = std::size_t{1} << 20;
    constexpr std::size_t bytes_per_array = 512;

    const std::size_t room = (meter_.max_memory() - meter_.memory_used()) / 2;
    const std::size_t arrays = std::min(array_count_ + work / 4, room / bytes_per_array + array_count_ / 8);
    array_threshold_ = array_count_ + std::max(arrays, fewest_arrays);
    memory_threshold_ = unpooled_bytes() + std::min(std::max(meter_.memory_used(), fewest_bytes), room);
}

} // namespace esokit::sts
