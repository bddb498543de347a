#pragma once

#include "sts/runtime/row_index.hpp"
#include "sts/runtime/store.hpp"

#include <cstdint>
#include <memory>
#include <optional>

// What few arrays need, kept apart so that the others stay small.
namespace esokit::sts {

// One change to a list, as needed to undo it. Positions count holes too.
struct Edit {
    enum class Kind : std::uint8_t { None, Inserted, Removed, Replaced };

    Edit* earlier = nullptr;
    Value slot = {}; // What was removed or replaced.
    Value key = {};  // Of a table's entry, only while the spent log waits to be freed.
    std::uint32_t position = 0;
    Kind kind = Kind::None;
};

// From the latest edit to the earliest.
struct UndoLog {
    // `later` follows what is here.
    void take(UndoLog& later) noexcept {
        if (later.latest == nullptr) return;
        later.earliest->earlier = latest;
        if (latest == nullptr) earliest = later.earliest;
        latest = later.latest;
        size += later.size;
        later = {};
    }

    Edit* latest = nullptr;
    Edit* earliest = nullptr;
    std::size_t size = 0;
};

struct Annex {
    std::optional<Table> table;
    std::unique_ptr<RowIndex> index;
    // The neighbouring versions, which are not counted references. An array that has a newer one has no slots.
    Array* older = nullptr;
    Array* newer = nullptr;
    UndoLog log; // What made `newer` from this.
    // Slots that stand for removed rows. They hold Value::unbound, and are not counted in the size.
    std::uint32_t holes = 0;
};

inline Annex* Store::annex_of(const Array& array) {
    return (array.flags_ & Array::annexed) != 0 ? static_cast<Annex*>(array.extra_) : nullptr;
}

inline Table& Store::table_of(const Array& array) {
    assert(array.is_table());
    return *static_cast<Annex*>(array.extra_)->table;
}

inline Array* Store::older_of(const Array& array) {
    return annex_of(array) != nullptr ? annex_of(array)->older : nullptr;
}

inline Array* Store::newer_of(const Array& array) {
    return annex_of(array) != nullptr ? annex_of(array)->newer : nullptr;
}

inline std::span<Value> Store::stored_slots(const Array& array) {
    const Annex* annex = annex_of(array);
    if (annex == nullptr) return {array.slots_, array.size_};
    return {array.slots_, annex->newer != nullptr || array.is_table() ? 0 : array.size_ + annex->holes};
}

inline RowIndex* Store::current_index(Array& array) noexcept {
    if ((array.flags_ & Array::indexed) == 0) return nullptr;
    RowIndex* index = static_cast<Annex*>(array.extra_)->index.get();
    if (index->is_current(row_edits_)) return index;
    drop_index(array);
    return nullptr;
}

} // namespace esokit::sts
