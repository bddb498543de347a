#pragma once

#include <bit>
#include <cstddef>
#include <cstdint>
#include <new>
#include <span>
#include <string_view>
#include <utility>

// Values and cells. All are counted references into one machine's Store, and must be gone before it is.
namespace esokit::sts {

// Numbered as `typeof` gives them.
enum class Type : std::uint8_t { External, Nil, Number, String, Array, Function, Boolean };

class Array;
class External;
struct Cell;
struct Function;
struct Text;

// The head of everything that lives in a Store.
struct Object {
    // Any flag sends a write down the slow path, so the fast one tests them all at once.
    static constexpr std::uint32_t read_only = 1; // A cell that `const` has seen.
    static constexpr std::uint32_t watched = 2;   // A cell or a row on which some hashmap's index depends.
    static constexpr std::uint32_t indexed = 4;   // An array that has such an index.

    std::uint32_t references = 1;
    std::uint32_t flags = 0;

    // Whether its one holder may do as it likes with it.
    bool is_private() const { return references == 1 && flags == 0; }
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
        return reinterpret_cast<T*>(bits_ << (64 - tag_shift) >> (64 - tag_shift));
    }

    std::uint64_t bits_ = nil_bits;
};

struct Cell : Object {
    explicit Cell(Value contents) : value(std::move(contents)) {}

    Value value; // Never a cell.
};

// A string. Its bytes never change. A short one follows this header; a long one is a prefix of a buffer that longer
// strings may share, so appending to the longest of them copies nothing.
struct Text : Object {
    static constexpr std::size_t longest_inline = 112;

    struct Buffer {
        std::size_t references;
        std::size_t used;
        std::size_t capacity;
        bool was_appended; // Only a string that keeps growing is given spare room.

        char* bytes() { return reinterpret_cast<char*>(this + 1); }
    };

    std::size_t size = 0;

    bool is_inline() const { return size <= longest_inline; }
    Buffer*& buffer() { return *reinterpret_cast<Buffer**>(this + 1); }
    char* bytes() { return is_inline() ? reinterpret_cast<char*>(this + 1) : buffer()->bytes(); }
};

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

class RowIndex;

// A list of slots. Shallow copies share one Array, which is exact because they hold the same cells; so its length and
// order may change only while it has one reference. Store makes all changes.
class Array : public Object {
public:
    std::size_t size() const { return size_; }
    bool empty() const { return size_ == 0; }
    // An element's contents.
    const Value& operator[](std::size_t index) const { return slots_[index].contents(); }
    Value& slot(std::size_t index) const { return slots_[index]; }
    std::span<Value> slots() const { return {slots_, size_}; }

    // Whether `append` may be used. It may on a new array, up to the capacity asked for.
    bool can_append() const { return is_private() && room_after_ != 0; }
    void append(Value slot) {
        --room_after_;
        ::new (slots_ + size_++) Value(std::move(slot));
    }

private:
    friend class Store;
    friend class RowIndex;

    Value* slots_ = nullptr;
    std::uint32_t size_ = 0;
    std::uint32_t room_before_ = 0; // Spare slots at both ends make a queue cheap.
    std::uint32_t room_after_ = 0;
    bool reached_ = false; // Only during a collection.
    RowIndex* index_ = nullptr;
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
    return {text().bytes(), text().size};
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
