#pragma once

#include "common/memory.hpp"
#include "sts/store.hpp"

#include <cstdint>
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

    std::uint64_t row_edits() const { return row_edits_; }

private:
    struct Entry {
        Array* row = nullptr;
        std::uint32_t hash = 0;
    };

    RowIndex(std::size_t rows, std::uint64_t row_edits);

    std::size_t home(std::uint32_t hash) const { return (hash * 0x9E3779B97F4A7C15U) >> shift_; }
    std::size_t after(std::size_t place) const { return (place + 1) & (entries_.size() - 1); }
    void place(Entry entry);
    void resize(std::size_t size);

    Vector<Entry> entries_; // A power of two, at most half full.
    int shift_ = 0;
    std::size_t count_ = 0;
    std::uint64_t row_edits_;
    bool has_repeats_ = false; // Some row is in the map twice.
};

} // namespace esokit::sts
