#pragma once

#include "common/language.hpp"
#include "common/memory/memory.hpp"
#include "common/source.hpp"

#include <cstdint>

namespace esokit::pipe {

enum class Command : char {
    Push = '#',
    Pop = '^',
    Reset = '-',
    Increment = '+',
    SkipIfZero = '?',
    Skip = '!',
    Length = ':',
    Parent = '~',
    Read = '<',
    Write = '>',
    Compare = '=',
    Halt = ';',
    OpenScope = '(',
    CloseScope = ')',
    OpenLoop = '[',
    CloseLoop = ']',
};

constexpr bool is_skip(Command command) {
    return command == Command::Skip || command == Command::SkipIfZero;
}
constexpr bool is_opening(Command command) {
    return command == Command::OpenScope || command == Command::OpenLoop;
}
constexpr bool is_closing(Command command) {
    return command == Command::CloseScope || command == Command::CloseLoop;
}
constexpr bool uses_stack(Command command) {
    return command == Command::Push || command == Command::Pop || command == Command::Length ||
           command == Command::Compare;
}

// One command, or an unbroken run of `+` or of `~`. The node after a skip is always a single command.
struct Node {
    std::uint32_t offset;
    std::uint16_t count;
    Command command;
    // Whether a skip or a `~` here affects the next node. Filler in between stops it under `filler-counts`.
    bool reaches_next;
};

// The commands in source order, with balanced brackets. It is flat because brackets nest too deeply to recurse.
struct SyntaxTree {
    SourcePtr source;
    Vector<Node> nodes;

    // From the first of these nodes through the last.
    Span span(std::size_t first, std::size_t last) const {
        return Span::between(*source, nodes[first].offset, nodes[last].offset + nodes[last].count);
    }
};

Outline outline_of(const SyntaxTree& tree);

} // namespace esokit::pipe
