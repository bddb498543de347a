#pragma once

#include "common/memory/memory.hpp"
#include "sts/runtime/value.hpp"

#include <cstdint>
#include <memory>
#include <optional>
#include <string_view>

namespace esokit::sts {

// The keys of a record, in order: those of its parent, and one more. They are all different.
// Records with the same keys share one Shape, which lives as long as the Store.
struct Shape : Metered {
    std::optional<std::size_t> position_of(std::uint32_t wanted_hash, std::string_view wanted) const {
        for (const Shape* shape = this; shape->parent != nullptr; shape = shape->parent)
            if (shape->hash == wanted_hash && shape->key.string() == wanted) return shape->size - 1;
        return std::nullopt;
    }

    const Shape* parent = nullptr;
    Value key;
    std::uint32_t hash = 0;
    std::uint32_t size = 0;
    mutable Vector<std::unique_ptr<Shape>> children;
};

} // namespace esokit::sts
