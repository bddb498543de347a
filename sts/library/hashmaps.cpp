#include "common/format.hpp"
#include "common/host/polling.hpp"
#include "sts/library/library.hpp"
#include "sts/runtime/annex.hpp"
#include "sts/runtime/text_form.hpp"

namespace esokit::sts {

namespace {

constexpr std::string_view no_such_key = "hashmap: no such key";

Value map_failure(const Call& call, std::string_view problem) {
    return library_failure(call.runtime(), "hashmap", problem);
}

Value not_a_map(const Call& call) {
    return map_failure(call, formatted("`{}` needs a map first, but got {}", call.name(), describe(call[0].type())));
}

// A key of another type than string stands for its text.
struct Key {
    Key(const Runtime& runtime, const Value& key)
        : text(key), hash(key.is_string() ? runtime.hash(key.text()) : runtime.hash(text.view())) {}

    TextForm text;
    std::uint32_t hash;
};

Table::Entry* find_in_table(Runtime& runtime, Table& table, const Value& key) {
    if (table.has_number_keys()) {
        if (const std::optional<double> number = key_as_number(key)) return table.find_number(Value(*number));
        runtime.store().spell_keys(table);
    }
    if (key.is_string()) return table.find_string(runtime.hash(key.text()), key.string());
    const Key wanted(runtime, key);
    return table.find_string(wanted.hash, wanted.text.view());
}

Table* table_in(const Value& map) {
    return map.is_array() && map.array().is_table() ? &Store::table_of(map.array()) : nullptr;
}

[[gnu::noinline]] Value* find_by_text(Runtime& runtime, Array& map, const Value& key) {
    if (map.is_table()) {
        Table::Entry* entry = find_in_table(runtime, Store::table_of(map), key);
        return entry != nullptr ? &entry->value : nullptr;
    }
    const Key wanted(runtime, key);
    return find_value(runtime.store(), map, wanted.hash, wanted.text.view());
}

bool has_columns(const Value& element) {
    return element.is_array() && element.array().size() > value_column;
}

// Takes the arguments at `index` and after it, a key and any value.
void add_row(const Call& call, Value& map, std::size_t index, bool is_literal) {
    Store& store = call.store();
    const bool may_fold = call.runtime().is_optimizing();
    Value& key = call.slots()[index];
    Value& slot = call.slots()[index + 1];
    if (call[index].is_number()) {
        key = call[index];
        if (may_fold && store.try_add_entry(map, 0, key, slot)) return;
    }
    if (!call[index].is_string()) key = store.string(TextForm(call[index]).view());

    const std::uint32_t hash = call.runtime().hash(call[index].text());
    const bool is_field = is_literal && !key.is_cell(); // A row would keep the key's cell.
    if (is_field && store.try_add_field(map.array(), hash, key, slot)) return;
    if (may_fold && store.try_add_entry(map, hash, key, slot)) return;
    store.append(map, make_row(store, hash, std::move(key), std::move(slot)));
}

Value make_map(Call& call) {
    if (call.size() % 2 != 0) return map_failure(call, "the last key has no value");
    const bool is_literal = call.runtime().has_literal_keys();
    Value map = call.store().array(call.size() / 2);
    for (std::size_t index = 0; index < call.size(); index += 2) {
        if (!call[index].is_string())
            return map_failure(
                call, formatted("argument {} is a key, so it cannot be {}", index + 1, describe(call[index].type())));
        add_row(call, map, index, is_literal);
    }
    return map;
}

Value get_value(Call& call) {
    const Value* slot = find_entry(call.runtime(), call[0], call[1]);
    return slot != nullptr ? slot->contents() : missing_entry(call.runtime());
}

Value key_exists(Call& call) {
    return Value::flag(find_entry(call.runtime(), call[0], call[1]) != nullptr);
}

Value add_entry(const Call& call) {
    if (!call[0].is_array()) return not_a_map(call);
    add_row(call, call.writable(0), 1, call.runtime().has_literal_keys());
    return Value(1.0);
}

bool try_replace(const Call& call, Value& slot) {
    if (Table* table = table_in(call[0])) {
        Table::Entry* entry = find_in_table(call.runtime(), *table, call[1]);
        if (entry != nullptr) entry->value = std::move(slot);
        return entry != nullptr;
    }
    const Key key(call.runtime(), call[1]);
    return call[0].is_array() && try_replace_value(call.store(), call[0].array(), key.hash, key.text.view(), slot);
}

Value replace_value(Call& call) {
    return try_replace(call, call.slots()[2]) ? Value(0.0) : add_entry(call);
}

Value set_value(Call& call) {
    Value* slot = find_entry(call.runtime(), call[0], call[1]);
    if (slot == nullptr) return add_entry(call);
    Value contents = call[2];
    // A string literal that is read-only through a quirk should not freeze the entry that it went into.
    if (call.quirks().shared_literals && slot->is_cell() && (slot->cell().flags & Cell::read_only) != 0)
        try_replace(call, contents);
    else
        call.store().writable(*slot) = std::move(contents);
    return Value(0.0);
}

Value remove_key(Call& call) {
    if (Table* table = table_in(call[0])) {
        Table::Entry* entry = find_in_table(call.runtime(), *table, call[1]);
        if (entry == nullptr || call.store().try_remove_entry(call.writable(0).array(), *entry))
            return Value::flag(entry != nullptr);
    }
    const Key key(call.runtime(), call[1]);
    const Array* row =
        call[0].is_array() ? find_row(call.store(), call[0].array(), key.hash, key.text.view()) : nullptr;
    if (row != nullptr) call.store().remove_row(call.writable(0), *row);
    return Value::flag(row != nullptr);
}

template <std::size_t column>
Value list_column(Call& call) {
    if (!call[0].is_array()) return not_a_map(call);
    Value list = call.store().array(call[0].array().size());
    if (Table* table = table_in(call[0])) {
        if (column == key_column && table->has_number_keys()) call.store().spell_keys(*table);
        for (Table::Entry& entry : table->entries())
            if (!entry.is_removed())
                list.array().append(call.store().share(column == key_column ? entry.key : entry.value));
        return list;
    }
    for (const Value& slot : call[0].array().slots())
        if (has_columns(slot.contents()))
            list.array().append(call.store().share_element(slot.contents().array(), column));
    return list;
}

Value update_hashes(Call& call) {
    if (!call[0].is_array()) return not_a_map(call);
    const Value map = call[0]; // NOLINT(performance-unnecessary-copy-initialization): a write may replace the list.
    for (const Value& slot : map.array().slots()) {
        if (!has_columns(slot.contents())) continue;
        const Value element = slot.contents();
        Array& row = element.array();
        const auto hash = static_cast<double>(call.runtime().hash(TextForm(row[key_column]).view()));
        if (row[0].number() != hash) call.store().writable_element(row, 0) = Value(hash);
    }
    return {};
}

constexpr Action hashmap_table[] = {
    {"hashmap", 0, any_number, make_map},
    {"hashmap-get", 2, 2, get_value, Reading::Values, Intrinsic::GetEntry},
    {"hashmap-exists", 2, 2, key_exists, Reading::Values, Intrinsic::HasEntry},
    {"hashmap-set", 3, 3, set_value, Reading::Cells, Intrinsic::SetEntry},
    {"hashmap-replace", 3, 3, replace_value},
    {"hashmap-remove", 2, 2, remove_key},
    {"hashmap-keys", 1, 1, list_column<key_column>},
    {"hashmap-values", 1, 1, list_column<value_column>},
    {"hashmap-update", 1, 1, update_hashes},
};

} // namespace

Value* find_entry(Runtime& runtime, const Value& map, const Value& key) {
    if (!map.is_array()) return nullptr;
    poll_before_work_on(runtime.host().meter(), key.is_string() ? key.text().size : 0);
    if (map.array().is_table() || !key.is_string() || key.text().hash == 0)
        return find_by_text(runtime, map.array(), key);
    return find_value(runtime.store(), map.array(), key.text().hash, key.string());
}

bool has_missed_entry(Runtime& runtime) {
    return runtime.library_error().is_string() && runtime.library_error().string() == no_such_key;
}

Value missing_entry(Runtime& runtime) {
    if (!has_missed_entry(runtime)) runtime.library_error() = runtime.store().string(no_such_key);
    return {};
}

std::span<const Action> hashmap_natives() {
    return hashmap_table;
}

} // namespace esokit::sts
