#include "sts/runtime/row_index.hpp"

#include "sts/runtime/annex.hpp"

#include <bit>
#include <limits>
#include <memory>

namespace esokit::sts {

namespace {

std::optional<std::uint32_t> hash_in(const Array& row) {
    if (row.empty()) return std::nullopt;
    const double number = row[0].number();
    if (!(number >= 0 && number <= std::numeric_limits<std::uint32_t>::max())) return std::nullopt;
    const auto hash = static_cast<std::uint32_t>(number);
    return hash == number ? std::optional(hash) : std::nullopt;
}

void watch(const Value& slot) {
    if (slot.is_cell()) slot.cell().flags |= Cell::watched;
}

} // namespace

std::optional<std::uint32_t> stored_hash(const Value& element) {
    return element.is_array() ? hash_in(element.array()) : std::nullopt;
}

RowIndex::RowIndex(std::size_t rows, std::uint64_t row_edits) : row_edits_(row_edits) {
    resize(std::bit_ceil(2 * rows + 2));
}

RowIndex& RowIndex::of(Store& store, Array& map) {
    RowIndex* index = store.current_index(map);
    return index != nullptr ? *index : build(store, map);
}

[[gnu::noinline]] RowIndex& RowIndex::build(Store& store, Array& map) {
    store.detach(map);
    std::unique_ptr<RowIndex> index(new RowIndex(map.size(), store.row_edits_));
    for (std::size_t position = 0; position < map.size(); ++position) {
        store.meter().poll();
        index->add(map.slot(position), position);
    }
    Annex& annex = store.annex_for(map);
    map.flags_ |= Array::indexed;
    annex.index = std::move(index);
    return *annex.index;
}

std::size_t RowIndex::stored_position(Store& store, Array& map, const Array& row) {
    RowIndex* index = store.current_index(map);
    const bool is_known = index != nullptr && !index->has_repeats_;
    const std::span<Value> slots = is_known ? Store::stored_slots(map) : map.slots();
    const auto is_at = [&](std::size_t position) {
        const Value& element = slots[position].contents();
        return element.is_array() && &element.array() == &row;
    };
    std::size_t position = 0;
    if (!is_known) {
        while (!is_at(position)) ++position;
        return position;
    }
    const Entry& entry = index->entries_[index->place_of(row, hash_in(row).value_or(0))];
    const std::size_t latest = std::min<std::size_t>(entry.position - index->shifts_, slots.size() - 1);
    for (position = latest; !is_at(position); --position) assert(position != 0);
    index->searched_ += latest - position;
    return position;
}

void RowIndex::add(const Value& slot, std::size_t position) {
    watch(slot);
    if (!slot.contents().is_array() || slot.contents().array().empty()) return;
    Array& row = slot.contents().array();
    watch(row.slots().front());
    row.flags_ |= Array::watched;

    const std::optional<std::uint32_t> hash = hash_in(row);
    if (!hash) return;
    if (2 * (count_ + 1) > entries_.size()) resize(2 * entries_.size());
    place({&row, *hash, static_cast<std::uint32_t>(position) + shifts_});
    ++count_;
}

bool RowIndex::try_erase(const Value& element) {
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

bool RowIndex::try_replace(Store& store, Array& map, std::size_t position, std::size_t column, Value& slot) {
    Value& element = map.slot(position);
    const std::optional<std::uint32_t> hash = stored_hash(element.contents());
    if (has_repeats_ || !hash) return false;
    if (element.is_cell() && (element.cell().references != 1 || element.cell().flags != Cell::watched)) return false;

    Value& row = element.is_cell() ? element.cell().value : element;
    Entry& entry = entries_[place_of(row.array(), *hash)];
    Value copy = row;
    store.replace(copy, column, std::move(slot));
    copy.array().flags_ |= Array::watched;
    entry.row = &copy.array();
    row = std::move(copy);
    return true;
}

// The row is in the index.
std::size_t RowIndex::place_of(const Array& row, std::uint32_t hash) const {
    std::size_t at = home(hash);
    for (; entries_[at].row != &row; at = after(at)) assert(entries_[at].row != nullptr);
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

} // namespace esokit::sts
