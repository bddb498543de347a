#include "common/format.hpp"
#include "sts/library/library.hpp"
#include "sts/runtime/text_form.hpp"

namespace esokit::sts {

namespace {

constexpr std::size_t key_column = 1;
constexpr std::size_t value_column = 2;

Value map_failure(const Call& call, std::string_view problem) {
    return library_failure(call, "hashmap", problem);
}

Value not_a_map(const Call& call) {
    return map_failure(call, formatted("`{}` needs a map first, but got {}", call.name(), describe(call[0].type())));
}

// Where the key in argument 1 is in the map in argument 0. A key of another type stands for its text.
struct Lookup {
    explicit Lookup(const Call& call) : key(call[1]), hash(call.runtime().hash(key.view())) {
        if (call[0].is_array()) row = find_row(call.store(), call[0].array(), hash, key.view());
    }

    TextForm key;
    std::uint32_t hash;
    Array* row = nullptr;
};

bool has_columns(const Value& element) {
    return element.is_array() && element.array().size() > value_column;
}

Value make_map(Call& call) {
    if (call.size() % 2 != 0) return map_failure(call, "the last key has no value");
    Value map = call.store().array(call.size() / 2);
    for (std::size_t index = 0; index < call.size(); index += 2) {
        if (!call[index].is_string())
            return map_failure(
                call, formatted("argument {} is a key, so it cannot be {}", index + 1, describe(call[index].type())));
        const std::uint32_t hash = call.runtime().hash(call[index].string());
        map.array().append(make_row(call.store(), hash, call.take(index), call.take(index + 1)));
    }
    return map;
}

Value get_value(Call& call) {
    const Lookup found(call);
    return found.row != nullptr ? (*found.row)[value_column] : map_failure(call, "no such key");
}

Value key_exists(Call& call) {
    return Value::flag(Lookup(call).row != nullptr);
}

Value add_row(const Call& call, const Lookup& lookup) {
    if (!call[0].is_array()) return not_a_map(call);
    Value& map = call.writable(0);
    Value key = call[1].is_string() ? call.take(1) : call.store().string(lookup.key.view());
    call.store().append(map, make_row(call.store(), lookup.hash, std::move(key), call.take(2)));
    return Value(1.0);
}

Value replace_value(Call& call) {
    const Lookup found(call);
    if (found.row == nullptr) return add_row(call, found);
    replace_row_value(call.store(), call[0].array(), *found.row, call.take(2));
    return Value(0.0);
}

Value set_value(Call& call) {
    const Lookup found(call);
    if (found.row == nullptr) return add_row(call, found);
    // A string literal that is read-only through a quirk should not freeze the entry that it went into.
    const Value& slot = found.row->slot(value_column);
    if (call.quirks().shared_literals && slot.is_cell() && (slot.cell().flags & Object::read_only) != 0)
        replace_row_value(call.store(), call[0].array(), *found.row, call[2]);
    else
        call.store().writable_element(*found.row, value_column) = call[2];
    return Value(0.0);
}

Value remove_key(Call& call) {
    const Lookup found(call);
    if (found.row != nullptr) remove_row(call.store(), call.writable(0), *found.row);
    return Value::flag(found.row != nullptr);
}

template <std::size_t column>
Value list_column(Call& call) {
    if (!call[0].is_array()) return not_a_map(call);
    Value list = call.store().array(call[0].array().size());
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
    {"hashmap-get", 2, 2, get_value},
    {"hashmap-exists", 2, 2, key_exists},
    {"hashmap-set", 3, 3, set_value},
    {"hashmap-replace", 3, 3, replace_value},
    {"hashmap-remove", 2, 2, remove_key},
    {"hashmap-keys", 1, 1, list_column<key_column>},
    {"hashmap-values", 1, 1, list_column<value_column>},
    {"hashmap-update", 1, 1, update_hashes},
};

} // namespace

std::span<const Action> hashmap_natives() {
    return hashmap_table;
}

} // namespace esokit::sts
