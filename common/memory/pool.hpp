#pragma once

#include "common/memory/memory.hpp"
#include "platform/platform.hpp"

#include <array>
#include <cassert>
#include <cstddef>
#include <cstdint>
#include <new>
#include <utility>

namespace esokit {

// Free lists of small blocks. Each page starts with a pointer to the pool's owner, so a value can find the store to
// return to without carrying a pointer of its own.
class Pool {
public:
    static constexpr std::size_t largest = 256;

    explicit Pool(void* owner) : owner_(owner) {}
    ~Pool();
    Pool(const Pool&) = delete;
    Pool& operator=(const Pool&) = delete;

    // `bytes` is from 1 to `largest`.
    void* take(std::size_t bytes);
    // Null where `take` might throw.
    void* try_take(std::size_t bytes) noexcept;
    void give(void* block, std::size_t bytes) noexcept;
    static void* owner_of(const void* block);

    // Any size, zero included.
    void* take_any(std::size_t bytes);
    void give_any(void* block, std::size_t bytes) noexcept;

    std::size_t reserved_bytes() const { return reserved_bytes_; }

private:
    struct FreeBlock {
        FreeBlock* next;
    };
    struct Chunk {
        void* memory;
        std::size_t bytes;
    };

    static constexpr std::size_t granule = 8;
    static constexpr std::size_t page_bytes = 4096;
    static constexpr std::size_t page_header_bytes = 16;

    static constexpr std::size_t size_class(std::size_t bytes) {
        assert(bytes > 0 && bytes <= largest);
        return (bytes + granule - 1) / granule;
    }
    [[gnu::cold]] FreeBlock* add_page(std::size_t block_bytes);
    void add_chunk();

    std::array<FreeBlock*, largest / granule + 1> free_{};
    void* owner_;
    char* next_page_ = nullptr;
    std::size_t pages_left_ = 0;
    std::size_t reserved_bytes_ = 0;
    Vector<Chunk> chunks_;
};

using platform::prefer_huge_pages;

#ifdef ESOKIT_SANITIZE // Pooling would hide a use after free, so each block is a page of its own.

inline void* Pool::take(std::size_t bytes) {
    return ::new (allocate(sizeof(void*) + bytes)) void*(owner_) + 1;
}

inline void* Pool::try_take(std::size_t bytes) noexcept {
    try {
        return take(bytes);
    } catch (...) {
        return nullptr;
    }
}

inline void Pool::give(void* block, std::size_t bytes) noexcept {
    deallocate(static_cast<void**>(block) - 1, sizeof(void*) + bytes);
}

inline void* Pool::owner_of(const void* block) {
    return static_cast<void* const*>(block)[-1];
}

#else

inline void* Pool::take(std::size_t bytes) {
    FreeBlock*& first = free_[size_class(bytes)];
    FreeBlock* block = first != nullptr ? first : add_page(size_class(bytes) * granule);
    first = block->next;
    return block;
}

inline void* Pool::try_take(std::size_t bytes) noexcept {
    FreeBlock*& first = free_[size_class(bytes)];
    return first == nullptr ? nullptr : std::exchange(first, first->next);
}

inline void Pool::give(void* block, std::size_t bytes) noexcept {
    FreeBlock*& first = free_[size_class(bytes)];
    first = ::new (block) FreeBlock{first};
}

inline void* Pool::owner_of(const void* block) {
    return *reinterpret_cast<void* const*>(reinterpret_cast<std::uintptr_t>(block) & ~(page_bytes - 1));
}

#endif

} // namespace esokit
