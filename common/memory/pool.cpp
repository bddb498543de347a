#include "common/memory/pool.hpp"

#include <algorithm>

namespace esokit {

Pool::~Pool() {
    for (const Chunk& chunk : chunks_) deallocate(chunk.memory, chunk.bytes);
}

void* Pool::take_any(std::size_t bytes) {
    if (bytes == 0) return nullptr;
    return bytes <= largest ? take(bytes) : allocate(bytes);
}

void Pool::give_any(void* block, std::size_t bytes) noexcept {
    if (bytes > largest)
        deallocate(block, bytes);
    else if (bytes != 0)
        give(block, bytes);
}

Pool::FreeBlock* Pool::add_page(std::size_t block_bytes) {
    if (pages_left_ == 0) add_chunk();
    char* page = std::exchange(next_page_, next_page_ + page_bytes);
    --pages_left_;
    ::new (page) void*(owner_);

    FreeBlock* first = nullptr;
    for (std::size_t count = (page_bytes - page_header_bytes) / block_bytes; count > 0; --count)
        first = ::new (page + page_header_bytes + (count - 1) * block_bytes) FreeBlock{first};
    return first;
}

void Pool::add_chunk() {
    constexpr std::size_t fewest_pages = 12;
    constexpr std::size_t most_pages = 2048;
    const std::size_t pages = std::clamp(reserved_bytes_ / page_bytes / 4, fewest_pages, most_pages);
    const std::size_t bytes = (pages + 1) * page_bytes; // One more, to align them.

    chunks_.push_back({nullptr, 0});
    chunks_.back() = {allocate(bytes), bytes};
    char* memory = static_cast<char*>(chunks_.back().memory);
    prefer_huge_pages(memory, bytes);
    next_page_ = memory + (page_bytes - reinterpret_cast<std::uintptr_t>(memory) % page_bytes);
    pages_left_ = pages;
    reserved_bytes_ += bytes;
}

} // namespace esokit
