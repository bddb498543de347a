#pragma once

#include "common/host/meter.hpp"
#include "common/memory/memory.hpp"
#include "common/memory/pool.hpp"
#include "sts/runtime/shape.hpp"
#include "sts/runtime/table.hpp"
#include "sts/runtime/value.hpp"

#include <algorithm>
#include <array>
#include <memory>
#include <span>
#include <string_view>

namespace esokit::sts {

class RowIndex;
struct Annex;
struct Edit;
struct UndoLog;

// Makes and changes one machine's values. Reference counts free them at once, so an external value closes with its
// last reference; arrays that only keep each other alive are found by a collector that runs as arrays are made.
class Store {
public:
    explicit Store(Meter& meter);
    ~Store();
    Store(const Store&) = delete;
    Store& operator=(const Store&) = delete;

    Value string(std::string_view bytes);
    // The store keeps these alive.
    Text& byte_string(char byte) { return bytes_[static_cast<unsigned char>(byte)].text; }
    // `text` and `middle` are strings. These take time for the bytes that they add, on average, and not for those
    // that they keep.
    Value substring(const Value& text, std::size_t start, std::size_t size);
    Value surround(std::string_view before, const Value& middle, std::string_view after);
    // The same, with bytes at the ends that the caller must fill at once. The result must be too long to be inline.
    Value widened(const Value& middle, std::size_t before, std::size_t after);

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
    void remove(Value& array, std::size_t index) {
        Array& list = array.array();
        if (list.is_private() && (index == 0 || index + 1 == list.size()))
            list.drop_end(index + 1 != list.size());
        else
            remove_anywhere(array, index);
    }
    void replace(Value& array, std::size_t index, Value slot);
    // The same, for a settled array that has one reference.
    void replace_in(Array& list, std::size_t index, Value slot);
    // Removes the first element that is this row. In a large hashmap that takes constant time on average.
    void remove_row(Value& map, const Array& row);
    // Adds a row, as a field, to a record or an empty array that has one reference. `key` is a string. False, with
    // nothing done, if it has to be a real row.
    bool try_add_field(Array& map, std::uint32_t hash, const Value& key, Value& slot);
    // The same for a table, or a map that can become one. `key` is a number, or the slot of a string with that hash.
    bool try_add_entry(Value& map, std::uint32_t hash, Value& key, Value& slot);
    // False, with nothing done, if a shallow copy has the entry too.
    bool try_remove_entry(Array& map, Table::Entry& entry);
    // Turns a table's number keys into their text.
    void spell_keys(Table& table);
    // Of an array that is kept as one. Defined in annex.hpp.
    static inline Table& table_of(const Array& array);
    // Puts every element in its place, in slots that no other version of the array relies on.
    void detach(Array& array);

    // With one reference.
    Cell* new_cell(Value contents) { return ::new (pool_.take(sizeof(Cell))) Cell(std::move(contents)); }
    [[gnu::always_inline]] void release(Cell* cell) {
        assert(cell->references != 0);
        if (--cell->references == 0) free_cell(cell);
    }
    // Gives the slot a Cell if it has none, so that a copy of the slot is the same cell.
    Value& share(Value& slot) {
        if (!slot.is_cell()) slot = Value::adopt(new_cell(slot));
        return slot;
    }
    Value& share_element(Array& array, std::size_t index) { return share_stored(array, array.slot(index)); }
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
        const bool is_harmless = slot.is_cell() && slot.cell().flags == Cell::watched && position != 0 &&
                                 slot.cell().value.array().references == 1;
        return is_harmless ? slot.cell().value : writable(slot);
    }
    // An element's slot, with a cell if an index must hear of writes to it.
    Value& watched_slot(Array& array, std::size_t index) {
        return is_watched(array, index) ? share_element(array, index) : array.slot(index);
    }
    Value& writable_element(Array& array, std::size_t index) { return writable(watched_slot(array, index)); }

    // Throws if the value holds itself.
    Value deep_copy(const Value& value);
    void collect_cycles();

    Meter& meter() const { return meter_; }
    Pool& pool() { return pool_; }
    // How many have ever been made.
    std::size_t shape_count() const { return shape_count_; }
    std::size_t table_count() const { return table_count_; }

private:
    friend class Array;
    friend class Value;
    friend struct Text;
    friend class RowIndex;

    struct ByteString {
        Text text;
        char byte;
    };

    static Store& owner_of(const void* object) { return *static_cast<Store*>(Pool::owner_of(object)); }

