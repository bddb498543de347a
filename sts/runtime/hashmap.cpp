#include "sts/runtime/hashmap.hpp"

#include "common/read_number.hpp"
#include "sts/runtime/row_index.hpp"

#include <optional>

namespace esokit::sts {

namespace {

constexpr std::size_t hashed_at_once = 256;
constexpr std::uint32_t empty_hash = 2166136261U;

std::uint32_t hash_onto(std::uint32_t hash, std::string_view bytes, bool signed_bytes) {
    for (const char byte : bytes) {
        const int code = signed_bytes ? int{static_cast<signed char>(byte)} : int{static_cast<unsigned char>(byte)};
        hash = (hash ^ static_cast<std::uint32_t>(code)) * 16777619U;
    }
    return hash;
}

[[gnu::noinline]] std::uint32_t hash_in_pieces(Meter& meter, std::string_view bytes, bool signed_bytes) {
    std::uint32_t hash = empty_hash;
    for (std::size_t start = 0; start < bytes.size(); start += hashed_at_once) {
        meter.poll();
        hash = hash_onto(hash, bytes.substr(start, hashed_at_once), signed_bytes);
    }
    return hash;
}

} // namespace

std::uint32_t string_hash(Meter& meter, std::string_view bytes, bool signed_bytes) {
    return bytes.size() <= hashed_at_once ? hash_onto(empty_hash, bytes, signed_bytes)
                                          : hash_in_pieces(meter, bytes, signed_bytes);
}

std::optional<double> key_as_number(const Value& key) {
    constexpr std::size_t most_digits = 15;
    if (key.is_number()) return key.number();
    if (!key.is_string()) return std::nullopt;
    const std::string_view digits = key.string();
    if (digits.empty() || digits.size() > most_digits || (digits.front() == '0' && digits.size() > 1))
        return std::nullopt;
    const std::optional<std::uint64_t> number = esokit::read_number<std::uint64_t>(digits);
    return number ? std::optional(static_cast<double>(*number)) : std::nullopt;
}

bool is_row(const Value& value) {
    return value.is_array() && value.array().size() == 3 && value.array()[0].is_number() &&
           value.array()[1].is_string();
}

Value make_row(Store& store, std::uint32_t hash, Value key, Value value) {
    Value row = store.array(value_column + 1);
    fill_row(row.array(), hash, std::move(key), std::move(value));
    return row;
}

void fill_row(Array& row, std::uint32_t hash, Value key, Value value) {
    row.append(Value(static_cast<double>(hash)));
    row.append(std::move(key));
    row.append(std::move(value));
}

Array* find_row(Store& store, Array& map, std::uint32_t hash, std::string_view key) {
    if (map.size() > largest_unindexed) return RowIndex::of(store, map).find(hash, key);
    const auto wanted = static_cast<double>(hash);
    for (const Value& slot : map.slots()) {
        if (!slot.contents().is_array()) continue;
        Array& row = slot.contents().array();
        if (!row.empty() && row.slots().front().contents().number() == wanted && has_key(row, key)) return &row;
    }
    return nullptr;
}

Value* find_value(Store& store, Array& map, std::uint32_t hash, std::string_view key) {
    if (const Shape* shape = map.shape()) {
        const std::optional<std::size_t> position = shape->position_of(hash, key);
        return position ? &map.field(*position) : nullptr;
    }
    Array* row = find_row(store, map, hash, key);
    return row != nullptr ? &store.watched_slot(*row, value_column) : nullptr;
}

bool try_replace_value(Store& store, Array& map, std::uint32_t hash, std::string_view key, Value& slot) {
    if (map.shape() != nullptr) {
        Value* field = find_value(store, map, hash, key);
        if (field != nullptr) *field = std::move(slot);
        return field != nullptr;
    }
    Array* row = find_row(store, map, hash, key);
    if (row == nullptr) return false;
    if (row->references == 1) {
        store.replace_in(*row, value_column, std::move(slot));
        return true;
    }
    map.slots(); // Settling it makes positions count rows alone.
    const std::size_t position = RowIndex::stored_position(store, map, *row);
    if (map.size() <= largest_unindexed ||
        !RowIndex::of(store, map).try_replace(store, map, position, value_column, slot))
        store.replace(store.writable_element(map, position), value_column, std::move(slot));
    return true;
}

} // namespace esokit::sts
