// The part of Store that frees arrays. Only an array can hold a cell, so every cycle passes through one, and trial
// deletion finds them without knowing any roots: an array with more references than arrays account for is in use.

#include "sts/runtime/annex.hpp"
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
    if (annex_of(array) != nullptr) [[unlikely]]
        leave_versions(array);
    Value* const first = array.slots_;
    const std::size_t size = array.size_;
    const std::size_t capacity = has_inline_slots(array) ? 0 : array.room_before_ + size + array.room_after_;
    Value* const block = first - array.room_before_;
    array.slots_ = nullptr;
    array.size_ = array.ready_ = array.room_before_ = array.room_after_ = 0;
    std::destroy_n(first, size);
    pool_.give_any(block, capacity * sizeof(Value));
}

void Store::free_array(Array& array) noexcept {
    constexpr std::size_t deepest = 32;
    if (freeing_depth_ == deepest) return move_to_ring(array, dying_);
    ++freeing_depth_;
    for (Array* next = &array; next != &dying_; next = freeing_depth_ == 1 ? dying_.previous_ : &dying_) {
        next->previous_->next_ = next->next_;
        next->next_->previous_ = next->previous_;
        clear(*next);
        pool_.give(next, sizeof(Array) + next->inline_capacity_ * sizeof(Value));
        --array_count_;
    }
    --freeing_depth_;
}

// Visits each slot, of the array, of its table or of its log, whose contents are an array.
template <class Visit>
void Store::for_each_held_array(const Array& array, const Visit& visit) {
    for (const Value& slot : stored_slots(array))
        if (slot.contents().is_array()) visit(slot);
    if (array.is_table())
        for (const Table::Entry& entry : table_of(array).entries())
            for (const Value* slot : {&entry.key, &entry.value})
                if (slot->contents().is_array()) visit(*slot);
    if (const Annex* annex = annex_of(array))
        for (const Edit* edit = annex->log.latest; edit != nullptr; edit = edit->earlier)
            if (edit->slot.contents().is_array()) visit(edit->slot);
}

void Store::free_ring(Array& ring) noexcept {
    // The extra reference keeps each in the ring while the others let go of it.
    for (Array* array = ring.next_; array != &ring; array = array->next_) ++array->references;
    for (Array* array = ring.next_; array != &ring; array = array->next_) clear(*array);
    while (ring.next_ != &ring) free_array(*ring.next_);
}

void Store::discount_inner_references(Array& ring) {
    for (Array* array = ring.next_; array != &ring; array = array->next_) {
        for_each_held_array(*array, [](const Value& slot) {
            if (!slot.is_cell() || --slot.cell().references == 0) --slot.contents().array().references;
        });
    }
}

void Store::restore_inner_references(Array& ring) {
    for (Array* array = ring.next_; array != &ring; array = array->next_) {
        array->reached_ = false;
        for_each_held_array(*array, [](const Value& slot) {
            if (!slot.is_cell() || slot.cell().references++ == 0) ++slot.contents().array().references;
        });
    }
}

// Moves the arrays that still have references, and all that they hold. Gives the number of slots among them.
std::size_t Store::gather_reachable(Array& from, Array& reached) {
    const auto reach = [&reached](Array& array) {
        if (!std::exchange(array.reached_, true)) move_to_ring(array, reached);
    };
    for (Array* next = from.next_; next != &from;) {
        Array& array = *std::exchange(next, next->next_);
        if (array.references != 0) reach(array);
    }
    std::size_t slots = 0;
    for (Array* array = reached.next_; array != &reached; array = array->next_) {
        slots += array->is_table() ? 2 * array->size() : stored_slots(*array).size();
        for_each_held_array(*array, [&](const Value& slot) { reach(slot.contents().array()); });
        if (Array* newer = newer_of(*array)) reach(*newer); // That has this one's elements.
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

// Garbage may grow in proportion to what the next collection must visit, and into at most half of the memory left.
void Store::plan_collection(std::size_t work) {
    constexpr std::size_t fewest_arrays = 1000;
    constexpr std::size_t fewest_bytes = std::size_t{1} << 20;
    constexpr std::size_t bytes_per_array = 512;

    // A short run need not find out how much memory the machine has.
    const bool is_ample =
        array_count_ == 0 && meter_.memory_used() <= fewest_bytes && meter_.has_room(2 * fewest_bytes);
    const std::size_t room = is_ample ? fewest_bytes : (meter_.max_memory() - meter_.memory_used()) / 2;
    const std::size_t arrays = std::min(array_count_ + work / 4, room / bytes_per_array + array_count_ / 8);
    array_threshold_ = array_count_ + std::max(arrays, fewest_arrays);
    memory_threshold_ = unpooled_bytes() + std::min(std::max(meter_.memory_used(), fewest_bytes), room);
}

} // namespace esokit::sts
