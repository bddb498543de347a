#pragma once

#include "common/host/meter.hpp"
#include "common/memory/memory.hpp"
#include "common/memory/pool.hpp"
#include "sts/runtime/value.hpp"

#include <memory>
#include <span>
#include <string_view>

namespace esokit::sts {

// Makes and changes one machine's values. Reference counts free them at once, so an external value closes with its
// last reference; arrays that only keep each other alive are found by a collector that runs as arrays are made.
class Store {
public:
    explicit Store(Meter& meter);
    ~Store();
    Store(const Store&) = delete;
    Store& operator=(const Store&) = delete;

    Value string(std::string_view bytes);
    // `head` is a string. Repeated appending takes linear time, wherever the string is kept in between.
    Value concatenate(const Value& head, std::string_view tail);
    // The same, with `count` bytes at the end that the caller must fill at once.
    Value lengthened(const Value& head, std::size_t count);
    Value external(std::unique_ptr<Resource> resource);
    // Empty, with room for this many elements.
    Value array(std::size_t capacity = 0);
    // Takes the slots, leaving nil.
    Value array_of(std::span<Value> slots);

    // These change the list in `array`, a value of that type, leaving its shallow copies as they were.
    void append(Value& array, Value slot) {
        if (array.array().can_append())
            array.array().append(std::move(slot));
        else
            insert(array, array.array().size(), std::move(slot));
    }
    void insert(Value& array, std::size_t index, Value slot);
    void remove(Value& array, std::size_t index);
    void replace(Value& array, std::size_t index, Value slot);

    // With one reference.
    Cell* new_cell(Value contents) { return ::new (pool_.take(sizeof(Cell))) Cell(std::move(contents)); }
    [[gnu::always_inline]] void release(Cell* cell) {
        if (--cell->references == 0) free_cell(cell);
    }
    // Gives the slot a Cell if it has none, so that a copy of the slot is the same cell.
    Value& share(Value& slot);
    Value& share_element(Array& array, std::size_t index);
    // The contents of a slot, about to be changed. Throws if it is read-only.
    Value& writable(Value& slot) { return slot.is_cell() ? writable(slot.cell()) : slot; }
    Value& writable(Cell& cell) {
        if (cell.flags != 0) [[unlikely]]
            before_flagged_write(cell);
        return cell.value;
    }
    // The same, for a change to an array's list at this position. No index depends on a row past its hash, so long
    // as the row stays the same Array.
    Value& writable_list(Value& slot, std::size_t position) {
        const bool is_harmless = slot.is_cell() && slot.cell().flags == Object::watched && position != 0 &&
                                 slot.cell().value.array().references == 1;
        return is_harmless ? slot.cell().value : writable(slot);
    }
    Value& writable_element(Array& array, std::size_t index) {
        return array.flags == 0 || !is_watched(array, index) ? writable(array.slot(index))
                                                             : writable(share_element(array, index));
    }

    // Throws if the value holds itself.
    Value deep_copy(const Value& value);
    void collect_cycles();

    Meter& meter() const { return meter_; }
    Pool& pool() { return pool_; }

private:
    friend class Value;
    friend class RowIndex;

    static Store& owner_of(const void* object) { return *static_cast<Store*>(Pool::owner_of(object)); }

    // An index depends on each element of its map and on the hash of each row.
    static bool is_watched(const Array& array, std::size_t index) {
        return (array.flags & Object::indexed) != 0 || ((array.flags & Object::watched) != 0 && index == 0);
    }

    Value new_long_text(std::size_t size, std::size_t capacity);
    [[gnu::always_inline]] void free_cell(Cell* cell) noexcept {
        const Value contents = Value::from_bits(cell->value.bits());
        pool_.give(cell, sizeof(Cell));
    }
    void free_text(Text& text) noexcept;
    void free_function(Function& function) noexcept;
    void free_array(Array& array) noexcept;
    void clear(Array& array) noexcept;
    static void move_to_ring(Array& array, Array& ring) noexcept;

    void before_flagged_write(Cell& cell);
    Array& unshared(Value& array);
    RowIndex* current_index(Array& array) noexcept;
    void make_room(Array& array, bool at_front);
    static void fill_gap(Array& array, std::size_t index, bool at_front, Value slot);
    static Value close_gap(Array& array, std::size_t index);
    void drop_index(Array& array) noexcept;

    std::size_t unpooled_bytes() const;
    void plan_collection(std::size_t work);
    static void discount_inner_references(Array& ring);
    static void restore_inner_references(Array& ring);
    static std::size_t gather_reachable(Array& from, Array& reached);
    void free_ring(Array& ring) noexcept;

    Meter& meter_;
    Pool pool_;
    Array living_; // The head of the ring of all arrays.
    Array dying_;  // Arrays wait here to be freed, so that a long chain needs no recursion.
    bool is_freeing_arrays_ = false;
    Function* dying_functions_ = nullptr;
    bool is_freeing_functions_ = false;
    std::size_t array_count_ = 0;
    std::size_t array_threshold_ = 0;
    std::size_t memory_threshold_ = 0;
    // Counts writes to watched cells and rows. An index made before the latest one is stale.
    std::uint64_t row_edits_ = 0;
};

} // namespace esokit::sts
