#pragma once

#include "common/memory/memory.hpp"

#include <array>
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
        const std::string_view kept = texts_.emplace_back(text);
        if (text.size() == 1)
            single_bytes_[static_cast<unsigned char>(text[0])] = name;
        else
            numbers_.emplace(kept, name);
        return name;
    }
    std::optional<Name> find(std::string_view text) const {
        if (text.size() == 1) return single_bytes_[static_cast<unsigned char>(text[0])];
        const auto found = numbers_.find(text);
        if (found == numbers_.end()) return std::nullopt;
        return found->second;
    }
    std::string_view text(Name name) const { return texts_[name]; }
    std::size_t size() const { return texts_.size(); }

private:
    Deque<String> texts_; // A deque never moves them, so `numbers_` can point into them.
    HashMap<std::string_view, Name> numbers_;
    std::array<std::optional<Name>, 256> single_bytes_; // Most words are one byte long, and need no hashing.
};

} // namespace esokit::shtriped
