#pragma once

#include "common/memory/memory.hpp"
#include "common/memory/stack.hpp"
#include "sts/runtime/value.hpp"

#include <bit>
#include <cstdint>
#include <span>
#include <string_view>

namespace esokit::sts {

// Keys and values in order of insertion, with an index of their positions that is searched by double hashing.
//
// The keys are all numbers or all slots of strings. A search for a whole number starts at that number, so neighbouring
// keys share lines of the cache. Of several entries with one key, a search finds the earliest.
class Table {
public:
    struct Entry {
        bool is_removed() const { return key.is_nil(); }

        Value key;
        Value value;
        std::uint32_t hash = 0; // Of a string key, when it was added. Its cell may have changed since.
    };

    bool has_number_keys() const { return has_number_keys_; }
    // With those that were removed since the table last grew or shrank.
    std::span<Entry> entries() const { return entries_.items(); }

    // These need room to have been made at least once.
    Entry* find_number(const Value& key) const {
        return search(home_of(key), key.bits(), [&](const Entry& entry) { return entry.key.bits() == key.bits(); });
    }
    Entry* find_hash(std::uint32_t hash) const {
        return search(hash, hash, [&](const Entry& entry) { return entry.hash == hash; });
    }
    Entry* find_string(std::uint32_t hash, std::string_view key) const {
        return search(hash, hash, [&](const Entry& entry) {
            return entry.hash == hash && entry.key.contents().is_string() &&
                   have_same_bytes(entry.key.contents().string(), key);
        });
    }

    // For this many calls of `add`.
    void make_room(std::size_t count = 1);
    void add(Entry entry);
    Entry remove(Entry& entry) noexcept;
    // Gives back memory if most entries have been removed.
    void shrink();
    // The keys and their hashes have been changed from numbers to strings.
    void index_strings();

private:
    // What the index holds: these two, or an entry's position plus `first_position`.
    static constexpr std::uint32_t never_used = 0;
    static constexpr std::uint32_t vacated = 1;
    static constexpr std::uint32_t first_position = 2;

    // The sum has the nearest whole number in its low bits.
    static std::size_t home_of(const Value& number) {
        return static_cast<std::size_t>(std::bit_cast<std::uint64_t>(number.number() + 0x1.8p52));
    }
    // Odd, so that a search visits every place.
    static std::size_t step_of(std::uint64_t seed) {
        return static_cast<std::size_t>((seed ^ seed >> 32) * 0x9E3779B97F4A7C15U >> 32) | 1;
    }

    template <class Matches>
    [[gnu::always_inline]] Entry* search(std::size_t place, std::uint64_t seed, const Matches& matches) const {
        const auto is_match = [&](std::size_t held) {
            return held >= first_position && matches(entries_[held - first_position]);
        };
        std::size_t held = index_[place & mask_];
        if (is_match(held)) [[likely]]
            return &entries_[held - first_position];
        for (const std::size_t step = step_of(seed); held != never_used;) {
            held = index_[(place += step) & mask_];
            if (is_match(held)) return &entries_[held - first_position];
        }
        return nullptr;
    }

    template <class Visit>
    void walk_index(const Entry& entry, const Visit& visit);
    void rebuild(std::size_t room);
    void index_entries() noexcept;

    Stack<Entry, 0> entries_;
    Vector<std::uint32_t> index_; // A power of two, of which at least half is `never_used`.
    std::size_t mask_ = 0;
    std::uint32_t size_ = 0;
    std::uint32_t room_ = 0; // How many more entries may be added.
    bool has_number_keys_ = false;
};

} // namespace esokit::sts
