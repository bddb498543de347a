// Where the specializer's paths meet: after a call, at a loop's header, and at a function that is called out of line.

#include "shtriped/vm/specializer/specializer.hpp"

namespace esokit::shtriped {
namespace {

std::size_t hash_of_position(const AbstractState& state) {
    std::size_t hash = 0;
    for (const InlinedFrame& frame : state.frames) hash = hash * 1'000'003 + std::hash<const void*>()(frame.next);
    return hash;
}

} // namespace

// The more versions there are, the less a new one may know. In the end each is more general than the one before, so
// their number is finite.
bool Specializer::join(Join kind) {
    constexpr std::size_t most_with_constants = 8, most_with_types = 12, most_in_one_place = 96;
    constexpr std::size_t most_spare_scopes = 6; // More are a chain that a loop is building.
    Vector<Version>& versions = versions_[hash_of_position(state_)];
    if (versions.size() >= most_in_one_place || state_.scopes.size() > state_.frames.size() + most_spare_scopes)
        generalise();

    Vector<Version> alike;
    for (const Version& version : versions)
        if (state_.has_shape_of(*version.state)) alike.push_back(version);
    Loss loss = kind == Join::AfterCall && alike.size() < most_with_constants ? Loss::None : Loss::Constants;
    if (alike.size() >= most_with_types) loss = Loss::Types;
    for (const Version& version : alike)
        if (auto moves = moves_to(*version.state, loss)) {
            emit_moves(std::move(*moves));
            assert(version.link != tail_);
            *tail_ = *version.link;
            return false;
        }

    // A function starts from the lowest registers, so that its own calls have few to save.
    const bool renumbers = kind == Join::FunctionEntry;
    if (renumbers || (!alike.empty() && loss != Loss::None)) {
        AbstractState general = widened(alike.empty() ? state_ : *alike.back().state, loss, renumbers);
        if (auto moves = moves_to(general, Loss::Types)) emit_moves(std::move(*moves));
        state_ = std::move(general);
    }
    versions.push_back({&keep(state_), tail_});
    continue_at(tail_);
    return true;
}

// Leaves no scope virtual and no function known, so that all states at one place have the same shape.
void Specializer::generalise() {
    // NOLINTNEXTLINE(modernize-loop-convert): the body changes the state that holds the stack.
    for (std::size_t index = 0; index < state_.stack.size(); ++index) {
        const Value value = state_.stack[index];
        if (value.kind == Kind::Scope) escape(value);
        if (value.kind != Kind::Closure) continue;
        const Word* const word = word_for(value);
        Word* const copy = fresh_register();
        emit(Operation::Kind::Move, copy, word);
        state_.stack[index] = {Kind::Unknown, 0, copy};
    }
    state_.collect_scopes();
    assert(state_.scopes.empty());
}

// The present state, less what is not true of the earlier one too. Two values share a register if they do in both.
AbstractState Specializer::widened(const AbstractState& earlier, Loss loss, bool renumbers) {
    struct Merged {
        const Word* theirs;
        const Word* ours;
        Word* both;
    };
    Vector<Merged> merged;
    if (renumbers) free_all_registers();
    AbstractState general = state_;
    for (std::size_t index = 0; index < general.size(); ++index) {
        Value& value = general[index];
        const Value& other = earlier[index];
        if (!value.is_in_register() && value.location == other.location) continue;
        auto found = std::ranges::find_if(
            merged, [&](const Merged& each) { return each.theirs == other.location && each.ours == value.location; });
        if (found == merged.end()) {
            const bool may_stay = !renumbers && value.is_in_register() &&
                                  std::ranges::find(merged, value.location, &Merged::both) == merged.end();
            found =
                merged.insert(found, {other.location, value.location, may_stay ? value.location : fresh_register()});
        }
        value.location = found->both;
        if (value.is_small_integer())
            value.kind = loss == Loss::Types && other.kind == Kind::Unknown ? Kind::Unknown : Kind::Integer;
    }
    return general;
}

// Nothing unless all that the target knows is true of the present state, which has its shape.
std::optional<Vector<Specializer::Move>> Specializer::moves_to(const AbstractState& target, Loss loss) const {
    Vector<Move> moves;
    for (std::size_t index = 0; index < target.size(); ++index) {
        const Value &wanted = target[index], &value = state_[index];
        if (!wanted.is_in_register()) {
            if (wanted.location != value.location) return std::nullopt;
            continue;
        }
        if (wanted.kind == Kind::Integer && value.kind == Kind::Unknown) return std::nullopt;
        if (wanted.kind == Kind::Unknown && value.kind != Kind::Unknown && loss < Loss::Types) return std::nullopt;
        if (value.kind == Kind::Constant && loss < Loss::Constants) return std::nullopt;
        const auto known = std::ranges::find(moves, wanted.location, &Move::to);
        if (known == moves.end())
            moves.push_back({wanted.location, value.location});
        else if (known->from != value.location)
            return std::nullopt;
    }
    return moves;
}

// As if all were made at once.
void Specializer::emit_moves(Vector<Move> moves) {
    std::erase_if(moves, [](const Move& move) { return move.to == move.from; });
    while (!moves.empty()) {
        auto ready = std::ranges::find_if(
            moves, [&](const Move& move) { return std::ranges::find(moves, move.to, &Move::from) == moves.end(); });
        if (ready == moves.end()) { // Only cycles are left.
            ready = moves.begin();
            emit(Operation::Kind::Move, &registers_.back(), ready->to);
            for (Move& move : moves)
                if (move.from == ready->to) move.from = &registers_.back();
        }
        emit(Operation::Kind::Move, ready->to, ready->from);
        moves.erase(ready);
    }
}

} // namespace esokit::shtriped
