#pragma once

#include "common/host/meter.hpp"
#include "common/memory/pool.hpp"
#include "common/memory/stack.hpp"

#include <cstddef>
#include <cstdint>
#include <new>
#include <utility>
#include <vector>

namespace esokit {

class Heap;

// An object that lives in a Heap. Its destructor must not touch other collected objects: they may be gone.
class Collected {
public:
    Collected() = default;
    virtual ~Collected() = default;
    Collected(const Collected&) = delete;
    Collected& operator=(const Collected&) = delete;

    // Calls `heap.mark` on each object that this one refers to.
    virtual void trace(Heap& heap) = 0;

private:
    friend class Heap;
    std::uint32_t bytes_ = 0;
    bool marked_ = false;
};

// A mark-and-sweep collector that never moves an object and never recurses.
// It collects only when asked, so a machine asks where all that it holds is reachable from its roots.
class Heap {
public:
    explicit Heap(Meter& meter);
    ~Heap();
    Heap(const Heap&) = delete;
    Heap& operator=(const Heap&) = delete;

    template <class T, class... Arguments>
    T* make(Arguments&&... arguments) {
        return make_with_tail<T>(0, std::forward<Arguments>(arguments)...);
    }

    // The object is followed by `tail_bytes` of its own.
    template <class T, class... Arguments>
    T* make_with_tail(std::size_t tail_bytes, Arguments&&... arguments) {
        const std::size_t bytes = (sizeof(T) + tail_bytes + granule - 1) / granule * granule;
        objects_.make_room(1);
        void* slot = take_slot(bytes);
        T* object = nullptr;
        try {
            object = ::new (slot) T(std::forward<Arguments>(arguments)...);
        } catch (...) {
            return_slot(slot, bytes);
            throw;
        }
        Collected* header = object;
        header->bytes_ = static_cast<std::uint32_t>(bytes);
        objects_.push(header);
        return object;
    }

    // All metered memory counts, so garbage that owns large strings or integers is collected in time too.
    bool is_due() const { return meter_.memory_used() > threshold_ + spare_bytes(); }

    void mark(Collected* object) {
        if (object == nullptr || object->marked_) return;
        object->marked_ = true;
        pending_.push_back(object);
    }

    // Frees all that cannot be reached from the objects marked since the last collection: mark the roots, then call.
    void collect();

private:
    static constexpr std::size_t granule = 8;
#ifdef ESOKIT_SANITIZE
    static constexpr std::size_t largest_pooled = 0; // The pool then reserves nothing.
#else
    static constexpr std::size_t largest_pooled = Pool::largest;
#endif

    void* take_slot(std::size_t bytes) {
        if (bytes > largest_pooled) return allocate(bytes);
        void* slot = pool_.take(bytes);
        pooled_bytes_ += bytes;
        return slot;
    }
    void return_slot(void* slot, std::size_t bytes);
    // Charged to the meter, but not in use.
    std::size_t spare_bytes() const {
        return pool_.reserved_bytes() - pooled_bytes_;
    }
    void sweep();
    void set_threshold();

    Meter& meter_;
    Stack<Collected*> objects_; // Not a linked list, which a sweep would have to follow one cache miss at a time.
    Pool pool_{this};
    std::size_t pooled_bytes_ = 0;
    std::size_t threshold_ = 0;
    std::vector<Collected*> pending_; // Marked, not yet traced.
};

} // namespace esokit
