#pragma once

#include "common/quirks.hpp"
#include "pipe/quirks.hpp"
#include "pipe/syntax/commands.hpp"

#include <cassert>
#include <cstdint>
#include <limits>

namespace esokit::pipe {

// One command, or an unbroken run of `+` or of `~`. The node after a skip is always a single command.
struct Node {
    std::uint32_t offset;
    std::uint16_t count;
    Command command;
    // Whether a skip or a `~` here affects the next node. Filler in between stops it under `filler-counts`.
    bool reaches_next;
};

// Gives a text's nodes one at a time. A copy goes on from the same place.
class Scanner {
public:
    Scanner(std::string_view text, const QuirkSet& quirks) : text_(text), keeps_filler_(quirks.has(filler_counts)) {
        skip_filler();
    }

    bool at_end() const { return offset_ == text_.size(); }
    Command peek() const { return static_cast<Command>(text_[offset_]); }

    Node next() {
        assert(!at_end());
        Node node{offset_, 1, peek(), false};
        ++offset_;
        if (!follows_skip_ && (node.command == Command::Increment || node.command == Command::Parent))
            for (; !at_end() && peek() == node.command && node.count < longest_run; ++offset_) ++node.count;
        follows_skip_ = is_skip(node.command);
        const bool has_filler = skip_filler();
        node.reaches_next = !at_end() && !(keeps_filler_ && has_filler);
        return node;
    }

private:
    static constexpr std::uint16_t longest_run = std::numeric_limits<std::uint16_t>::max();

    bool skip_filler() {
        const std::uint32_t start = offset_;
        while (!at_end() && command_info(text_[offset_]) == nullptr) ++offset_;
        return offset_ != start;
    }

    std::string_view text_;
    bool keeps_filler_;
    bool follows_skip_ = false;
    std::uint32_t offset_ = 0; // Of a command, or the end.
};

} // namespace esokit::pipe
