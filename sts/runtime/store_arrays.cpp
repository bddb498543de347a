// The part of Store that makes arrays and changes their lists.
//
// Removing a row from the middle of a large hashmap leaves a hole, so that no other row moves. Holes are closed when
// the script reads the map by position beyond one, or when they outnumber the rows.

#include "common/error.hpp"
#include "common/host/polling.hpp"
#include "sts/runtime/annex.hpp"
#include "sts/runtime/store.hpp"

#include <algorithm>
#include <cstring>
#include <limits>

namespace esokit::sts {

namespace {

constexpr std::size_t most_elements = std::numeric_limits<std::uint32_t>::max() / 2;
constexpr std::size_t most_inline_slots = 8;
// A longer list is not copied when one of its holders changes it; see versions.cpp.
constexpr std::size_t longest_copied = 16;
static_assert(most_inline_slots <= longest_copied, "inline slots cannot move to another version");

// A Value does not know its address, so slots move as bytes.
void move_slots(Value* target, const Value* source, std::size_t count) {
    if (count != 0) std::memmove(static_cast<void*>(target), static_cast<const void*>(source), count * sizeof(Value));
}

void record_edit(Edit* edit, Edit::Kind kind, std::size_t position, Value& displaced) {
    if (edit == nullptr) return;
    edit->kind = kind;
    edit->position = static_cast<std::uint32_t>(position);
    edit->slot = std::move(displaced);
}

} // namespace

[[gnu::noinline]] void Array::settle() const {
    Store::owner_of(this).settle(const_cast<Array&>(*this)); // Its elements stay the same.
}

void Store::check_length(std::size_t elements) {
    if (elements > most_elements) throw limit_error(formatted("an array cannot hold over {} elements", most_elements));
}

Value Store::array(std::size_t capacity) {
    if (array_count_ >= array_threshold_ || unpooled_bytes() > memory_threshold_) [[unlikely]]
        collect_cycles();
    return new_array(capacity);
}

// Runs no collection.
Value Store::new_array(std::size_t capacity) {
    const std::size_t inline_capacity = capacity <= most_inline_slots ? capacity : 0;
    auto* array = ::new (pool_.take(sizeof(Array) + inline_capacity * sizeof(Value))) Array;
    array->inline_capacity_ = static_cast<std::uint8_t>(inline_capacity);
    array->previous_ = living_.previous_;
    array->next_ = &living_;
    living_.previous_->next_ = array;
    living_.previous_ = array;
    ++array_count_;

    Value result = Value::adopt(array);
    if (inline_capacity != 0) {
        array->slots_ = reinterpret_cast<Value*>(array + 1);
    } else {
        check_length(capacity);
        array->slots_ = static_cast<Value*>(pool_.take_any(capacity * sizeof(Value)));
    }
    array->room_after_ = static_cast<std::uint32_t>(capacity);
    return result;
}

bool Store::has_inline_slots(const Array& array) {
    return array.inline_capacity_ != 0 &&
           array.slots_ - array.room_before_ == reinterpret_cast<const Value*>(&array + 1);
}

Value Store::array_of(std::span<Value> slots) {
    constexpr std::size_t room_when_empty = 2; // An empty array is nearly always about to be filled.
    Value result = array(slots.empty() ? room_when_empty : slots.size());
    for (Value& slot : slots) result.array().append(std::move(slot));
    return result;
}

[[gnu::noinline]] Value& Store::share_stored(Array& array, Value& slot) {
    share(slot);
    if (is_watched(array, static_cast<std::size_t>(&slot - array.slots_))) slot.cell().flags |= Cell::watched;
    return slot;
}

// Makes `array` the one reference to a list that has slots of its own. It may still have holes and an older version.
Array& Store::editable(Value& array, bool drops_an_element) {
    Array& original = array.array();
    if (original.is_private()) return original;
    unfold(original);
    if (newer_of(original) != nullptr) restore(original);
    if (Array* older = older_of(original)) {
        // A long log costs more than a copy. Nor may a log keep open an external value that no version holds.
        if (annex_of(*older)->log.size > original.size() / 2 + longest_copied ||
            (drops_an_element && external_count_ != 0))
            restore(*older);
    }
    if (original.references == 1) return original;

    if (original.size() > longest_copied && (original.flags_ & Array::watched) == 0) {
        fork(array);
    } else {
        Value copy = this->array(original.size() + 1);
        for (std::size_t index = 0; index < original.size(); ++index)
            copy.array().append(share_element(original, index));
        array = std::move(copy);
    }
    return array.array();
}

// The elements on the shorter side of the index move, and the instructions that come here do not poll.
void Store::poll_before_moving(const Array& list, std::size_t index) {
    poll_before_work_on(meter_, std::min<std::size_t>(index, list.size() - index) * sizeof(Value));
}

void Store::insert(Value& array, std::size_t index, Value slot) {
    poll_before_moving(array.array(), index);
    Array& list = editable(array, false);
    assert(index <= list.size());
    const bool is_append = index == list.size();
    if (is_append && list.is_private()) {
        if (list.room_after_ == 0) make_room(list, false);
        return list.append(std::move(slot));
    }
    // Settling an element on the index's behalf could rearrange this very list.
    const Value& element = slot.contents();
    if (!is_append || (element.is_array() && element.array().ready_ != element.array().size_)) drop_index(list);
    if (!is_append) settle(list);

    const std::size_t stored = stored_slots(list).size();
    const std::size_t position = is_append ? stored : index;
    const bool at_front = position < stored / 2;
    if ((at_front ? list.room_before_ : list.room_after_) == 0) make_room(list, at_front);
    Edit* edit = new_edit(list);
    if (RowIndex* rows = current_index(list)) rows->add(slot, position);
    if (stored == list.size()) ++list.ready_;
    fill_gap(list, position, at_front, std::move(slot));
    Value nothing;
    record_edit(edit, Edit::Kind::Inserted, position, nothing);
}

void Store::remove_anywhere(Value& array, std::size_t index) {
    poll_before_moving(array.array(), index);
    Array& list = editable(array, true);
    assert(index < list.size());
    if (index != 0 || list.ready_ == 0) settle(list);
    remove_stored(list, index);
}

// Gives the slot, unless an older version keeps it. The array has no holes, or the slot is its first.
Value Store::remove_stored(Array& array, std::size_t index) {
    if (annex_of(array) == nullptr) {
        --array.ready_;
        return close_gap(array, index);
    }
    Edit* edit = new_edit(array);
    if (RowIndex* rows = current_index(array); rows != nullptr && !rows->try_erase(array.slots_[index].contents()))
        drop_index(array);
    Value removed = close_gap(array, index);
    if (array.ready_ != 0) --array.ready_;
    record_edit(edit, Edit::Kind::Removed, index, removed);
    Annex* annex = annex_of(array);
    if (annex == nullptr || index != 0) return removed;

    // Holes at the front go too, so that the oldest row can always be read at once.
    if (annex->index) annex->index->count_shift();
    while (annex->holes != 0 && array.slots_[0].is_unbound()) {
        edit = new_edit(array);
        Value hole = close_gap(array, 0);
        ++array.size_;
        --annex->holes;
        record_edit(edit, Edit::Kind::Removed, 0, hole);
        if (annex->index) annex->index->count_shift();
    }
    array.ready_ = annex->holes == 0 ? array.size_ : std::max<std::uint32_t>(array.ready_, 1);
    return removed;
}

void Store::replace(Value& array, std::size_t index, Value slot) {
    replace_in(editable(array, true), index, std::move(slot));
}

void Store::replace_in(Array& list, std::size_t index, Value slot) {
    assert(list.references == 1 && list.shape() == nullptr && newer_of(list) == nullptr);
    drop_index(list);
    Value& place = list.slot(index);
    Edit* edit = new_edit(list);
    Value replaced = std::exchange(place, std::move(slot));
    record_edit(edit, Edit::Kind::Replaced, index, replaced);
}

void Store::remove_row(Value& map, const Array& row) {
    Array& list = editable(map, true);
    const std::size_t position = RowIndex::stored_position(*this, list, row);
    RowIndex* rows = current_index(list);
    const bool has_holes = stored_slots(list).size() != list.size();
    if (position == 0 || (!has_holes && (rows == nullptr || rows->has_repeats() || position + 1 == list.size()))) {
        remove_stored(list, position);
        return;
    }

    Edit* edit = new_edit(list);
    if (rows != nullptr) rows->try_erase(list.slots_[position].contents());
    Value removed = std::exchange(list.slots_[position], Value::unbound());
    record_edit(edit, Edit::Kind::Replaced, position, removed);
    --list.size_;
    list.ready_ = std::min(list.ready_, static_cast<std::uint32_t>(position));
    if (++annex_of(list)->holes <= list.size_) return;
    close_holes(list);
    drop_index(list);
}

// Gives a record or a table its rows.
void Store::unfold(Array& array) {
    if (array.shape() != nullptr) unfold_record(array);
    if (array.is_table()) unfold_table(array);
}

void Store::settle(Array& array) {
    if (array.flags_ == 0) return;
    unfold(array);
    if (newer_of(array) != nullptr) restore(array);
    if (stored_slots(array).size() != array.size()) close_holes(array);
    assert(array.ready_ == array.size_);
}

void Store::detach(Array& array) {
    settle(array);
    if (Array* older = older_of(array)) restore(*older);
}

// The index stays, since rows only move towards the front.
void Store::close_holes(Array& array) {
    if (Array* older = older_of(array)) restore(*older); // Its log counts the holes.
    const std::span<Value> stored = stored_slots(array);
    Annex& annex = *annex_of(array);
    std::size_t from = array.ready_;
    while (!stored[from].is_unbound()) ++from;

    if (annex.holes == 1) {
        close_gap(array, from);
        ++array.size_;
    } else {
        std::size_t to = from;
        for (; from - to < annex.holes; ++from) {
            const bool is_row = !stored[from].is_unbound();
            ::new (&stored[to]) Value(Value::from_bits(stored[from].bits()));
            to += is_row ? 1 : 0;
        }
        move_slots(stored.data() + to, stored.data() + from, stored.size() - from);
        array.room_after_ += annex.holes;
    }
    annex.holes = 0;
    array.ready_ = array.size_;
    drop_unused_annex(array);
}

void Store::make_room(Array& array, bool at_front) {
    const std::size_t size = stored_slots(array).size();
    std::size_t capacity = size + array.room_before_ + array.room_after_;
    Value* block = array.slots_ - array.room_before_;

    if (capacity - size <= size / 2) {
        check_length(size + 1);
        const std::size_t old_bytes = has_inline_slots(array) ? 0 : capacity * sizeof(Value);
        capacity = std::max<std::size_t>(4, 2 * size);
        if (old_bytes > Pool::largest) {
            block = static_cast<Value*>(reallocate(block, old_bytes, capacity * sizeof(Value)));
            prefer_huge_pages(block, capacity * sizeof(Value));
        } else {
            auto* larger = static_cast<Value*>(pool_.take_any(capacity * sizeof(Value)));
            move_slots(larger + array.room_before_, array.slots_, size);
            pool_.give_any(std::exchange(block, larger), old_bytes);
        }
    }
    centre_slots(array, block, capacity, at_front ? (capacity - size + 1) / 2 : 0);
}

// Moves the slots within `block`, where they lie after the array's present room.
void Store::centre_slots(Array& array, Value* block, std::size_t capacity, std::size_t room_before) {
    const std::size_t size = stored_slots(array).size();
    if (room_before != array.room_before_) move_slots(block + room_before, block + array.room_before_, size);
    array.slots_ = block + room_before;
    array.room_before_ = static_cast<std::uint32_t>(room_before);
    array.room_after_ = static_cast<std::uint32_t>(capacity - size - room_before);
}

// These two count holes in the index, and leave `ready_` to the caller.
void Store::fill_gap(Array& array, std::size_t index, bool at_front, Value slot) {
    assert((at_front ? array.room_before_ : array.room_after_) != 0);
    if (at_front) {
        move_slots(array.slots_ - 1, array.slots_, index);
        --array.slots_;
        --array.room_before_;
    } else {
        move_slots(array.slots_ + index + 1, array.slots_ + index, stored_slots(array).size() - index);
        --array.room_after_;
    }
    ::new (array.slots_ + index) Value(std::move(slot));
    ++array.size_;
}

Value Store::close_gap(Array& array, std::size_t index) {
    Value removed = std::move(array.slots_[index]);
    const std::size_t left = stored_slots(array).size() - 1;
    --array.size_;
    if (index < left / 2) {
        move_slots(array.slots_ + 1, array.slots_, index);
        ++array.slots_;
        ++array.room_before_;
    } else {
        move_slots(array.slots_ + index, array.slots_ + index + 1, left - index);
        ++array.room_after_;
    }
    return removed;
}

Annex& Store::annex_for(Array& array) {
    assert(array.shape() == nullptr);
    if (annex_of(array) == nullptr) {
        array.extra_ = ::new (pool_.take(sizeof(Annex))) Annex;
        array.flags_ |= Array::annexed;
    }
    return *static_cast<Annex*>(array.extra_);
}

void Store::drop_unused_annex(Array& array) noexcept {
    Annex* annex = annex_of(array);
    if (annex == nullptr || annex->index || annex->older != nullptr || annex->newer != nullptr || annex->holes != 0 ||
        array.is_table())
        return;
    assert(annex->log.size == 0);
    annex->~Annex();
    pool_.give(annex, sizeof(Annex));
    array.extra_ = nullptr;
    array.flags_ &= static_cast<std::uint8_t>(~Array::annexed);
}

[[gnu::noinline]] void Store::drop_index(Array& array) noexcept {
    if ((array.flags_ & Array::indexed) == 0) return;
    static_cast<Annex*>(array.extra_)->index.reset();
    array.flags_ &= static_cast<std::uint8_t>(~Array::indexed);
    drop_unused_annex(array);
}

} // namespace esokit::sts
