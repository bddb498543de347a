#include "sahutorepol/runtime/queue.hpp"

namespace esokit::sahutorepol {

struct Queue::Link final : Collected {
    Link(Word first, Link* others) : element(first), rest(others) {}
    void trace(Heap& heap) override {
        mark_word(heap, element, 'i');
        heap.mark(rest);
    }

    Word element;
    Link* rest;
};

struct Queue::Buffer final : Collected {
    void trace(Heap& heap) override {
        for (const Word element : elements) mark_word(heap, element, 'i');
    }

    bool is_shared = false;
    Vector<Word> elements;
};

void Queue::trace(Heap& heap) {
    heap.mark(first_);
    heap.mark(buffer_);
}

Queue& Queue::copy(Heap& heap) const {
    Queue& other = *heap.make<Queue>();
    other.share_with(*this);
    return other;
}

void Queue::share_with(const Queue& other) {
    first_ = other.first_;
    linked_ = other.linked_;
    buffer_ = other.buffer_;
    begin_ = other.begin_;
    end_ = other.end_;
    if (buffer_ != nullptr) buffer_->is_shared = true;
}

Vector<Word> Queue::elements(std::size_t most) const {
    Vector<Word> found;
    for (const Link* link = first_; link != nullptr && found.size() < most; link = link->rest)
        found.push_back(link->element);
    for (std::size_t index = begin_; index < end_ && found.size() < most; ++index)
        found.push_back(buffer_->elements[index]);
    return found;
}

void Queue::push_front(Heap& heap, Word element) {
    first_ = heap.make<Link>(element, first_);
    ++linked_;
}

bool Queue::can_append_in_place() const {
    constexpr std::size_t tolerated_waste = 64;
    if (buffer_ == nullptr || begin_ > end_ - begin_ + tolerated_waste) return false;
    return !buffer_->is_shared || end_ == buffer_->elements.size();
}

void Queue::push_back(Heap& heap, Word element) {
    if (!can_append_in_place()) {
        auto* fresh = heap.make<Buffer>();
        fresh->elements.reserve(2 * (end_ - begin_) + 1);
        if (buffer_ != nullptr)
            fresh->elements.assign(buffer_->elements.data() + begin_, buffer_->elements.data() + end_);
        buffer_ = fresh;
        end_ -= std::exchange(begin_, 0);
    }
    buffer_->elements.resize(end_);
    buffer_->elements.push_back(element);
    ++end_;
}

bool Queue::try_push_back(Word element) {
    if (buffer_ == nullptr || end_ != buffer_->elements.size() || end_ == buffer_->elements.capacity()) return false;
    buffer_->elements.push_back(element);
    ++end_;
    return true;
}

Word Queue::front() const {
    assert(size() > 0);
    return first_ != nullptr ? first_->element : buffer_->elements[begin_];
}

Word Queue::pop_front() {
    assert(size() > 0);
    if (first_ == nullptr) return buffer_->elements[begin_++];
    --linked_;
    return std::exchange(first_, first_->rest)->element;
}

Word Queue::pop_back() {
    assert(first_ == nullptr && begin_ < end_);
    return buffer_->elements[--end_];
}

} // namespace esokit::sahutorepol
