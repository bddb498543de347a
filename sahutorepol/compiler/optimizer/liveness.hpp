#pragma once

#include "sahutorepol/compiler/optimizer/facts.hpp"

#include <bit>

namespace esokit::sahutorepol {

class RegisterSet {
public:
    explicit RegisterSet(std::size_t registers = 0) : words_((registers + 63) / 64) {}

    bool has(Register member) const { return (words_[member / 64] & bit(member)) != 0; }
    void add(Register member) { words_[member / 64] |= bit(member); }
    void drop(Register member) { words_[member / 64] &= ~bit(member); }
    void add_all(const RegisterSet& other) {
        for (std::size_t index = 0; index < other.words_.size(); ++index) words_[index] |= other.words_[index];
    }
    template <class Visit>
    void for_each(Visit visit) const {
        for (std::size_t index = 0; index < words_.size(); ++index)
            for (std::uint64_t rest = words_[index]; rest != 0; rest &= rest - 1)
                visit(static_cast<Register>(index * 64 + std::countr_zero(rest)));
    }
    bool operator==(const RegisterSet&) const = default;

private:
    static std::uint64_t bit(Register member) { return std::uint64_t{1} << member % 64; }

    std::vector<std::uint64_t> words_;
};

// Which registers hold a value that may yet be read, by the draft or, for a global, by other code.
class Liveness {
public:
    // Gets an operation's position and what is live after it. False means that the operation is to be removed.
    using Visitor = std::function<bool(std::size_t position, const RegisterSet& live_after)>;

    Liveness(const Draft& draft, const Facts& facts);

    // From the last operation to the first. Tells whether it changed what is live at a jump's target.
    bool walk(const Visitor& visit);
    const RegisterSet& at_entry() const { return at_target_.front(); }

private:
    const Draft& draft_;
    std::vector<bool> is_target_;
    std::vector<RegisterSet> at_target_;
    RegisterSet read_by_callers_;
    RegisterSet read_by_any_code_;
    RegisterSet read_after_error_;
};

} // namespace esokit::sahutorepol
