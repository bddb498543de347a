#pragma once

#include "sahutorepol/runtime/text.hpp"

namespace esokit::sahutorepol {

// A `t`. Children are shared, so a tree may reach a node twice, or contain itself.
//
// Each dot copies a whole tree, so copying is lazy. Below its root, a copy is frozen: the program has never had those
// nodes, so they cannot change, and later copies share them. A frozen node is replaced by a node of its own when the
// program first asks for it. All that is below a frozen node is frozen.
struct Tree final : Collected {
    explicit Tree(Text& text) : value(&text) {}
    void trace(Heap& heap) override;

    bool is_full() const { return left != nullptr && right != nullptr; }
    // On the left if that is free, else on the right, else nowhere.
    void add_child(Tree& child);
    // The child for the program to have. Null if there is none.
    Tree* child(Heap& heap, Tree* Tree::*side);
    // Of every node, and of the same shape.
    Tree& copy(Heap& heap, Meter& meter);

    bool is_frozen = false;
    bool is_visited = false; // Only during `copy`.
    Text* value;
    Tree* left = nullptr;
    Tree* right = nullptr;
};

} // namespace esokit::sahutorepol
