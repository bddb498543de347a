#pragma once

#include "common/memory/memory.hpp"
#include "sts/runtime/store.hpp"

#include <cstdint>
#include <optional>
#include <string_view>

namespace esokit::sts {

constexpr std::size_t largest_unindexed = 8;

// The first element of what may be a row, if that could be a hash.
std::optional<std::uint32_t> stored_hash(const Value& element);

// Of a row that is settled, as all in an index are.
inline bool has_key(const Array& row, std::string_view key) {
    const std::span<Value> columns = row.ready();
    assert(columns.size() == row.size());
    return columns.size() >= 3 && columns[1].contents().is_string() &&
           have_same_bytes(columns[1].contents().string(), key);
}

// The hidden index of a large hashmap: an open-addressed table from hashes to rows, in which rows of one hash keep
// their order. A script may edit the map as an array, so the index flags all that it depends on as watched; Store
// counts the writes to those, and an index older than the latest is rebuilt.
//
// It also knows where each row was put. Rows only ever move towards the front, so a search for one starts there.
class RowIndex : public Metered {
public:
    // The map's index, built if it has none that is current.
    static RowIndex& of(Store& store, Array& map);
    // Where the row first is among the map's slots. Holes are counted, if the map keeps any.
    static std::size_t stored_position(Store& store, Array& map, const Array& row);

    // False too once the searches for moved rows have cost as much as a new index would.
    bool is_current(std::uint64_t row_edits) const {
        constexpr std::size_t slots_per_entry = 4;
        return row_edits == row_edits_ && searched_ / slots_per_entry <= entries_.size();
    }
    // Whether some row is in the map twice.
    bool has_repeats() const { return has_repeats_; }

    Array* find(std::uint32_t hash, std::string_view key) const {
        for (std::size_t at = home(hash); entries_[at].row != nullptr; at = after(at))
            if (entries_[at].hash == hash && has_key(*entries_[at].row, key)) return entries_[at].row;
        return nullptr;
    }
    // The slot is about to be appended to the map, at this position.
    void add(const Value& slot, std::size_t position);
    // The element is about to be removed. False if the index cannot follow that.
    bool try_erase(const Value& element);
    // The map's first slot has been removed.
    void count_shift() { ++shifts_; }
    // Puts a slot in the row at this position, which is shared, and follows the row's copy. False, with nothing done,
    // if another index could depend on the map's element.
    bool try_replace(Store& store, Array& map, std::size_t position, std::size_t column, Value& slot);

private:
    struct Entry {
        Array* row = nullptr;
        std::uint32_t hash = 0;
        std::uint32_t position = 0; // When it was added, plus the shifts until then; modulo 2^32.
    };

    RowIndex(std::size_t rows, std::uint64_t row_edits);
    static RowIndex& build(Store& store, Array& map);

    std::size_t home(std::uint32_t hash) const {
        return static_cast<std::size_t>((hash * 0x9E3779B97F4A7C15U) >> shift_);
    }
    std::size_t after(std::size_t place) const { return (place + 1) & (entries_.size() - 1); }
    std::size_t place_of(const Array& row, std::uint32_t hash) const;
    void place(Entry entry);
    void resize(std::size_t size);

    Vector<Entry> entries_; // A power of two, at most half full.
    int shift_ = 0;
    std::size_t count_ = 0;
    std::uint32_t shifts_ = 0;
    std::size_t searched_ = 0;
    std::uint64_t row_edits_;
    bool has_repeats_ = false;
};

} // namespace esokit::sts
