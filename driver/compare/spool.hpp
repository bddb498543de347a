#pragma once

#include "common/host/descriptor.hpp"

#include <cstdint>
#include <string>
#include <string_view>

namespace esokit::compare {

// Bytes kept in a nameless file. A child's peak memory starts from what its parent holds, so the parent holds little.
class Spool {
public:
    Spool();

    void append(std::string_view bytes);
    std::uint64_t size() const { return size_; }
    std::string contents() const;
    // A descriptor that reads from the start and cannot write.
    Descriptor open() const;

private:
    Descriptor file_;
    std::uint64_t size_ = 0;
};

} // namespace esokit::compare
