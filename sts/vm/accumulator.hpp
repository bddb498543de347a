#pragma once

#include "common/host/polling.hpp"
#include "sts/runtime/annex.hpp"
#include "sts/runtime/instructions.hpp"
#include "sts/runtime/program.hpp"

#include <bit>
#include <cmath>
#include <span>

// What fast instructions do with the accumulator: a double whose bits are those of a borrowed Value. After arithmetic,
// though, a NaN in it may have any bits at all, so that is never taken for a value.
namespace esokit::sts {

// It takes no reference, so it is for a number, or must be released.
[[gnu::always_inline]] inline Value raw_value(double accumulator) {
    return Value::from_bits(std::bit_cast<std::uint64_t>(accumulator));
}

[[gnu::always_inline]] inline Value counted_value(double accumulator) {
    return Value::copy_of_bits(std::bit_cast<std::uint64_t>(accumulator));
}

// Lets one full expression read the accumulator as a Value.
class Borrowed {
public:
    [[gnu::always_inline]] explicit Borrowed(double accumulator) : value_(raw_value(accumulator)) {}
    [[gnu::always_inline]] ~Borrowed() { value_.release(); }
    Borrowed(const Borrowed&) = delete;
    Borrowed& operator=(const Borrowed&) = delete;

    const Value& operator*() const { return value_; }
    const Value* operator->() const { return &value_; }

private:
    Value value_;
};

[[gnu::always_inline]] inline Value& contents_of(Operand operand) {
    return operand.symbol->cell->value;
}

[[gnu::always_inline]] inline double number_in(Operand operand) {
    return contents_of(operand).number();
}

// Over a value that is no object.
[[gnu::always_inline]] inline void put_number(Value& place, double number) {
    ::new (&place) Value(raw_value(number));
}

// Whether the accumulator holds what the instruction's expression gives.
[[gnu::always_inline]] inline bool is_proper(double accumulator, const Instruction& instruction) {
    return !std::isnan(accumulator) || (!instruction.reads_number && !Borrowed(accumulator)->is_unbound());
}

[[gnu::always_inline]] inline bool try_increase(Cell& cell, double amount) {
    const double sum = cell.value.number() + amount;
    if (std::isnan(sum) || cell.flags != 0) [[unlikely]]
        return false;
    put_number(cell.value, sum);
    return true;
}

// The bits of the numbers from 0 up are in their order, and those of all other values come after.
[[gnu::always_inline]] inline bool may_be_index(double index) {
    return std::bit_cast<std::uint64_t>(index) < std::bit_cast<std::uint64_t>(0x1p31);
}

[[gnu::always_inline]] inline std::size_t whole(double index) {
    return static_cast<std::size_t>(static_cast<std::int64_t>(index));
}

// Whether `holder` is an array that has this element in its place.
[[gnu::always_inline]] inline bool has_element(const Value& holder, double index) {
    return holder.is_array() && may_be_index(index) && whole(index) < holder.array().ready().size();
}

[[gnu::always_inline]] inline Value& element(const Value& holder, double index) {
    return holder.array().ready()[whole(index)];
}

[[gnu::always_inline]] inline bool has_byte(const Value& holder, double index) {
    return holder.is_string() && may_be_index(index) && whole(index) < holder.text().size;
}

[[gnu::always_inline]] inline double borrowed_byte_string(Store& store, char byte) {
    return std::bit_cast<double>(Value::adopt(&store.byte_string(byte)).release());
}

// The contents of a slot. Null if a write to them must take the slow path.
[[gnu::always_inline]] inline Value* freely_writable(Value& slot) {
    if (!slot.is_cell()) return &slot;
    return slot.cell().flags == 0 ? &slot.cell().value : nullptr;
}

// Finds a string whose hash is known. False if the first entry with that hash has another key, or may have.
[[gnu::always_inline]] inline bool try_find_string(const Table& table, const Value& key, Table::Entry*& entry) {
    if (!key.is_string() || key.text().hash == 0) return false;
    entry = table.find_hash(key.text().hash);
    if (entry == nullptr) return true;
    const Value& found = entry->key.contents();
    return found.bits() == key.bits() ||
           (found.is_string() && key.text().size <= max_unpolled_bytes && have_same_bytes(found.text(), key.text()));
}

// The usual lookups in a table or a record. False if only `find_entry` can tell.
[[gnu::always_inline]] inline bool try_find_entry(const Array& map, const Value& key, Value*& slot) {
    Table::Entry* entry = nullptr;
    if (!map.is_table()) {
        if (map.shape() == nullptr || !try_find_string(map.shape()->table, key, entry)) return false;
        slot = entry != nullptr ? &map.field(map.shape()->position_of(*entry)) : nullptr;
        return true;
    }
    const Table& table = Store::table_of(map);
    if (!table.has_number_keys()) {
        if (!try_find_string(table, key, entry)) return false;
    } else {
        if (!key.is_number()) return false;
        entry = table.find_number(key);
    }
    slot = entry != nullptr ? &entry->value : nullptr;
    return true;
}

// Writing an element must first read it, to see whether it is shared. A loop that strides through a large array would
// wait for memory each time, since processors do not follow strides across pages.
[[gnu::always_inline]] inline void prefetch_along(std::uintptr_t& last, const Value* slot) {
    constexpr std::uintptr_t strides_ahead = 16;
    const auto here = reinterpret_cast<std::uintptr_t>(slot);
    __builtin_prefetch(reinterpret_cast<const void*>(here + strides_ahead * (here - std::exchange(last, here))), 1);
}

// `place` = `place` `operation` `amount`, if all three are numbers.
[[gnu::always_inline]] inline bool try_change(Value& place, Operator operation, double amount) {
    const double before = place.number();
    if (std::isunordered(before, amount)) [[unlikely]]
        return false;
    const double result = operation == Operator::Add ? before + amount : calculate(operation, before, amount);
    if (std::isnan(result)) [[unlikely]]
        return false;
    put_number(place, result);
    return true;
}

} // namespace esokit::sts
