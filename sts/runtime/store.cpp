#include "sts/runtime/store.hpp"

#include "common/error.hpp"
#include "sts/runtime/array_walk.hpp"
#include "sts/runtime/program.hpp"
#include "sts/runtime/row_index.hpp"

#include <algorithm>
#include <cstring>
#include <limits>

namespace esokit::sts {

namespace {

constexpr std::size_t long_text_bytes = sizeof(Text) + sizeof(void*);
constexpr std::size_t most_elements = std::numeric_limits<std::uint32_t>::max() / 2;

void copy_bytes(char* target, std::string_view bytes) {
    if (!bytes.empty()) std::memcpy(target, bytes.data(), bytes.size());
}

// A Value does not know its address, so slots move as bytes.
void move_slots(Value* target, const Value* source, std::size_t count) {
    if (count != 0) std::memmove(static_cast<void*>(target), static_cast<const void*>(source), count * sizeof(Value));
}

void check_length(std::size_t elements) {
    if (elements > most_elements) throw limit_error(formatted("an array cannot hold over {} elements", most_elements));
}

} // namespace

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
    }
    value.release();
}

Store::Store(Meter& meter) : meter_(meter), pool_(this) {
    plan_collection(0);
}

Store::~Store() {
    free_ring(living_);
}

Value Store::string(std::string_view bytes) {
    if (bytes.size() > Text::longest_inline) {
        Value text = new_long_text(bytes.size(), bytes.size());
        copy_bytes(text.text().bytes(), bytes);
        return text;
    }
    auto* text = ::new (pool_.take(sizeof(Text) + bytes.size())) Text{{}, bytes.size()};
    copy_bytes(text->bytes(), bytes);
    return Value::adopt(text);
}

Value Store::concatenate(const Value& head, std::string_view tail) {
    Value joined = lengthened(head, tail.size());
    copy_bytes(joined.text().bytes() + head.text().size, tail);
    return joined;
}

Value Store::lengthened(const Value& head, std::size_t count) {
    if (count == 0) return head;
    Text& first = head.text();
    const std::size_t size = first.size + count;
    Text::Buffer* buffer = first.is_inline() ? nullptr : first.buffer();
    const bool is_longest = buffer != nullptr && buffer->used == first.size;

    Value joined;
    if (is_longest && size <= buffer->capacity) {
        joined = Value::adopt(::new (pool_.take(long_text_bytes)) Text{{}, size});
        joined.text().buffer() = buffer;
        ++buffer->references;
        buffer->used = size;
    } else {
        if (size <= Text::longest_inline) {
            joined = Value::adopt(::new (pool_.take(sizeof(Text) + size)) Text{{}, size});
        } else {
            joined = new_long_text(size, is_longest && buffer->was_appended ? size + size / 2 : size);
            joined.text().buffer()->was_appended = true;
        }
        copy_bytes(joined.text().bytes(), head.string());
    }
    return joined;
}

Value Store::new_long_text(std::size_t size, std::size_t capacity) {
    void* header = pool_.take(long_text_bytes);
    try {
        auto* buffer = ::new (allocate(sizeof(Text::Buffer) + capacity)) Text::Buffer{1, size, capacity, false};
        auto* text = ::new (header) Text{{}, size};
        text->buffer() = buffer;
        return Value::adopt(text);
    } catch (...) {
        pool_.give(header, long_text_bytes);
        throw;
    }
}

void Store::free_text(Text& text) noexcept {
    if (text.is_inline()) return pool_.give(&text, sizeof(Text) + text.size);
    Text::Buffer* buffer = text.buffer();
    if (--buffer->references == 0) deallocate(buffer, sizeof(Text::Buffer) + buffer->capacity);
    pool_.give(&text, long_text_bytes);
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
    return Value::adopt(::new (block) External(resource.release()));
}

Value Store::array(std::size_t capacity) {
    check_length(capacity);
    if (array_count_ >= array_threshold_ || unpooled_bytes() > memory_threshold_) collect_cycles();

    auto* array = ::new (pool_.take(sizeof(Array))) Array;
    move_to_ring(*array, living_);
    ++array_count_;
    Value result = Value::adopt(array);
    array->slots_ = static_cast<Value*>(pool_.take_any(capacity * sizeof(Value)));
    array->room_after_ = static_cast<std::uint32_t>(capacity);
    return result;
}

Value Store::array_of(std::span<Value> slots) {
    Value result = array(slots.size());
    for (Value& slot : slots) result.array().append(std::move(slot));
    return result;
}

