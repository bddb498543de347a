#pragma once

#include <cstddef>
#include <memory>
#include <string>
#include <string_view>
#include <type_traits>
#include <typeindex>
#include <utility>
#include <variant>
#include <vector>

namespace esokit {

// An STS value on the host's side. Numbers, strings and arrays are copies; external values and functions are shared
// references. It may go to any thread, and may outlive the interpreter that made it.
class StsValue {
public:
    // Numbered as `typeof` gives them.
    enum class Type { External, Nil, Number, String, Array, Function, Boolean };
    using Array = std::vector<StsValue>;

    StsValue() = default; // nil
    // A number, or from `bool` a boolean. As a template, it lets no pointer turn into one unnoticed.
    template <class T, class = std::enable_if_t<std::is_arithmetic_v<T>>>
    StsValue(T scalar) : data_(static_cast<std::conditional_t<std::is_same_v<T, bool>, bool, double>>(scalar)) {}
    StsValue(std::string bytes) : data_(std::move(bytes)) {}
    StsValue(std::string_view bytes) : data_(std::string(bytes)) {}
    StsValue(const char* text) : data_(std::string(text)) {}
    StsValue(std::nullptr_t) = delete;
    StsValue(Array elements) : data_(std::move(elements)) {}

    // Scripts can keep and pass it, but not look inside. They give up their share of the object with their last
    // reference to it, or with the interpreter.
    template <class T>
    static StsValue external(std::shared_ptr<T> object) {
        return StsValue(Reference{Type::External, typeid(T*), std::move(object)});
    }

    Type type() const;
    bool is_nil() const { return type() == Type::Nil; }
    // As `if` judges it.
    bool is_true() const;

    // For another type these throw an Error, which inside an action becomes the script's.
    double as_number() const;
    bool as_boolean() const;
    const std::string& as_string() const;
    const Array& as_array() const;
    // `T` is exactly the type that `external` was given.
    template <class T>
    std::shared_ptr<T> as_external() const {
        return std::static_pointer_cast<T>(std::const_pointer_cast<void>(external_object(typeid(T*))));
    }
    template <class T>
    bool holds_external() const {
        return holds_external(typeid(T*));
    }

    // Arrays compare by their elements, and references by identity.
    bool operator==(const StsValue& other) const;

private:
    friend class StsBridge;

    struct Reference {
        Type type;
        std::type_index pointer_type;
        std::shared_ptr<const void> object;

        bool operator==(const Reference&) const = default;
    };

    explicit StsValue(Reference reference) : data_(std::move(reference)) {}
    bool holds_external(std::type_index pointer_type) const;
    const std::shared_ptr<const void>& external_object(std::type_index pointer_type) const;

    std::variant<std::monostate, double, bool, std::string, Array, Reference> data_;
};

} // namespace esokit
