// The part of Store that makes a change to a shared list cost the change alone, much as Baker's persistent arrays do.
//
// The holder that changes the list gets a new Array, which takes the slots. The old Array, which the other holders
// keep, is left with a log that would undo the change. What happens next decides whether a copy is ever made:
//
//   - the old version dies, as when the new one is stored over it: its log is dropped, or joins an older one's;
//   - the new version dies, as when a trial is given up: the old one takes the slots back and undoes the log;
//   - an element of the old version is read while the new one lives: it is *restored*, by a copy.
//
// A write to an element needs no log, because both versions hold the same cell there.

#include "sts/runtime/annex.hpp"
#include "sts/runtime/store.hpp"

#include <algorithm>
#include <memory>
#include <optional>

namespace esokit::sts {

void Store::fork(Value& array) {
    Array& older = array.array();
    Value made = this->array();
    Array& newer = made.array();
    Annex& newer_annex = annex_for(newer);
    Annex& older_annex = annex_for(older);
    assert(older_annex.newer == nullptr && !has_inline_slots(older));

    move_slots_and_index(older, newer);
    if (older.is_table()) {
        newer_annex.table = take_table(older);
        newer.flags_ |= Array::tabled;
    }
    newer.size_ = older.size_;
    newer.ready_ = std::exchange(older.ready_, 0);
    newer_annex.holes = older_annex.holes;
    newer_annex.older = &older;
    older_annex.newer = &newer;
    array = std::move(made);
}

// Null if no older version needs to know. It is made before the change, which then cannot fail, and is filled in after.
Edit* Store::new_edit(Array& array) {
    const Array* older = older_of(array);
    if (older == nullptr) return nullptr;
    Edit* edit = ::new (pool_.take(sizeof(Edit))) Edit;
    UndoLog one{edit, edit, 1};
    annex_of(*older)->log.take(one);
    return edit;
}

// Both have an annex.
void Store::move_slots_and_index(Array& from, Array& to) noexcept {
    to.slots_ = std::exchange(from.slots_, nullptr);
    to.room_before_ = std::exchange(from.room_before_, 0);
    to.room_after_ = std::exchange(from.room_after_, 0);
    annex_of(to)->index = std::move(annex_of(from)->index);
    to.flags_ |= from.flags_ & Array::indexed;
    from.flags_ &= static_cast<std::uint8_t>(~Array::indexed);
}

// The versions in between are restored on the way, so that reading a whole history is never quadratic in its length.
void Store::restore(Array& array) {
    Array* version = &array;
    while (newer_of(*version) != nullptr) version = newer_of(*version);
    unfold(*version);
    UndoLog spent; // It may hold the last reference to one of those versions.
    try {
        while (version != &array) copy_back(*std::exchange(version, older_of(*version)), spent);
    } catch (...) {
        free_edits(spent);
        throw;
    }
    free_edits(spent);
}

void Store::copy_back(Array& newer, UndoLog& spent) {
    Array& older = *older_of(newer);
    const std::span<Value> slots = stored_slots(newer);
    for (Value& slot : slots)
        if (!slot.is_unbound()) share_stored(newer, slot);
    std::uint32_t room = 0;
    for (const Edit* edit = annex_of(older)->log.latest; edit != nullptr; edit = edit->earlier)
        if (edit->kind == Edit::Kind::Removed) ++room;

    // A still older version may come to take these slots back, and must then find room for its largest size.
    const std::uint32_t spare = older_of(older) != nullptr ? newer.room_before_ + newer.room_after_ : 0;
    const std::uint32_t after = std::max(2 * room, spare) - room;
    older.slots_ = static_cast<Value*>(pool_.take_any((room + slots.size() + after) * sizeof(Value))) + room;
    older.room_before_ = room;
    older.room_after_ = after;
    std::uninitialized_copy(slots.begin(), slots.end(), older.slots_);
    annex_of(newer)->older = nullptr;
    drop_unused_annex(newer);
    undo_edits(older, slots.size(), spent);
}

// The array has just been given the `stored` slots of its newer version. What it has no use for goes to `spent`, since
// freeing that here could free the array itself.
void Store::undo_edits(Array& array, std::size_t stored, UndoLog& spent) noexcept {
    Annex& annex = *annex_of(array);
    const std::uint32_t size = std::exchange(array.size_, static_cast<std::uint32_t>(stored));
    const std::uint32_t holes = std::exchange(annex.holes, 0);
    annex.newer = nullptr;
    bool keeps_index = annex.index && annex.index->is_current(row_edits_);

    for (Edit* edit = annex.log.latest; edit != nullptr; edit = edit->earlier) {
        const std::size_t position = edit->position;
        keeps_index = keeps_index && edit->kind == Edit::Kind::Inserted && position + 1 == array.size_ &&
                      annex.index->try_erase(array.slots_[position].contents());
        if (edit->kind == Edit::Kind::Inserted) {
            edit->slot = close_gap(array, position);
        } else if (edit->kind == Edit::Kind::Replaced) {
            std::swap(edit->slot, array.slots_[position]);
        } else if (edit->kind == Edit::Kind::Removed) {
            // A block never shrinks, so the room is there, though perhaps at the other end.
            const bool at_front = position < array.size_ / 2;
            const std::size_t room = std::size_t{array.room_before_} + array.room_after_;
            if ((at_front ? array.room_before_ : array.room_after_) == 0)
                centre_slots(array, array.slots_ - array.room_before_, array.size_ + room,
                             (room + (at_front ? 1 : 0)) / 2);
            fill_gap(array, position, at_front, std::move(edit->slot));
        }
    }

    assert(array.size_ == size + holes);
    array.size_ = size;
    annex.holes = holes;
    array.ready_ = holes == 0 ? size : 0;
    spent.take(annex.log);
    if (!keeps_index) drop_index(array);
    drop_unused_annex(array);
}

// The array is dying. It is left without an annex, and with no slots but those that it must free.
void Store::leave_versions(Array& array) noexcept {
    Annex& annex = *annex_of(array);
    const std::size_t stored = stored_slots(array).size();
    Array* const older = std::exchange(annex.older, nullptr);
    Array* const newer = std::exchange(annex.newer, nullptr);
    array.size_ = static_cast<std::uint32_t>(stored);
    annex.holes = 0;

    std::optional<Table> table; // Like the log, it is freed last.
    if (array.is_table()) table = take_table(array);
    UndoLog spent;
    if (newer != nullptr) {
        (older != nullptr ? annex_of(*older)->log : spent).take(annex.log);
        if (older != nullptr) annex_of(*older)->newer = newer;
        annex_of(*newer)->older = older;
        drop_unused_annex(*newer);
    } else if (older != nullptr && table) {
        take_table_back(*older, std::move(*table), spent);
    } else if (older != nullptr) {
        move_slots_and_index(array, *older);
        array.size_ = 0;
        undo_edits(*older, stored, spent);
    }
    drop_index(array);
    drop_unused_annex(array);
    free_edits(spent);
}

void Store::free_edits(UndoLog& log) noexcept {
    for (Edit* edit = std::exchange(log, {}).latest; edit != nullptr;) {
        Edit* freed = std::exchange(edit, edit->earlier);
        freed->~Edit();
        pool_.give(freed, sizeof(Edit));
    }
}

} // namespace esokit::sts
