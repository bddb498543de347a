#pragma once

#include "common/memory/memory.hpp"
#include "sts/runtime/table.hpp"

#include <memory>
#include <optional>
#include <span>
#include <string_view>

namespace esokit::sts {

// The keys of a record, in order. They are all different strings, without cells.
// Records with the same keys share one Shape, which lives as long as the Store.
struct Shape : Metered {
    std::span<const Table::Entry> keys() const { return table.entries(); }
    std::size_t position_of(const Table::Entry& key) const { return static_cast<std::size_t>(&key - keys().data()); }
    std::optional<std::size_t> position_of(std::uint32_t hash, std::string_view wanted) const {
        if (keys().empty()) return std::nullopt;
        const Table::Entry* key = table.find_string(hash, wanted);
        return key != nullptr ? std::optional(position_of(*key)) : std::nullopt;
    }

    Table table;                                     // Without values.
    mutable Vector<std::unique_ptr<Shape>> children; // Those with one key more.
};

} // namespace esokit::sts
