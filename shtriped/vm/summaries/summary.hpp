#pragma once

#include "shtriped/runtime/value.hpp"
#include "shtriped/vm/skipping/polynomial.hpp"

namespace esokit::shtriped {

// What a whole function does, proved for all integer arguments: a small decision tree with a polynomial at each leaf.
// A call that comes to a Result changes nothing, and cannot fail if the depth limit leaves room for it.
struct Summary {
    static constexpr std::size_t most_parameters = 3;
    static constexpr std::uint64_t most_depth = 16;

    // The polynomials speak of the parameters, and of the two results of at most one division.
    static constexpr Symbol parameter(std::size_t index) { return static_cast<Symbol>(first_free_symbol + index); }
    static constexpr Symbol quotient = first_free_symbol + most_parameters;
    static constexpr Symbol remainder = quotient + 1;
    static constexpr std::size_t symbol_count = remainder + 1;

    // A node that speaks of the division is reached only if the divisor is positive.
    struct Division {
        Symbol dividend = 0;
        Polynomial divisor;
    };
    struct Node {
        enum class Kind : std::uint8_t { Result, Unknown, IfNotNegative, IfZero };
        Kind kind;
        Polynomial polynomial = {};
        std::size_t yes = 0; // Of a test: the nodes that follow it.
        std::size_t no = 0;
    };
    // The summary holds only while this global does. It is no big integer, and no closure with a scope.
    struct Assumption {
        std::uint32_t slot;
        Word word;
        bool operator==(const Assumption&) const = default;
    };

    Vector<Node> nodes; // The root is the last.
    Division division;
    Vector<Assumption> assumptions;
    std::uint64_t depth = 0; // Of the calls that the function makes.
};

} // namespace esokit::shtriped
