#include "sahutorepol/runtime/tree.hpp"

namespace esokit::sahutorepol {

void Tree::trace(Heap& heap) {
    heap.mark(value);
    heap.mark(left);
    heap.mark(right);
}

void Tree::add_child(Tree& child) {
    if (left == nullptr)
        left = &child;
    else if (right == nullptr)
        right = &child;
}

Tree& Tree::copy(Heap& heap, Meter& meter) const {
    if (left == nullptr && right == nullptr) return *heap.make<Tree>(*value);

    HashMap<const Tree*, Tree*> copies;
    Vector<const Tree*> without_children;
    const auto copy_of = [&](const Tree* node) -> Tree* {
        if (node == nullptr) return nullptr;
        Tree*& made = copies[node];
        if (made == nullptr) {
            made = heap.make<Tree>(*node->value);
            without_children.push_back(node);
        }
        return made;
    };
    Tree& root = *copy_of(this);
    while (!without_children.empty()) {
        meter.poll();
        const Tree* node = without_children.back();
        without_children.pop_back();
        Tree& made = *copies[node];
        made.left = copy_of(node->left);
        made.right = copy_of(node->right);
    }
    return root;
}

} // namespace esokit::sahutorepol
