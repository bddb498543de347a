#include "common/format.hpp"
#include "sts/library/library.hpp"
#include "sts/runtime/text_form.hpp"

namespace esokit::sts {

namespace {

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

[[gnu::noinline]] Value* find_by_text(Runtime& runtime, Array& map, const Value& key) {
    const Key wanted(runtime, key);
    return find_value(runtime.store(), map, wanted.hash, wanted.text.view());
}

bool has_columns(const Value& element) {
    return element.is_array() && element.array().size() > value_column;
}

// Takes the arguments at `index` and after it, a string and any value.
void add_row(const Call& call, Value& map, std::size_t index, bool is_literal) {
    Store& store = call.store();
    const std::uint32_t hash = call.runtime().hash(call[index].text());
    const bool is_field = is_literal && !call.slots()[index].is_cell(); // A row would keep the key's cell.
    if (is_field && store.try_add_field(map.array(), hash, call[index], call.slots()[index + 1])) return;
    store.append(map, make_row(store, hash, call.take(index), call.take(index + 1)));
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
    Value& map = call.writable(0);
    if (!call[1].is_string()) call.slots()[1] = call.store().string(TextForm(call[1]).view());
    add_row(call, map, 1, call.runtime().has_literal_keys());
    return Value(1.0);
}

bool try_replace(const Call& call, Value& slot) {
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
    if (key.is_string() && key.text().hash != 0)
        return find_value(runtime.store(), map.array(), key.text().hash, key.string());
    return find_by_text(runtime, map.array(), key);
}

Value missing_entry(Runtime& runtime) {
    constexpr std::string_view message = "hashmap: no such key";
    Value& error = runtime.library_error();
    if (!error.is_string() || error.string() != message) error = runtime.store().string(message);
    return {};
}

std::span<const Action> hashmap_natives() {
    return hashmap_table;
}

} // namespace esokit::sts
