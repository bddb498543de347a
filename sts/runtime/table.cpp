#include "sts/runtime/table.hpp"

#include "common/memory/pool.hpp"

#include <algorithm>

namespace esokit::sts {

namespace {

constexpr std::size_t fewest_entries = 4;

} // namespace

// Visits the places at which a search for the entry's key looks, until `visit` gives false.
template <class Visit>
void Table::walk_index(const Entry& entry, const Visit& visit) {
    const std::uint64_t seed = has_number_keys_ ? entry.key.bits() : entry.hash;
    std::size_t place = has_number_keys_ ? home_of(entry.key) : entry.hash;
    while (visit(index_[place & mask_])) place += step_of(seed);
}

void Table::make_room(std::size_t count) {
    if (room_ < count) rebuild(count);
}

void Table::add(Entry entry) {
    assert(room_ != 0 && (size_ == 0 || entry.key.is_number() == has_number_keys_));
    has_number_keys_ = entry.key.is_number();
    std::uint32_t* vacancy = nullptr;
    walk_index(entry, [&](std::uint32_t& held) {
        if (held < first_position) {
            if (vacancy == nullptr) vacancy = &held;
        } else if (vacancy != nullptr && !has_number_keys_ && entries_[held - first_position].hash == entry.hash) {
            vacancy = nullptr; // The two may come to have one key, so they keep their order.
        }
        return held != never_used;
    });
    *vacancy = static_cast<std::uint32_t>(entries_.size()) + first_position;
    entries_.push(std::move(entry));
    ++size_;
    --room_;
}

Table::Entry Table::remove(Entry& entry) noexcept {
    const auto wanted = static_cast<std::uint32_t>(&entry - entries().data()) + first_position;
    walk_index(entry, [wanted](std::uint32_t& held) {
        assert(held != never_used);
        if (held != wanted) return true;
        held = vacated;
        return false;
    });
    --size_;
    return &entry == &entries_.back() ? entries_.pop() : std::move(entry);
}

void Table::shrink() {
    constexpr std::size_t most_waste = 8;
    if (index_.size() / most_waste > size_ + 2 * fewest_entries) rebuild(1);
}

void Table::index_strings() {
    has_number_keys_ = false;
    std::ranges::fill(index_, never_used);
    index_entries();
}

// Leaves that much room, and more for half as many entries as there are.
void Table::rebuild(std::size_t room) {
    const std::size_t capacity = std::bit_ceil(std::max<std::size_t>(fewest_entries, size_ + size_ / 2 + room));
    Vector<std::uint32_t> index;
    index.reserve(2 * capacity);
    prefer_huge_pages(index.data(), index.capacity() * sizeof(std::uint32_t));
    index.resize(2 * capacity, never_used);

    if (size_ == entries_.size()) {
        entries_.make_room(capacity - size_, capacity);
    } else {
        Stack<Entry, 0> kept;
        kept.make_room(capacity);
        for (Entry& entry : entries())
            if (!entry.is_removed()) kept.push(std::move(entry));
        entries_ = std::move(kept);
    }
    prefer_huge_pages(entries().data(), capacity * sizeof(Entry));
    index_ = std::move(index);
    mask_ = index_.size() - 1;
    room_ = static_cast<std::uint32_t>(capacity) - size_;
    index_entries();
}

void Table::index_entries() noexcept {
    for (std::size_t position = 0; position < entries_.size(); ++position) {
        if (entries_[position].is_removed()) continue;
        walk_index(entries_[position], [position](std::uint32_t& held) {
            if (held != never_used) return true;
            held = static_cast<std::uint32_t>(position) + first_position;
            return false;
        });
    }
}

} // namespace esokit::sts
