#include "esokit/sts_value.hpp"

#include "common/error.hpp"
#include "sts/runtime/text_form.hpp"

namespace esokit {
namespace {

std::string_view describe_type(StsValue::Type type) {
    return sts::describe(static_cast<sts::Type>(type)); // Both are numbered as `typeof` gives them.
}

void expect_type(const StsValue& value, StsValue::Type wanted) {
    if (value.type() != wanted)
        throw runtime_error(formatted("expected {}, but got {}", describe_type(wanted), describe_type(value.type())));
}

} // namespace

StsValue::Type StsValue::type() const {
    if (std::holds_alternative<double>(data_)) return Type::Number;
    if (std::holds_alternative<bool>(data_)) return Type::Boolean;
    if (std::holds_alternative<std::string>(data_)) return Type::String;
    if (std::holds_alternative<Array>(data_)) return Type::Array;
    const auto* reference = std::get_if<Reference>(&data_);
    return reference != nullptr ? reference->type : Type::Nil;
}

bool StsValue::is_true() const {
    switch (type()) {
    case Type::Nil: return false;
    case Type::Number: return as_number() != 0;
    case Type::Boolean: return as_boolean();
    case Type::String: return !as_string().empty();
    case Type::Array: return !as_array().empty();
    default: return true;
    }
}

double StsValue::as_number() const {
    expect_type(*this, Type::Number);
    return std::get<double>(data_);
}

bool StsValue::as_boolean() const {
    expect_type(*this, Type::Boolean);
    return std::get<bool>(data_);
}

const std::string& StsValue::as_string() const {
    expect_type(*this, Type::String);
    return std::get<std::string>(data_);
}

const StsValue::Array& StsValue::as_array() const {
    expect_type(*this, Type::Array);
    return std::get<Array>(data_);
}

bool StsValue::holds_external(std::type_index pointer_type) const {
    return type() == Type::External && std::get<Reference>(data_).pointer_type == pointer_type;
}

const std::shared_ptr<const void>& StsValue::external_object(std::type_index pointer_type) const {
    expect_type(*this, Type::External);
    if (!holds_external(pointer_type)) throw runtime_error("expected another kind of external value");
    return std::get<Reference>(data_).object;
}

bool StsValue::operator==(const StsValue& other) const {
    return data_ == other.data_;
}

} // namespace esokit