    // An index depends on each element of its map and on the hash of each row.
    static bool is_watched(const Array& array, std::size_t index) {
        return (array.flags_ & Array::indexed) != 0 || ((array.flags_ & Array::watched) != 0 && index == 0);
    }

    // store.cpp
    [[gnu::always_inline]] void free_cell(Cell* cell) noexcept {
        const Value contents = Value::from_bits(cell->value.bits());
        pool_.give(cell, sizeof(Cell));
    }
    void free_function(Function& function) noexcept;
    void before_flagged_write(Cell& cell);

    // store_strings.cpp
    Value text_in(Text::Buffer& buffer, char* start, std::size_t size);
    Value text_in_new_buffer(std::size_t room_before, std::size_t size, std::size_t room_after);
    Value put_off(std::string_view before, const Value& middle, std::string_view after);
    static void release(Text::Buffer& buffer) noexcept;
    void free_text(Text& text) noexcept;

    // store_arrays.cpp
    static void check_length(std::size_t elements);
    Value new_array(std::size_t capacity);
    static bool has_inline_slots(const Array& array);
    Value& share_stored(Array& array, Value& slot);
    Array& editable(Value& array, bool drops_an_element);
    void make_room(Array& array, bool at_front);
    static void centre_slots(Array& array, Value* block, std::size_t capacity, std::size_t room_before);
    static void fill_gap(Array& array, std::size_t index, bool at_front, Value slot);
    static Value close_gap(Array& array, std::size_t index);
    void poll_before_moving(const Array& list, std::size_t index);
    void remove_anywhere(Value& array, std::size_t index);
    Value remove_stored(Array& array, std::size_t index);
    void unfold(Array& array);
    void settle(Array& array);
    void close_holes(Array& array);
    Annex& annex_for(Array& array);
    void drop_unused_annex(Array& array) noexcept;
    void drop_index(Array& array) noexcept;

    // annex.hpp
    static inline Annex* annex_of(const Array& array);
    static inline Array* older_of(const Array& array);
    static inline Array* newer_of(const Array& array);
    // All that it holds itself, with the holes.
    static inline std::span<Value> stored_slots(const Array& array);
    inline RowIndex* current_index(Array& array) noexcept;

    // versions.cpp
    void fork(Value& array);
    Edit* new_edit(Array& array);
    static void move_slots_and_index(Array& from, Array& to) noexcept;
    void restore(Array& array);
    void copy_back(Array& newer, UndoLog& spent);
    void undo_edits(Array& array, std::size_t stored, UndoLog& spent) noexcept;
    void leave_versions(Array& array) noexcept;
    void free_edits(UndoLog& log) noexcept;

    // records.cpp
    const Shape* shape_after(const Shape& shape, std::uint32_t hash, const Value& key);
    static void make_record(Array& array, const Shape& shape);
    void unfold_record(Array& record);

    // store_tables.cpp
    void make_table(Array& map);
    void spell_key(Table::Entry& entry);
    void unfold_table(Array& map);
    static Table take_table(Array& array) noexcept;
    static void take_table_back(Array& array, Table table, UndoLog& spent) noexcept;

    // collector.cpp
    static void move_to_ring(Array& array, Array& ring) noexcept;
    void free_array(Array& array) noexcept;
    void clear(Array& array) noexcept;
    template <class Visit>
    static void for_each_held_array(const Array& array, const Visit& visit);
    std::size_t unpooled_bytes() const {
        return meter_.memory_used() - std::min(meter_.memory_used(), pool_.reserved_bytes());
    }
    void plan_collection(std::size_t work);
    static void discount_inner_references(Array& ring);
    static void restore_inner_references(Array& ring);
    static std::size_t gather_reachable(Array& from, Array& reached);
    void free_ring(Array& ring) noexcept;

    Meter& meter_;
    Pool pool_;
    Array living_; // The head of the ring of all arrays.
    Array dying_;  // Deeply nested arrays wait here to be freed, so that recursion is bounded.
    std::size_t freeing_depth_ = 0;
    Function* dying_functions_ = nullptr;
    bool is_freeing_functions_ = false;
    std::size_t array_count_ = 0;
    std::size_t array_threshold_ = 0;
    std::size_t memory_threshold_ = 0;
    std::size_t external_count_ = 0;
    // Counts writes to watched cells and rows. An index made before the latest one is stale.
    std::uint64_t row_edits_ = 0;
    std::array<ByteString, 256> bytes_;
    Shape no_keys_;
    std::size_t shape_count_ = 0;
    std::size_t table_count_ = 0;
};

} // namespace esokit::sts
