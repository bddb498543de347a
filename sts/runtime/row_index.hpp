#pragma once

#include "common/memory/memory.hpp"
#include "sts/runtime/store.hpp"

#include <cstdint>
#include <optional>
#include <string_view>

namespace esokit::sts {

// The hidden index of a large hashmap: an open-addressed table from hashes to rows, in which rows of one hash keep
// their order. A script may edit the map as an array, so the index flags all that it depends on as watched; Store
// counts the writes to those, and an index older than the latest is rebuilt.
class RowIndex : public Metered {
public:
    // The map's index, built if it has none that is current.
    static RowIndex& of(Store& store, Array& map);

    Array* find(std::uint32_t hash, std::string_view key) const;
    // The slot is about to be appended to the map.
    void add(const Value& slot);
    // The element is about to be removed. False if the index cannot follow that.
    bool try_erase(const Value& element);
    // Where the row is in the map, by bisection. Nothing if the map has elements that prevent that.
    std::optional<std::size_t> position_of(const Array& map, const Array& row) const;
    // Puts a slot in the row at this position, which is shared, and follows the row's copy. False, with nothing done,
    // if another index could depend on the map's element.
    bool try_replace(Store& store, Array& map, std::size_t position, std::size_t column, Value& slot);

    std::uint64_t row_edits() const { return row_edits_; }

private:
    struct Entry {
        Array* row = nullptr;
        std::uint32_t hash = 0;
        std::uint32_t order = 0; // How many elements were added before it.
    };

    RowIndex(std::size_t rows, std::uint64_t row_edits);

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
    std::uint32_t added_ = 0;
    std::uint64_t row_edits_;
    bool has_repeats_ = false; // Some row is in the map twice.
};

} // namespace esokit::sts
