#pragma once

#include <bit>
#include <cassert>
#include <cstddef>
#include <cstdint>
#include <cstring>
#include <memory>
#include <new>
#include <span>
#include <string_view>
#include <utility>

// The runtime's values: all are counted references into one machine's Store, and must be gone before it is.
//
// The language says that every value lives in a cell and that every copy is a new list. The runtime only behaves so.
// A cell is made when something could tell that it is missing, and copies share what they have in common:
//
//   Value -> Cell -> Value    a variable, or an element that has been passed by reference
//         -> Text             a string; long ones are ranges of shared buffers (store_strings.cpp)
//         -> Array            a list of slots, shared by its shallow copies (store_arrays.cpp), which may be put off
//                             as an older version of another (versions.cpp), a record (records.cpp) or a table
//                             (store_tables.cpp)
//         -> Function         code and parameters (program.hpp)
//
// store.hpp makes and changes them, collector.cpp frees cycles, and hashmap.hpp reads arrays as hashmaps. Native
// actions see the machine through action.hpp and runtime.hpp. symbols.hpp and instructions.hpp are what code is made
// of.
namespace esokit::sts {

// Numbered as `typeof` gives them.
enum class Type : std::uint8_t { External, Nil, Number, String, Array, Function, Boolean };

class Array;
class External;
struct Cell;
struct Function;
struct Shape;
struct Text;

// The head of everything that lives in a Store.
struct Object {
    std::uint32_t references = 1;
};

// Eight bytes: a double, or a tag and a pointer hidden in a NaN. Copying one is the language's shallow copy.
//
// An array element, an argument or a result is a *slot*: a Value that either refers to a Cell, or holds its contents
// directly and stands for a cell that nothing else has seen. `contents` reads both. The other readers need contents.
class Value {
public:
    Value() = default; // nil
    explicit Value(double number) : bits_(number == number ? std::bit_cast<std::uint64_t>(number) : plain_nan) {}
    static Value boolean(bool truth) { return from_bits(tagged(Tag::Constant, truth ? 2 : 1)); }
    // The number 1 or 0.
    static Value flag(bool truth) { return Value(truth ? 1.0 : 0.0); }
    // What a name that has no binding holds. Programs never see it.
    static Value unbound() { return from_bits(tagged(Tag::Constant, 3)); }

    // These take over one reference.
    static Value adopt(Text* text) { return pointing(Tag::Text, text); }
    static Value adopt(Function* function) { return pointing(Tag::Function, function); }
    static Value adopt(External* external) { return pointing(Tag::External, external); }
    static Value adopt(Array* array) { return pointing(Tag::Array, array); }
    static Value adopt(Cell* cell) { return pointing(Tag::Cell, cell); }

    static Value referring_to(Cell& cell);

    Value(const Value& other) : bits_(other.bits_) {
        if (is_object()) ++object().references;
    }
    Value(Value&& other) noexcept : bits_(std::exchange(other.bits_, nil_bits)) {}
    Value& operator=(Value other) noexcept {
        std::swap(bits_, other.bits_);
        return *this;
    }
    [[gnu::always_inline]] ~Value() {
        if (is_object() && --object().references == 0) [[unlikely]]
            destroy(bits_);
    }

    bool is_number() const { return bits_ < nil_bits; }
    bool is_nil() const { return bits_ == nil_bits; }
    bool is_boolean() const { return bits_ == tagged(Tag::Constant, 1) || bits_ == tagged(Tag::Constant, 2); }
    bool is_unbound() const { return bits_ == tagged(Tag::Constant, 3); }
    bool is_string() const { return tag() == Tag::Text; }
    bool is_function() const { return tag() == Tag::Function; }
    bool is_external() const { return tag() == Tag::External; }
    bool is_array() const { return tag() == Tag::Array; }
    bool is_cell() const { return tag() == Tag::Cell; }
    bool is_object() const { return bits_ >= tagged(Tag::Text, 0); }
    Type type() const;
    // The language's truth, for any type; for a boolean, its value.
    bool is_true() const;

