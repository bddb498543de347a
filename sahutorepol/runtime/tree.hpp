#pragma once

#include "sahutorepol/runtime/text.hpp"

namespace esokit::sahutorepol {

// A `t`. Children are shared, so a tree may reach a node twice, or contain itself.
struct Tree final : Collected {
    explicit Tree(Text& text) : value(&text) {}
    void trace(Heap& heap) override;

    bool is_full() const { return left != nullptr && right != nullptr; }
    // On the left if that is free, else on the right, else nowhere.
    void add_child(Tree& child);
    // Of every node, and of the same shape.
    Tree& copy(Heap& heap, Meter& meter) const;

    Text* value;
    Tree* left = nullptr;
    Tree* right = nullptr;
};

} // namespace esokit::sahutorepol
