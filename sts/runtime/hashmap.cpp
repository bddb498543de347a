#include "sts/runtime/hashmap.hpp"

#include "sts/runtime/row_index.hpp"

#include <bit>
#include <limits>
#include <memory>
#include <optional>

namespace esokit::sts {

namespace {

constexpr std::size_t largest_unindexed = 8;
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

// The first element of what may be a row, if that could be a hash.
std::optional<std::uint32_t> stored_hash(const Array& row) {
    if (row.empty()) return std::nullopt;
    const double number = row[0].number();
    if (!(number >= 0 && number <= std::numeric_limits<std::uint32_t>::max())) return std::nullopt;
    const auto hash = static_cast<std::uint32_t>(number);
    return hash == number ? std::optional(hash) : std::nullopt;
}

std::optional<std::uint32_t> stored_hash(const Value& element) {
    return element.is_array() ? stored_hash(element.array()) : std::nullopt;
}

bool has_key(const Array& row, std::string_view key) {
    return row.size() >= 3 && row[1].is_string() && row[1].string() == key;
}

bool is_at(const Array& map, std::size_t position, const Array& row) {
    return map[position].is_array() && &map[position].array() == &row;
}

std::size_t first_position(Store& store, Array& map, const Array& row) {
    if (map.size() > largest_unindexed)
        if (const std::optional<std::size_t> found = RowIndex::of(store, map).position_of(map, row)) return *found;
    std::size_t position = 0;
    while (!is_at(map, position, row)) ++position;
    return position;
}

void watch(const Value& slot) {
    if (slot.is_cell()) slot.cell().flags |= Object::watched;
}

} // namespace

RowIndex::RowIndex(std::size_t rows, std::uint64_t row_edits) : row_edits_(row_edits) {
    resize(std::bit_ceil(2 * rows + 2));
}

RowIndex& RowIndex::of(Store& store, Array& map) {
    if (map.index_ != nullptr && map.index_->row_edits_ == store.row_edits_) return *map.index_;

    store.drop_index(map);
    std::unique_ptr<RowIndex> index(new RowIndex(map.size(), store.row_edits_));
    for (const Value& slot : map.slots()) {
        store.meter().poll();
        index->add(slot);
    }
    map.flags |= Object::indexed;
    map.index_ = index.release();
    return *map.index_;
}

Array* RowIndex::find(std::uint32_t hash, std::string_view key) const {
    for (std::size_t at = home(hash); entries_[at].row != nullptr; at = after(at))
        if (entries_[at].hash == hash && has_key(*entries_[at].row, key)) return entries_[at].row;
    return nullptr;
}

void RowIndex::add(const Value& slot) {
    const std::uint32_t order = added_++;
    watch(slot);
    const Value& element = slot.contents();
    if (!element.is_array() || element.array().empty()) return;
    element.array().flags |= Object::watched;
    watch(element.array().slot(0));

    const std::optional<std::uint32_t> hash = stored_hash(element);
    if (!hash) return;
    if (2 * (count_ + 1) > entries_.size()) resize(2 * entries_.size());
    place({&element.array(), *hash, order});
    ++count_;
}

bool RowIndex::try_erase(const Value& element) {
    if (added_ > std::numeric_limits<std::uint32_t>::max() / 2) return false; // A new index counts from 0 again.
    const std::optional<std::uint32_t> hash = stored_hash(element);
    if (!hash) return true;
    if (has_repeats_) return false;

    std::size_t hole = place_of(element.array(), *hash);
    // Later entries move up into the hole, unless that would put them before their homes.
    const std::size_t mask = entries_.size() - 1;
    for (std::size_t at = after(hole); entries_[at].row != nullptr; at = after(at)) {
        if (((at - home(entries_[at].hash)) & mask) < ((at - hole) & mask)) continue;
        entries_[hole] = entries_[at];
        hole = at;
    }
    entries_[hole] = {};
    --count_;
    return true;
}

std::optional<std::size_t> RowIndex::position_of(const Array& map, const Array& row) const {
    const std::optional<std::uint32_t> row_hash = stored_hash(row);
    if (has_repeats_ || !row_hash) return std::nullopt;
    if (is_at(map, 0, row)) return 0;

    // Each removal since the index was made may have moved it down by one.
    const std::size_t order = entries_[place_of(row, *row_hash)].order;
    std::size_t low = order - std::min<std::size_t>(order, added_ - map.size());
    std::size_t high = std::min(order, map.size() - 1);
    while (low < high) {
        const std::size_t middle = low + (high - low) / 2;
        const std::optional<std::uint32_t> hash = stored_hash(map[middle]);
        if (!hash) return std::nullopt;
        if (entries_[place_of(map[middle].array(), *hash)].order < order)
            low = middle + 1;
        else
            high = middle;
    }
    return low;
}

bool RowIndex::try_replace(Store& store, Array& map, std::size_t position, std::size_t column, Value& slot) {
    Value& element = map.slot(position);
    const std::optional<std::uint32_t> hash = stored_hash(element.contents());
    if (has_repeats_ || !hash) return false;
    if (element.is_cell() && (element.cell().references != 1 || element.cell().flags != Object::watched)) return false;

    Value& row = element.is_cell() ? element.cell().value : element;
    Entry& entry = entries_[place_of(row.array(), *hash)];
    Value copy = row;
    store.replace(copy, column, std::move(slot));
    copy.array().flags |= Object::watched;
    entry.row = &copy.array();
    row = std::move(copy);
    return true;
}

// The row is in the index.
std::size_t RowIndex::place_of(const Array& row, std::uint32_t hash) const {
    std::size_t at = home(hash);
    while (entries_[at].row != &row) at = after(at);
    return at;
}

void RowIndex::place(Entry entry) {
    std::size_t at = home(entry.hash);
    for (; entries_[at].row != nullptr; at = after(at)) has_repeats_ |= entries_[at].row == entry.row;
    entries_[at] = entry;
}

void RowIndex::resize(std::size_t size) {
    Vector<Entry> fresh;
    fresh.reserve(size);
    prefer_huge_pages(fresh.data(), size * sizeof(Entry));
    fresh.resize(size);
    const Vector<Entry> old = std::exchange(entries_, std::move(fresh));
    shift_ = 64 - std::countr_zero(size);
    // Starting at a gap keeps a run that wraps around in its order.
    std::size_t gap = 0;
    while (gap < old.size() && old[gap].row != nullptr) ++gap;
    for (std::size_t step = 0; step < old.size(); ++step) {
        const Entry& entry = old[(gap + step) & (old.size() - 1)];
        if (entry.row != nullptr) place(entry);
    }
}

std::uint32_t string_hash(Meter& meter, std::string_view bytes, bool signed_bytes) {
    return bytes.size() <= hashed_at_once ? hash_onto(empty_hash, bytes, signed_bytes)
                                          : hash_in_pieces(meter, bytes, signed_bytes);
}

bool is_row(const Value& value) {
    return value.is_array() && value.array().size() == 3 && value.array()[0].is_number() &&
           value.array()[1].is_string();
}

Value make_row(Store& store, std::uint32_t hash, Value key, Value value) {
    Value slots[] = {Value(static_cast<double>(hash)), std::move(key), std::move(value)};
    return store.array_of(slots);
}

Array* find_row(Store& store, Array& map, std::uint32_t hash, std::string_view key) {
    if (map.size() > largest_unindexed) return RowIndex::of(store, map).find(hash, key);
    for (const Value& slot : map.slots()) {
        const Value& element = slot.contents();
        if (stored_hash(element) == hash && has_key(element.array(), key)) return &element.array();
    }
    return nullptr;
}

void remove_row(Store& store, Value& map, const Array& row) {
    store.remove(map, first_position(store, map.array(), row));
}

void replace_row_value(Store& store, Array& map, Array& row, Value slot) {
    constexpr std::size_t column = 2;
    if (row.references == 1) {
        row.slot(column) = std::move(slot);
        return;
    }
    const std::size_t position = first_position(store, map, row);
    if (map.size() > largest_unindexed && RowIndex::of(store, map).try_replace(store, map, position, column, slot))
        return;
    store.replace(store.writable_element(map, position), column, std::move(slot));
}

} // namespace esokit::sts
