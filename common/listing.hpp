#pragma once

#include "common/format.hpp"

#include <string>
#include <string_view>

namespace esokit {

// One instruction as every disassembler lists it, with its newline. `place` says where in the source it came from.
inline std::string listing_row(std::size_t address, std::string_view place, std::string_view operation,
                               std::string_view operands = {}) {
    std::string row = formatted("{:>5}  {:<10} {:<17} {}", address, place, operation, operands);
    row.erase(row.find_last_not_of(' ') + 1);
    return row + '\n';
}

} // namespace esokit
