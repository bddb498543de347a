// The part of Store that keeps records: hashmaps whose keys are written in the program, as scripts use them for
// objects.
//
// A record holds only its values, and a Shape says which key each has. That saves an array for each row, and lets code
// remember where it found a key. The rows are made when the script first reads or changes the map as an array, and the
// map is an ordinary one from then on.

#include "sts/runtime/hashmap.hpp"

namespace esokit::sts {

// Null if the key is there already, or if there are too many keys or shapes.
const Shape* Store::shape_after(const Shape& shape, std::uint32_t hash, const Value& key) {
    constexpr std::size_t most_keys = 32;
    constexpr std::size_t most_shapes = 4096;
    for (const std::unique_ptr<Shape>& child : shape.children)
        if (const Table::Entry& last = child->keys().back();
            last.hash == hash && have_same_bytes(last.key.text(), key.text()))
            return child.get();
    if (shape.keys().size() == most_keys || shape_count_ == most_shapes || shape.position_of(hash, key.string()))
        return nullptr;

    auto child = std::make_unique<Shape>();
    child->table.make_room(shape.keys().size() + 1);
    for (const Table::Entry& earlier : shape.keys()) child->table.add(earlier);
    child->table.add({key, {}, hash});
    ++shape_count_;
    return shape.children.emplace_back(std::move(child)).get();
}

void Store::make_record(Array& array, const Shape& shape) {
    assert(array.size_ == shape.keys().size() && (array.flags_ & ~Array::record) == 0);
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
    Vector<Value> rows(record.size()); // All that can fail comes before any change.
    for (Value& row : rows) row = new_array(value_column + 1);

    for (std::size_t position = 0; position < rows.size(); ++position) {
        const Table::Entry& key = record.shape()->keys()[position];
        Value& row = rows[position];
        Value& slot = record.slots_[position];
        fill_row(row.array(), key.hash, key.key, std::move(slot));
        slot = std::move(row);
    }
    record.flags_ = 0;
    record.extra_ = nullptr;
    record.ready_ = record.size_;
}

} // namespace esokit::sts
