#include "sahutorepol/runtime/tree.hpp"
#include "tests/unit/sahutorepol/programs.hpp"

#include <deque>
#include <map>
#include <random>

namespace esokit::sahutorepol {
namespace {

// A tree that is copied at once.
struct EagerTree {
    Text* value;
    std::array<EagerTree*, 2> children{};
};

EagerTree* copy_eagerly(const EagerTree* node, std::deque<EagerTree>& store,
                        std::map<const EagerTree*, EagerTree*>& copies) {
    if (node == nullptr) return nullptr;
    if (copies.contains(node)) return copies[node];
    EagerTree* made = copies[node] = &store.emplace_back(*node);
    for (EagerTree*& child : made->children) child = copy_eagerly(child, store, copies);
    return made;
}

} // namespace

TEST_CASE("trees that are copied lazily behave as trees that are copied at once") {
    constexpr std::array sides{&Tree::left, &Tree::right};
    for (unsigned seed = 0; seed < program_count(100); ++seed) {
        Meter meter({});
        Heap heap(meter);
        std::mt19937 random(seed);
        std::deque<EagerTree> store;
        std::vector<std::pair<Tree*, EagerTree*>> handles(4);
        for (auto& handle : handles) {
            Text& text = Text::from_encoded(heap, "");
            handle = {heap.make<Tree>(text), &store.emplace_back(EagerTree{&text})};
        }
        for (int round = 0; round < 100; ++round) {
            const auto [tree, model] = handles[random() % handles.size()];
            auto& other = handles[random() % handles.size()];
            const std::size_t side = random() % 2;
            std::map<const EagerTree*, EagerTree*> copies;
            switch (random() % 6) {
            case 0: tree->value = model->value = &Text::from_encoded(heap, "new"); break;
            case 1:
                tree->*sides[side] = other.first;
                model->children[side] = other.second;
                break;
            case 2:
            case 3: other = {&tree->copy(heap, meter), copy_eagerly(model, store, copies)}; break;
            default:
                Tree* child = tree->child(heap, sides[side]);
                REQUIRE((child == nullptr) == (model->children[side] == nullptr));
                if (child != nullptr) other = {child, model->children[side]};
            }
            for (const auto& handle : handles)
                if (handle.first->value != handle.second->value ||
                    (handle.first == other.first) != (handle.second == other.second))
                    FAIL("seed " << seed << ", round " << round);
        }
    }
}

} // namespace esokit::sahutorepol