void Store::insert(Value& array, std::size_t index, Value slot) {
    Array& list = unshared(array);
    const bool at_front = index < list.size() / 2;
    if ((at_front ? list.room_before_ : list.room_after_) == 0) make_room(list, at_front);

    RowIndex* rows = current_index(list);
    if (rows != nullptr && index == list.size())
        rows->add(slot);
    else
        drop_index(list);
    fill_gap(list, index, at_front, std::move(slot));
}

void Store::remove(Value& array, std::size_t index) {
    Array& list = unshared(array);
    RowIndex* rows = current_index(list);
    if (rows != nullptr && !rows->try_erase(list[index])) drop_index(list);
    close_gap(list, index);
}

void Store::replace(Value& array, std::size_t index, Value slot) {
    Array& list = unshared(array);
    drop_index(list);
    list.slot(index) = std::move(slot);
}

Array& Store::unshared(Value& array) {
    Array& original = array.array();
    if (original.references == 1) return original;

    Value copy = this->array(original.size() + 1);
    for (std::size_t index = 0; index < original.size(); ++index) copy.array().append(share_element(original, index));
    array = std::move(copy);
    return array.array();
}

void Store::make_room(Array& array, bool at_front) {
    const std::size_t size = array.size();
    std::size_t capacity = size + array.room_before_ + array.room_after_;
    Value* block = array.slots_ - array.room_before_;

    if (capacity - size <= size / 2) {
        check_length(size + 1);
        const std::size_t old_bytes = capacity * sizeof(Value);
        capacity = std::max<std::size_t>(4, 2 * size);
        if (old_bytes > Pool::largest) {
            block = static_cast<Value*>(reallocate(block, old_bytes, capacity * sizeof(Value)));
            prefer_huge_pages(block, capacity * sizeof(Value));
        } else {
            auto* larger = static_cast<Value*>(pool_.take_any(capacity * sizeof(Value)));
            move_slots(larger + array.room_before_, array.slots_, size);
            pool_.give_any(std::exchange(block, larger), old_bytes);
        }
    }

    const std::size_t before = at_front ? (capacity - size + 1) / 2 : 0;
    if (before != array.room_before_) move_slots(block + before, block + array.room_before_, size);
    array.slots_ = block + before;
    array.room_before_ = static_cast<std::uint32_t>(before);
    array.room_after_ = static_cast<std::uint32_t>(capacity - size - before);
}

void Store::fill_gap(Array& array, std::size_t index, bool at_front, Value slot) {
    if (at_front) {
        move_slots(array.slots_ - 1, array.slots_, index);
        --array.slots_;
        --array.room_before_;
    } else {
        move_slots(array.slots_ + index + 1, array.slots_ + index, array.size() - index);
        --array.room_after_;
    }
    ::new (array.slots_ + index) Value(std::move(slot));
    ++array.size_;
}

Value Store::close_gap(Array& array, std::size_t index) {
    Value removed = std::move(array.slot(index));
    --array.size_;
    if (index < array.size() / 2) {
        move_slots(array.slots_ + 1, array.slots_, index);
        ++array.slots_;
        ++array.room_before_;
    } else {
        move_slots(array.slots_ + index, array.slots_ + index + 1, array.size() - index);
        ++array.room_after_;
    }
    return removed;
}

RowIndex* Store::current_index(Array& array) noexcept {
    if (array.index_ != nullptr && array.index_->row_edits() != row_edits_) drop_index(array);
    return array.index_;
}

void Store::drop_index(Array& array) noexcept {
    if (array.index_ == nullptr) return;
    delete std::exchange(array.index_, nullptr);
    array.flags &= ~Object::indexed;
}

Value& Store::share(Value& slot) {
    if (!slot.is_cell()) slot = Value::adopt(new_cell(slot));
    return slot;
}

Value& Store::share_element(Array& array, std::size_t index) {
    Value& slot = share(array.slot(index));
    if (is_watched(array, index)) slot.cell().flags |= Object::watched;
    return slot;
}

void Store::before_flagged_write(Cell& cell) {
    if ((cell.flags & Object::read_only) != 0) throw runtime_error("cannot change a read-only value");
    cell.flags = 0;
    ++row_edits_;
}

Value Store::deep_copy(const Value& value) {
    if (!value.is_array()) return value;

    ArrayWalk walk("copy");
    Vector<Array*> targets; // The copy of each array on the walk's path.
    Value root = array(value.array().size());
    walk.enter(value.array());
    targets.push_back(&root.array());
    while (!walk.is_done()) {
        const Value* element = walk.next();
        if (element == nullptr) {
            targets.pop_back();
            continue;
        }
        Array& target = *targets.back();
        Value copy = element->is_array() ? array(element->array().size()) : *element;
        if (element->is_array()) {
            meter_.poll();
            walk.enter(element->array());
            targets.push_back(&copy.array());
        }
        target.append(std::move(copy));
    }
    return root;
}

} // namespace esokit::sts
