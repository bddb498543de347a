#pragma once

#include "common/memory/memory.hpp"

#include <cstdint>
#include <optional>
#include <string_view>

namespace esokit::shtriped {

// An identifier, as its number in a `Names` table.
using Name = std::uint32_t;

// In the order of `builtin_names`. Each one's value is also its Name.
enum class Builtin : Name { PrintString, Trash, TakeInteger, TakeString, Increment, PrintInteger, Declare, Decrement };
constexpr std::string_view builtin_names = "shtriped";

inline std::optional<Builtin> builtin_named(Name name) {
    if (name >= builtin_names.size()) return std::nullopt;
    return static_cast<Builtin>(name);
}

class Names {
public:
    Names() {
        for (std::size_t index = 0; index < builtin_names.size(); ++index) intern(builtin_names.substr(index, 1));
    }
    Names(const Names&) = delete;
    Names& operator=(const Names&) = delete;

    Name intern(std::string_view text) {
        if (const auto name = find(text)) return *name;
        const auto name = static_cast<Name>(texts_.size());
        numbers_.emplace(texts_.emplace_back(text), name);
        return name;
    }
    std::optional<Name> find(std::string_view text) const {
        const auto found = numbers_.find(text);
        if (found == numbers_.end()) return std::nullopt;
        return found->second;
    }
    std::string_view text(Name name) const { return texts_[name]; }
    std::size_t size() const { return texts_.size(); }

private:
    Deque<String> texts_; // A deque never moves them, so `numbers_` can point into them.
    HashMap<std::string_view, Name> numbers_;
};

} // namespace esokit::shtriped
