#include "sahutorepol/runtime/tree.hpp"

#include <cassert>

namespace esokit::sahutorepol {
namespace {

bool may_change(const Tree* node) {
    return node != nullptr && !node->is_frozen;
}

Tree& copy_node(Heap& heap, const Tree& node) {
    Tree& made = *heap.make<Tree>(*node.value);
    made.left = node.left;
    made.right = node.right;
    return made;
}

// The nodes that have been copied, each with its copy. They are marked as visited while this lasts.
class Copies {
public:
    Copies() = default;
    ~Copies() {
        for (const auto& pair : pairs) pair.first->is_visited = false;
    }
    Copies(const Copies&) = delete;
    Copies& operator=(const Copies&) = delete;

    Tree& add(Heap& heap, Tree& node) {
        Tree& made = *pairs.emplace_back(&node, &copy_node(heap, node)).second;
        node.is_visited = true;
        return made;
    }

    Vector<std::pair<Tree*, Tree*>> pairs;
};

} // namespace

void Tree::trace(Heap& heap) {
    heap.mark(value);
    heap.mark(left);
    heap.mark(right);
}

void Tree::add_child(Tree& child) {
    assert(!is_frozen && !child.is_frozen);
    if (left == nullptr)
        left = &child;
    else if (right == nullptr)
        right = &child;
}

Tree* Tree::child(Heap& heap, Tree* Tree::*side) {
    Tree*& found = this->*side;
    if (found != nullptr && found->is_frozen) found = &copy_node(heap, *found);
    return found;
}

Tree& Tree::copy(Heap& heap, Meter& meter) {
    if (!may_change(left) && !may_change(right)) return copy_node(heap, *this);

    Copies copies;
    Tree& root = copies.add(heap, *this);
    Vector<Tree**> repeats; // Links of the copy that still lead to a node which was reached before.
    for (std::size_t next = 0; next < copies.pairs.size(); ++next) {
        meter.poll();
        Tree& made = *copies.pairs[next].second;
        for (Tree** link : {&made.left, &made.right}) {
            if (!may_change(*link)) continue;
            if ((*link)->is_visited)
                repeats.push_back(link);
            else
                *link = &copies.add(heap, **link);
        }
    }
    // Thawing would tell two links to one node apart, so such a copy is not frozen.
    if (repeats.empty()) {
        for (const auto& pair : copies.pairs) pair.second->is_frozen = pair.second != &root;
    } else {
        const HashMap<Tree*, Tree*> copy_of(copies.pairs.begin(), copies.pairs.end());
        for (Tree** link : repeats) *link = copy_of.at(*link);
    }
    return root;
}

} // namespace esokit::sahutorepol
