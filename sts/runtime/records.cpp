// The part of Store that keeps records: hashmaps whose keys are written in the program, as scripts use them for
// objects.
//
// A record holds only its values, and a Shape says which key each has. That saves an array for each row, and lets code
// remember where it found a key. The rows are made when the script first reads or changes the map as an array, and the
// map is an ordinary one from then on.

#include "sts/runtime/store.hpp"

namespace esokit::sts {

// Null if the key is there already, or if there are too many keys or shapes.
const Shape* Store::shape_after(const Shape& shape, std::uint32_t hash, const Value& key) {
    constexpr std::size_t most_keys = 32;
    constexpr std::size_t most_shapes = 4096;
    for (const std::unique_ptr<Shape>& child : shape.children)
        if (child->hash == hash && (child->key.bits() == key.bits() || child->key.string() == key.string()))
            return child.get();
    if (shape.size == most_keys || shape_count_ == most_shapes || shape.position_of(hash, key.string())) return nullptr;

    auto child = std::make_unique<Shape>();
    child->parent = &shape;
    child->key = key;
    child->hash = hash;
    child->size = shape.size + 1;
    ++shape_count_;
    return shape.children.emplace_back(std::move(child)).get();
}

void Store::make_record(Array& array, const Shape& shape) {
    assert(array.size_ == shape.size && (array.flags_ & ~Array::record) == 0);
    array.flags_ = Array::record;
    array.extra_ = const_cast<Shape*>(&shape);
    array.ready_ = 0;
}

bool Store::try_add_field(Array& map, std::uint32_t hash, const Value& key, Value& slot) {
    const Shape* shape = map.flags_ == 0 && map.empty() ? &no_keys_ : map.shape();
    if (shape == nullptr || map.references != 1) return false;
    shape = shape_after(*shape, hash, key);
    if (shape == nullptr) return false;

    if (map.room_after_ == 0) make_room(map, false);
    --map.room_after_;
    ::new (map.slots_ + map.size_++) Value(std::move(slot));
    make_record(map, *shape);
    return true;
}

void Store::unfold_record(Array& record) {
    constexpr std::size_t columns = 3;
    Vector<Value> rows(record.size()); // All that can fail comes before any change.
    for (Value& row : rows) row = new_array(columns);

    for (const Shape* shape = record.shape(); shape->parent != nullptr; shape = shape->parent) {
        Value& row = rows[shape->size - 1];
        Value& slot = record.slots_[shape->size - 1];
        row.array().append(Value(static_cast<double>(shape->hash)));
        row.array().append(shape->key);
        row.array().append(std::move(slot));
        slot = std::move(row);
    }
    record.flags_ = 0;
    record.extra_ = nullptr;
    record.ready_ = record.size_;
}

} // namespace esokit::sts
