#pragma once

#include "sahutorepol/runtime/runtime.hpp"

namespace esokit::sahutorepol {

// An operation of a built-in type or of the standard library. Its operands arrive already converted.
struct Primitive {
    enum class Role : std::uint8_t {
        Constructor, // Also a conversion, when its one operand has another type than its result.
        Member,      // A function or a method. This role and the next two get the owner first.
        Getter,
        Setter,
        Library,
    };

    Role role;
    std::string_view name;
    std::string_view operands; // Their type letters; at most three.
    char result;
    Word (*apply)(Runtime& runtime, Word first, Word second, Word third);
};

// An instruction names a primitive by its place here.
std::span<const Primitive> primitives();

// These give null if there is none.
const Primitive* find_constructor(char type, std::string_view operands);
const Primitive* find_member(Primitive::Role role, char owner, Name name);
const Primitive* find_library_primitive(Name name);

std::vector<std::string> member_names(char owner);
// Between two built-in types.
bool can_convert(char from, char to);

} // namespace esokit::sahutorepol
