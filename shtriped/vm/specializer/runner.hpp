#pragma once

#include "common/host/host.hpp"
#include "common/memory/stack.hpp"
#include "shtriped/vm/specializer/specializer.hpp"

namespace esokit::shtriped {

// Executes specialized code, from one call that the interpreter has begun until that returns or the code leaves.
//
// Registers take no references. So a big integer that the code makes, or takes out of a cell, is *held* here until no
// register or waiting call has its word.
class Runner {
public:
    // A call that was not inlined, and that has not returned.
    struct Activation {
        const AbstractState* state;
        const Word* registers;
    };

    Runner(Specializer& specializer, Heap& heap, Host& host) : specializer_(specializer), heap_(heap), host_(host) {}

    ~Runner() { release_all(); }
    Runner(const Runner&) = delete;
    Runner& operator=(const Runner&) = delete;

    // Gives the call's result, or `undeclared` if the code has left. It leaves at the latest after about `iterations`,
    // and before it would need more than `depth_room` calls beyond `Specializer::depth_margin`.
    Word run(Operation* entry, std::int64_t iterations, std::uint64_t depth_room);
    // Loops' iterations and calls out of line, in the latest run.
    std::int64_t iterations_done() const { return iterations_done_; }
    // After the code has left or thrown: the outermost first.
    Vector<Activation> activations() const;
    // Once the result, or the activations, have been given references of their own.
    void release_all() noexcept;

private:
    Word dispatch(Operation* at, std::int64_t& fuel_left, std::uint64_t& depth_left);
    void make_room_to_hold();
    Word compare(const Operation& operation);
    Word calculate(const Operation& operation);
    void store_big(Word& cell, Word word);

    Specializer& specializer_;
    Heap& heap_;
    Host& host_;
    Stack<Word, 256> callers_; // For each, its registers and then its Resume.
    Stack<Word> held_;
    Vector<Word> in_use_; // Only while making room in `held_`.
    Operation* stopped_at_ = nullptr;
    std::int64_t iterations_done_ = 0;
    std::int64_t poll_period_ = 1; // How many iterations, or returns, may pass between two polls of the meter.
};

} // namespace esokit::shtriped
