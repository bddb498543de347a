#pragma once

#include "shtriped/runtime/value.hpp"

namespace esokit::shtriped {

// What specialized code takes for granted about the globals that it uses. The code itself keeps to it. The interpreter
// need not, so it is checked on each way in. An assumption that has failed is not made again.
class GlobalAssumptions {
public:
    enum class Level : std::uint8_t { Constant, SmallInteger, Anything };

    GlobalAssumptions(const Program& program, const Vector<Word>& globals) : program_(program), globals_(globals) {}

    // The strongest assumption that seems safe. It stays the same until `clear`.
    Level assume(std::uint32_t slot);
    // False if the global was assumed constant, in which case all code must be discarded.
    bool allow_writing(std::uint32_t slot);
    void allow_anything(std::uint32_t slot) { strongest_[slot] = Level::Anything; }
    bool still_hold();
    void clear();

private:
    struct Assumption {
        std::uint32_t slot;
        Word mask; // The bits of the global that must equal those of `word`.
        Word word;
    };

    void predict_writes();
    void weaken(std::uint32_t slot, Level level) { strongest_[slot] = std::max(strongest_[slot], level); }

    const Program& program_;
    const Vector<Word>& globals_;
    Vector<Level> strongest_; // By slot: what may still be assumed.
    HashMap<std::uint32_t, Level> levels_;
    Vector<Assumption> assumptions_;
    std::size_t functions_read_ = 0;
};

} // namespace esokit::shtriped
