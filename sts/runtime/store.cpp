#include "sts/runtime/store.hpp"

#include "common/error.hpp"
#include "sts/runtime/array_walk.hpp"
#include "sts/runtime/program.hpp"

namespace esokit::sts {

void Value::destroy(std::uint64_t bits) noexcept {
    Value value = from_bits(bits);
    Store& store = Store::owner_of(&value.object());
    if (value.is_string()) {
        store.free_text(value.text());
    } else if (value.is_cell()) {
        store.free_cell(&value.cell());
    } else if (value.is_array()) {
        store.free_array(value.array());
    } else if (value.is_function()) {
        store.free_function(value.function());
    } else {
        value.external().~External();
        store.pool_.give(&value.object(), sizeof(External));
        --store.external_count_;
    }
    value.release();
}

Store::Store(Meter& meter) : meter_(meter), pool_(this) {
    for (std::size_t code = 0; code < bytes_.size(); ++code) bytes_[code] = {{{}, 0, 1}, static_cast<char>(code)};
    plan_collection(0);
}

Store::~Store() {
    free_ring(living_);
    assert(array_count_ == 0);
}

// A shared literal can hold a function, so functions too can form a long chain.
void Store::free_function(Function& function) noexcept {
    function.next_dying = std::exchange(dying_functions_, &function);
    if (std::exchange(is_freeing_functions_, true)) return;
    while (dying_functions_ != nullptr) {
        Function* first = std::exchange(dying_functions_, dying_functions_->next_dying);
        first->~Function();
        pool_.give(first, sizeof(Function));
    }
    is_freeing_functions_ = false;
}

Value Store::external(std::unique_ptr<Resource> resource) {
    void* block = pool_.take(sizeof(External));
    ++external_count_;
    return Value::adopt(::new (block) External(resource.release()));
}

void Store::before_flagged_write(Cell& cell) {
    if ((cell.flags & Cell::read_only) != 0) throw runtime_error("cannot change a read-only value");
    cell.flags = 0;
    ++row_edits_;
}

Value Store::deep_copy(const Value& value) {
    if (!value.is_array()) return value;

    // Most copies are of one level, and need no walk.
    const Array& top = value.array();
    const std::span<Value> slots = top.shape() != nullptr ? std::span(&top.field(0), top.size()) : top.slots();
    if (std::ranges::none_of(slots, [](const Value& slot) { return slot.contents().is_array(); })) {
        Value copy = array(slots.size());
        for (const Value& slot : slots) copy.array().append(slot.contents());
        if (top.shape() != nullptr) make_record(copy.array(), *top.shape());
        return copy;
    }

    struct Destination {
        Array* copy;
        const Shape* shape; // A record's copy is a record.
    };
    ArrayWalk walk("copy", ArrayWalk::Records::AsValues);
    Vector<Destination> targets;
    const auto enter = [&](const Array& original) {
        meter_.poll();
        Value copy = array(original.size());
        walk.enter(original);
        targets.push_back({&copy.array(), original.shape()});
        return copy;
    };
    Value root = enter(value.array());
    while (!walk.is_done()) {
        const Destination target = targets.back();
        if (const Value* element = walk.next()) {
            target.copy->append(element->is_array() ? enter(element->array()) : *element);
            continue;
        }
        if (target.shape != nullptr) make_record(*target.copy, *target.shape);
        targets.pop_back();
    }
    return root;
}

} // namespace esokit::sts
