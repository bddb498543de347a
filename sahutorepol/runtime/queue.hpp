#pragma once

#include "sahutorepol/runtime/values.hpp"

namespace esokit::sahutorepol {

// A `q`. `q(a | b)` copies a queue to put one element before it, so copies share their storage and cost nothing:
// the elements are an immutable list of those put in front, then a view of a buffer that grows only at its end.
class Queue final : public Collected {
public:
    void trace(Heap& heap) override;

    Queue& copy(Heap& heap) const;
    // Takes the other's elements in place of its own.
    void share_with(const Queue& other);
    std::size_t size() const { return linked_ + end_ - begin_; }
    // The first elements, at most this many.
    Vector<Word> elements(std::size_t most) const;

    void push_front(Heap& heap, Word element);
    void push_back(Heap& heap, Word element);
    // False if it would have to allocate.
    bool try_push_back(Word element);

    // The queue is not empty.
    Word front() const;
    Word pop_front();
    // `push_front` was never used: the dialect that takes from the back has no way to.
    Word pop_back();

private:
    struct Link;
    struct Buffer;

    bool can_append_in_place() const;

    Link* first_ = nullptr;
    std::size_t linked_ = 0;
    Buffer* buffer_ = nullptr;
    std::size_t begin_ = 0;
    std::size_t end_ = 0;
};

} // namespace esokit::sahutorepol