    // NaN for any other type, which is what lets compiled arithmetic test types once, at its end.
    double number() const { return std::bit_cast<double>(bits_); }
    // Valid while any value holds this string. No NUL follows it.
    std::string_view string() const;
    Text& text() const { return *pointer<Text>(); }
    Function& function() const { return *pointer<Function>(); }
    External& external() const { return *pointer<External>(); }
    Array& array() const { return *pointer<Array>(); }
    Cell& cell() const { return *pointer<Cell>(); }
    Object& object() const { return *pointer<Object>(); }

    const Value& contents() const;

    // For the machine, which moves references without counting them.
    std::uint64_t bits() const { return bits_; }
    std::uint64_t release() { return std::exchange(bits_, nil_bits); }
    static Value from_bits(std::uint64_t bits) {
        Value value;
        value.bits_ = bits;
        return value;
    }
    static Value copy_of_bits(std::uint64_t bits) {
        Value value = from_bits(bits);
        if (value.is_object()) ++value.object().references;
        return value;
    }

private:
    // Arithmetic makes no NaN above 0xFFF8 from numbers.
    enum class Tag : std::uint32_t { Constant = 0xFFF9, Text, Function, External, Array, Cell };
    static constexpr int tag_shift = 48;
    static constexpr std::uint64_t plain_nan = std::uint64_t{0x7FF8} << tag_shift;
    static constexpr std::uint64_t nil_bits = static_cast<std::uint64_t>(Tag::Constant) << tag_shift;

    static constexpr std::uint64_t tagged(Tag tag, std::uint64_t payload) {
        return static_cast<std::uint64_t>(tag) << tag_shift | payload;
    }
    static Value pointing(Tag tag, const void* object) {
        return from_bits(tagged(tag, reinterpret_cast<std::uintptr_t>(object)));
    }
    static void destroy(std::uint64_t bits) noexcept;

    Tag tag() const { return static_cast<Tag>(bits_ >> tag_shift); }
    template <class T>
    T* pointer() const {
        assert(is_object());
        return reinterpret_cast<T*>(static_cast<std::uintptr_t>(bits_ << (64 - tag_shift) >> (64 - tag_shift)));
    }

    std::uint64_t bits_ = nil_bits;
};

struct Cell : Object {
    // Any flag sends a write down the slow path, so the fast one tests them all at once.
    static constexpr std::uint32_t read_only = 1; // `const` has seen it.
    static constexpr std::uint32_t watched = 2;   // Some hashmap's index depends on it.

    explicit Cell(Value contents) : value(std::move(contents)) {}

    // Whether its one holder may do as it likes with it.
    bool is_private() const { return references == 1 && flags == 0; }

    std::uint32_t flags = 0;
    Value value; // Never a cell.
};

// A string. Its bytes never change. A short one follows this header, and a long one is a range of a buffer that other
// strings may share. A Store has just one Text for each string of one byte.
struct Text : Object {
    static constexpr std::size_t longest_inline = 112;

    struct Buffer;
    struct Range {
        char* start; // Null until `finish`, for a string whose making was put off.
        Buffer* buffer;
    };

    std::uint32_t hash = 0; // 0 until it has been needed.
    std::size_t size = 0;

    bool is_inline() const { return size <= longest_inline; }
    Range& range() { return *reinterpret_cast<Range*>(this + 1); }
    char* bytes() {
        if (is_inline()) return reinterpret_cast<char*>(this + 1);
        return range().start != nullptr ? range().start : finish();
    }
    std::string_view view() { return {bytes(), size}; }

private:
    [[gnu::cold]] char* finish() noexcept;
};

inline bool have_same_bytes(std::string_view left, std::string_view right) {
    return left.size() == right.size() && (left.data() == right.data() || left == right);
}

inline bool have_same_bytes(Text& left, Text& right) {
    if (&left == &right) return true;
    return left.size == right.size && (left.size == 0 || (left.size != 1 && *left.bytes() == *right.bytes() &&
                                                          std::memcmp(left.bytes(), right.bytes(), left.size) == 0));
}

// What an external value holds: derive from it. It is destroyed with the value's last reference.
class Resource {
public:
    virtual ~Resource() = default;
};

class External : public Object {
public:
    explicit External(Resource* resource) : resource_(resource) {}
    ~External() { delete resource_; }
    External(const External&) = delete;
    External& operator=(const External&) = delete;

