// The part of Store that keeps hashmaps as tables, for as long as the script reaches them only by key.
//
// A table has no array for each row, and keeps keys that spell numbers as those numbers. The rows are made when the
// script first reads or changes the map as an array, and the map is an ordinary one from then on.
//
// Adding to a shallow copy makes a new version (versions.cpp), whose log is the one that adding rows would leave.

#include "sts/runtime/annex.hpp"
#include "sts/runtime/hashmap.hpp"
#include "sts/runtime/text_form.hpp"

#include <algorithm>
#include <memory>

namespace esokit::sts {

// The array has one reference, and is a record or is empty.
void Store::make_table(Array& map) {
    const std::span<const Table::Entry> keys = (map.shape() != nullptr ? *map.shape() : no_keys_).keys();
    const bool are_numbers =
        std::ranges::all_of(keys, [](const Table::Entry& entry) { return key_as_number(entry.key).has_value(); });
    Table table;
    table.make_room(keys.size() + 1);
    for (std::size_t position = 0; position < keys.size(); ++position) {
        const Table::Entry& entry = keys[position];
        const std::optional<double> number = are_numbers ? key_as_number(entry.key) : std::nullopt;
        table.add({number ? Value(*number) : entry.key, map.field(position), entry.hash});
    }
    auto* annex = ::new (pool_.take(sizeof(Annex))) Annex{.table = std::move(table)};

    const std::uint32_t size = map.size_;
    clear(map);
    map.size_ = size;
    map.flags_ = Array::annexed | Array::tabled;
    map.extra_ = annex;
    ++table_count_;
}

bool Store::try_add_entry(Value& map, std::uint32_t hash, Value& key, Value& slot) {
    const Array& original = map.array();
    if (original.empty() && original.references != 1)
        map = array();
    else if (original.is_table() && original.references != 1)
        fork(map);

    Array& list = map.array();
    if (!list.is_table()) {
        if (list.references != 1 || (list.shape() == nullptr && (list.flags_ != 0 || !list.empty()))) return false;
        make_table(list);
    }
    check_length(list.size() + 1);
    Table& table = table_of(list);
    const std::optional<double> number = list.empty() || table.has_number_keys() ? key_as_number(key) : std::nullopt;
    if (!number && table.has_number_keys()) spell_keys(table);
    Table::Entry entry{number ? Value(*number) : key, {}, hash};
    if (!number && key.is_number()) spell_key(entry);

    table.make_room();
    if (Edit* edit = new_edit(list)) {
        edit->kind = Edit::Kind::Inserted;
        edit->position = list.size_;
    }
    entry.value = std::move(slot);
    table.add(std::move(entry));
    ++list.size_;
    return true;
}

bool Store::try_remove_entry(Array& map, Table::Entry& entry) {
    if (map.references != 1 || older_of(map) != nullptr) return false;
    const Table::Entry removed = table_of(map).remove(entry);
    --map.size_;
    table_of(map).shrink();
    return true;
}

// No quirk changes the hash of a number's text, which is ASCII.
void Store::spell_key(Table::Entry& entry) {
    entry.key = string(TextForm(entry.key).view());
    entry.hash = string_hash(meter_, entry.key.string(), false);
}

void Store::spell_keys(Table& table) {
    const std::span<Table::Entry> entries = table.entries();
    Vector<Table::Entry> spelled(entries.size()); // All that can fail comes before any change.
    for (std::size_t position = 0; position < entries.size(); ++position) {
        meter_.poll();
        spelled[position].key = entries[position].key;
        if (!entries[position].is_removed()) spell_key(spelled[position]);
    }
    for (std::size_t position = 0; position < entries.size(); ++position) {
        entries[position].key = std::move(spelled[position].key);
        entries[position].hash = spelled[position].hash;
    }
    table.index_strings();
}

void Store::unfold_table(Array& map) {
    Table& table = table_of(map);
    if (table.has_number_keys()) spell_keys(table);
    Vector<Value> rows(map.size());
    for (Value& row : rows) {
        meter_.poll();
        row = new_array(value_column + 1);
    }
    map.slots_ = static_cast<Value*>(pool_.take_any(rows.size() * sizeof(Value)));

    std::size_t position = 0;
    for (Table::Entry& entry : table.entries())
        if (!entry.is_removed())
            fill_row(rows[position++].array(), entry.hash, std::move(entry.key), std::move(entry.value));
    std::uninitialized_move(rows.begin(), rows.end(), map.slots_);
    map.ready_ = map.size_;
    take_table(map);
    drop_unused_annex(map);
}

Table Store::take_table(Array& array) noexcept {
    assert(array.is_table());
    array.flags_ &= static_cast<std::uint8_t>(~Array::tabled);
    return *std::exchange(annex_of(array)->table, {});
}

// The newer version is dying. What only it held goes to `spent`, since freeing that here could free this array.
void Store::take_table_back(Array& array, Table table, UndoLog& spent) noexcept {
    Annex& annex = *annex_of(array);
    for (Edit* edit = annex.log.latest; edit != nullptr; edit = edit->earlier) {
        assert(edit->kind == Edit::Kind::Inserted);
        Table::Entry entry = table.remove(table.entries().back());
        edit->key = std::move(entry.key);
        edit->slot = std::move(entry.value);
    }
    spent.take(annex.log);
    annex.newer = nullptr;
    annex.table = std::move(table);
    array.flags_ |= Array::tabled;
}

} // namespace esokit::sts
