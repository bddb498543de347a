#include "shtriped/vm/specializer/runner.hpp"

#include "common/host/polling.hpp"
#include "shtriped/library/transfer.hpp"

namespace esokit::shtriped {
namespace {

inline Word& cell_for(const Operation& operation) {
    return reinterpret_cast<Word*>(*operation.left)[operation.number];
}

// Calling memmove would take longer than the copy.
inline Word* copy_few(const Word* from, std::uint32_t count, Word* to) {
    for (; count != 0; --count) *to++ = *static_cast<const volatile Word*>(from++);
    return to;
}

// A register as an Integer. It counts no reference.
class BorrowedInteger {
public:
    explicit BorrowedInteger(const Word* word) : integer_(Integer::adopt(*word)) {}
    ~BorrowedInteger() { integer_.take_word(); }
    BorrowedInteger(const BorrowedInteger&) = delete;
    BorrowedInteger& operator=(const BorrowedInteger&) = delete;

    const Integer& operator*() const { return integer_; }

private:
    Integer integer_;
};

// The interpreter does better with these: it counts in place, and polls the meter at every line.
inline bool is_huge(const Word* word) {
    constexpr std::size_t most_bits = std::size_t{1} << 14;
    return Integer::is_big(*word) && (*BorrowedInteger(word)).bit_length() > most_bits;
}

bool can_widen(Operation::Kind kind) {
    using enum Operation::Kind;
    return kind == Add || kind == Multiply || kind == RequireInteger || kind == LoadInteger;
}

// Between one iteration, call or return and the next, no operation runs twice.
std::int64_t poll_period_for(std::size_t operation_count) {
    constexpr std::size_t max_period = 4096, max_unpolled_operations = std::size_t{1} << 24;
    return static_cast<std::int64_t>(std::clamp<std::size_t>(max_unpolled_operations / operation_count, 1, max_period));
}

} // namespace

// `dispatch` stops for whatever is rare, and this does it.
Word Runner::run(Operation* entry, std::int64_t iterations, std::uint64_t depth_room) {
    // Rebuilding the frames of a deep recursion is slow, so a turn lasts longer for each word of them.
    constexpr std::int64_t iterations_per_word = 256;
    constexpr std::size_t most_words = std::size_t{1} << 20;
    callers_.truncate(0);
    iterations_done_ = 0;
    std::int64_t fuel = std::min(iterations, poll_period_);
    for (Operation* at = entry;; at = stopped_at_) {
        const std::int64_t fuel_before = fuel;
        const Word result = dispatch(at, fuel, depth_room);
        iterations_done_ += fuel_before - fuel;
        if (result != undeclared) return result;
        // Each iteration since the last poll may have run through all the code.
        const std::size_t operations_run = static_cast<std::size_t>(poll_period_) * specializer_.operation_count();
        host_.meter().count_work(operations_run * sizeof(Word));
        host_.meter().poll();

        const Operation::Kind kind = stopped_at_->kind;
        if (kind == Operation::Kind::Stub || can_widen(kind)) {
            if (!(can_widen(kind) ? specializer_.widen(*stopped_at_) : specializer_.compile(*stopped_at_)))
                return undeclared;
            poll_period_ = poll_period_for(specializer_.operation_count());
            fuel = std::min(fuel, poll_period_);
        } else if (kind == Operation::Kind::Return) {
            continue;
        } else if (kind != Operation::Kind::Poll && kind != Operation::Kind::Call) {
            return undeclared;
        } else if (fuel == 0) {
            if (iterations_done_ >= iterations + iterations_per_word * static_cast<std::int64_t>(callers_.size()))
                return undeclared;
            fuel = std::min(iterations, poll_period_);
        } else {
            if (depth_room < stopped_at_->depth || callers_.size() > most_words) return undeclared;
            callers_.make_room(stopped_at_->number + std::size_t{1});
        }
    }
}

Vector<Runner::Activation> Runner::activations() const {
    Vector<Activation> found{{stopped_at_->state, specializer_.registers()}};
    for (std::size_t end = callers_.size(); end > 0;) {
        const auto* const resume = reinterpret_cast<const Operation*>(callers_[end - 1]);
        end -= resume->number + std::size_t{1};
        found.push_back({resume->state, &callers_[end]});
    }
    std::ranges::reverse(found);
    return found;
}

void Runner::release_all() noexcept {
    while (!held_.empty()) Integer::release(held_.pop());
}

// A stale register may keep an integer for longer than need be, but is never followed.
void Runner::make_room_to_hold() {
    constexpr std::size_t scanned_per_held = 8;
    const std::span<const Word> roots[] = {specializer_.used_registers(), callers_.items()};
    in_use_.clear();
    for (const std::span<const Word> words : roots)
        for (const Word word : words)
            if (Integer::is_big(word)) in_use_.push_back(word);
    std::ranges::sort(in_use_);

    // One reference is enough, so each word in use is struck off, by a change that keeps the order, when it has one.
    Word* kept = held_.at_mark(0);
    for (const Word word : held_.items()) {
        const auto [first, last] = std::equal_range(in_use_.begin(), in_use_.end(), word);
        if (first == last)
            Integer::release(word);
        else
            *kept++ = word;
        std::fill(first, last, word + 1);
    }
    held_.set_top(kept);
    held_.make_room(1 + held_.size() + (roots[0].size() + roots[1].size()) / scanned_per_held);
}

// The operations whose time grows with their integers poll the meter themselves.
Word Runner::compare(const Operation& operation) {
    const BorrowedInteger left(operation.left), right(operation.right);
    if (Integer::is_big(*operation.left) && Integer::is_big(*operation.right))
        poll_before_work_on(host_.meter(), (*left).bit_length() / 8);
    const std::strong_ordering order = *left <=> *right;
    return std::is_lt(order) ? 0 : std::is_eq(order) ? small_one : 2 * small_one;
}

Word Runner::calculate(const Operation& operation) {
    host_.meter().poll();
    if (held_.is_full()) make_room_to_hold();
    Integer result = result_of(static_cast<Operation::Kind>(operation.number), *BorrowedInteger(operation.left),
                               *BorrowedInteger(operation.right));
    if (!result.is_small()) held_.push(result.word());
    return result.take_word();
}

// For a store in which either word may be big.
void Runner::store_big(Word& cell, Word word) {
    if (Integer::is_big(cell)) {
        if (held_.is_full()) make_room_to_hold();
        held_.push(cell);
    }
    Integer::retain(word);
    cell = word;
}

#pragma GCC diagnostic push
#pragma GCC diagnostic ignored "-Wpedantic"

Word Runner::dispatch(Operation* at, std::int64_t& fuel_left, std::uint64_t& depth_left) {
#define ESOKIT_SHTRIPED_LABEL(name) &&name, // NOLINT(bugprone-macro-parentheses): a label takes none.
    static const void* const labels[] = {ESOKIT_SHTRIPED_OPERATIONS(ESOKIT_SHTRIPED_LABEL)};
#undef ESOKIT_SHTRIPED_LABEL
#define GO_TO(target)                                                                                                  \
    do {                                                                                                               \
        at = (target);                                                                                                 \
        goto* labels[static_cast<std::size_t>(at->kind)];                                                              \
    } while (false)

    Word* const registers = specializer_.registers();
    Word* top = callers_.top();
    // Coming back from a deep recursion takes no fuel, so it stops here to poll.
    const Word* const watermark = top - std::min(callers_.size(), static_cast<std::size_t>(poll_period_));
    std::int64_t fuel = fuel_left;
    std::uint64_t depth_room = depth_left;
    Word word = 0;
    const auto save_place = [&] {
        stopped_at_ = at;
        callers_.set_top(top);
    };
    GO_TO(at);

Move:
    *at->result = *at->left;
    GO_TO(at->next);

Add:
    if (__builtin_add_overflow(*at->left, *at->right, &word)) [[unlikely]]
        goto Widen;
    *at->result = word;
    GO_TO(at->next);

Subtract:
    *at->result = *at->left - *at->right;
    GO_TO(at->next);

Multiply:
    if (__builtin_mul_overflow(*at->left, *at->right >> 1, &word)) [[unlikely]]
        goto Widen;
    *at->result = word;
    GO_TO(at->next);

Divide:
    *at->result = *at->left / *at->right * small_one;
    GO_TO(at->next);

Remainder:
    *at->result = *at->left % *at->right;
    GO_TO(at->next);

Calculate:
    if (is_huge(at->left) || is_huge(at->right)) [[unlikely]]
        goto Leave;
    save_place();
    *at->result = calculate(*at);
    GO_TO(at->next);

Compare:
    save_place();
    *at->result = compare(*at);
    GO_TO(at->next);

Decrement:
    if (*at->left == 0) GO_TO(at->branch);
    *at->result = *at->left - small_one;
    GO_TO(at->next);

IfLess:
    if (*at->left < *at->right) GO_TO(at->branch);
    GO_TO(at->next);

IfEqual:
    if (*at->left == *at->right) GO_TO(at->branch);
    GO_TO(at->next);

Unpack:
    word = *at->left;
    if (is_integer(word) || as_closure(word).function != at->function) GO_TO(at->branch);
    *at->result = word_of(as_closure(word).scope);
    GO_TO(at->next);

RequireInteger:
    if (!Integer::is_small(*at->left)) [[unlikely]]
        goto Widen;
    GO_TO(at->next);

RefuseClosure:
    if (!is_integer(*at->left)) [[unlikely]]
        goto Leave;
    GO_TO(at->next);

Load:
    word = cell_for(*at);
    if (word == undeclared) [[unlikely]]
        goto Leave;
    *at->result = word;
    GO_TO(at->next);

LoadInteger:
    word = cell_for(*at);
    if (!Integer::is_small(word)) [[unlikely]]
        goto Widen;
    *at->result = word;
    GO_TO(at->next);

Store:
    if (Integer::is_small(cell_for(*at) | *at->right)) [[likely]] {
        cell_for(*at) = *at->right;
        GO_TO(at->next);
    }
    if (cell_for(*at) == undeclared) [[unlikely]]
        goto Leave;
    save_place();
    store_big(cell_for(*at), *at->right);
    GO_TO(at->next);

Declare:
    if (cell_for(*at) != undeclared) [[unlikely]]
        goto Leave;
    Integer::retain(*at->right);
    cell_for(*at) = *at->right;
    GO_TO(at->next);

Parent:
    *at->result = word_of(as_scope(*at->left)->parent);
    GO_TO(at->next);

NewScope:
    if (heap_.is_due()) [[unlikely]]
        goto Leave;
    save_place();
    *at->result = word_of(Scope::make(heap_, *at->function, as_scope(*at->left)));
    GO_TO(at->next);

NewClosure:
    *at->result = make_closure(*at->function, as_scope(*at->left));
    GO_TO(at->next);

Print:
    save_place();
    host_.meter().poll();
    print(static_cast<Builtin>(at->number), *BorrowedInteger(at->left), host_.output());
    GO_TO(at->next);

Poll:
    if (fuel == 0) [[unlikely]]
        goto Leave;
    --fuel;
    GO_TO(at->next);

Call:
    if (fuel == 0 || depth_room < at->depth || !callers_.has_room_above(top, at->number + std::size_t{1})) [[unlikely]]
        goto Leave;
    --fuel;
    depth_room -= at->depth;
    top = copy_few(registers, at->number, top);
    *top++ = reinterpret_cast<Word>(at->branch);
    GO_TO(at->next);

Return:
    word = *at->left;
    if (top <= watermark) [[unlikely]] {
        if (top != callers_.at_mark(0)) goto Leave;
        fuel_left = fuel;
        return word;
    }
    at = reinterpret_cast<Operation*>(*--top);
Resume:
    top -= at->number;
    copy_few(top, at->number, registers);
    depth_room += at->depth;
    *at->result = word;
    GO_TO(at->next);

Jump:
    GO_TO(at->next);

Widen:
    if (at->branch != nullptr) GO_TO(at->branch);
Stub:
Leave:
    save_place();
    fuel_left = fuel;
    depth_left = depth_room;
    return undeclared;
#undef GO_TO
}

#pragma GCC diagnostic pop

} // namespace esokit::shtriped