    // Null if it holds another kind of resource.
    template <class T>
    T* as() const {
        return dynamic_cast<T*>(resource_);
    }

private:
    Resource* resource_;
};

// A list of slots. Shallow copies share one Array, which is exact because they hold the same cells; so its length and
// order may change only while it has one reference. Store makes all changes.
//
// Only the first `ready_` elements are sure to be in their places. The others may belong to a newer version, lie beyond
// a hashmap's holes, or be kept in a record or a table. Reading one *settles* the array, which may take memory. It may
// also give cells to the elements of other arrays, so read an element's contents anew after reading into that element.
class Array : public Object {
public:
    std::size_t size() const { return size_; }
    bool empty() const { return size_ == 0; }
    // An element's contents.
    const Value& operator[](std::size_t index) const { return slot(index).contents(); }
    Value& slot(std::size_t index) const {
        assert(index < size_);
        if (index >= ready_) [[unlikely]]
            settle();
        return slots_[index];
    }
    std::span<Value> slots() const {
        if (ready_ != size_) [[unlikely]]
            settle();
        return {slots_, size_};
    }
    // The elements that can be read without settling.
    std::span<Value> ready() const { return {slots_, ready_}; }

    // Whether its list may be changed with no more ado.
    bool is_private() const { return references == 1 && flags_ == 0; }
    // Whether a write to an element must go through Store::writable_element.
    bool has_watchers() const { return (flags_ & (watched | indexed)) != 0; }

    // Whether `append` may be used. It may on a new array, up to the capacity asked for.
    bool can_append() const { return is_private() && room_after_ != 0; }
    void append(Value slot) {
        assert(room_after_ != 0 && ready_ == size_);
        --room_after_;
        ::new (slots_ + size_) Value(std::move(slot));
        ready_ = ++size_;
    }
    // Removes the first or the last element of a private array.
    void drop_end(bool at_front) {
        assert(is_private() && size_ != 0);
        ready_ = --size_;
        ++(at_front ? room_before_ : room_after_);
        std::destroy_at(at_front ? slots_++ : slots_ + size_);
    }

    bool is_table() const { return (flags_ & tabled) != 0; }
    // Null unless it is a record.
    const Shape* shape() const { return (flags_ & record) != 0 ? static_cast<const Shape*>(extra_) : nullptr; }
    bool has_shape(const Shape& shape) const { return extra_ == &shape; }
    // The slot of a record's value.
    Value& field(std::size_t position) const {
        assert(shape() != nullptr && position < size_);
        return slots_[position];
    }

private:
    friend class Store;
    friend class RowIndex;

    static constexpr std::uint8_t watched = 1; // It is a row on which some hashmap's index depends.
    static constexpr std::uint8_t indexed = 2; // It has such an index.
    static constexpr std::uint8_t annexed = 4; // `extra_` is an Annex.
    static constexpr std::uint8_t record = 8;  // `extra_` is a Shape.
    static constexpr std::uint8_t tabled = 16; // Its Annex has a table, and it has no slots.

    void settle() const;

    std::uint8_t flags_ = 0;
    std::uint8_t inline_capacity_ = 0; // How many slots follow it in its own block, whether in use or outgrown.
    bool reached_ = false;             // Only during a collection.
    Value* slots_ = nullptr;
    std::uint32_t size_ = 0;
    std::uint32_t ready_ = 0;
    std::uint32_t room_before_ = 0; // Spare slots at both ends make a queue cheap.
    std::uint32_t room_after_ = 0;
    void* extra_ = nullptr;
    Array* previous_ = this; // A ring of all arrays, for the cycle collector.
    Array* next_ = this;
};

inline Value Value::referring_to(Cell& cell) {
    ++cell.references;
    return adopt(&cell);
}

inline const Value& Value::contents() const {
    return is_cell() ? cell().value : *this;
}

inline std::string_view Value::string() const {
    return text().view();
}

inline bool Value::is_true() const {
    if (is_number()) return number() != 0;
    if (is_string()) return text().size != 0;
    if (is_array()) return !array().empty();
    return is_object() || bits_ == tagged(Tag::Constant, 2);
}

inline Type Value::type() const {
    if (is_number()) return Type::Number;
    if (is_string()) return Type::String;
    if (is_array()) return Type::Array;
    if (is_function()) return Type::Function;
    if (is_external()) return Type::External;
    return is_boolean() ? Type::Boolean : Type::Nil;
}

} // namespace esokit::sts
