#include "sahutorepol/analysis/builtins.hpp"

namespace esokit::sahutorepol {
namespace {

constexpr Builtin builtin_table[] = {
#define ESOKIT_DECLARATION(code, effect, role, ...) {Builtin::Effect::effect, Builtin::Role::role, __VA_ARGS__},
    ESOKIT_SAHUTOREPOL_BUILTINS(ESOKIT_DECLARATION)
#undef ESOKIT_DECLARATION
};

constexpr Predefined predefined_table[] = {
    {"s", "first | second", "A string of code points. Two arguments are joined."},
    {"i", "first | second", "An integer of any size. Two arguments are added."},
    {"n", "first | second", "A floating-point number. Two arguments are added."},
    {"b", "first | second", "A boolean, `yes` or `no`. Two arguments give their exclusive or."},
    {"S", "path", "A stream: the file of that name, or without one the standard input and output."},
    {"q", "rest | front",
     "A queue of integers. Two arguments give a new queue: the second, then the first's elements."},
    {"t", "root | child",
     "A binary tree of strings. Two arguments give a copy of the first with the second as a child."},
    {"f", "", "A function. A new one takes nothing, does nothing and gives itself."},
    {"m", "", "A method: a function that cannot be called in an expression."},
    {"__mr", "f__result", "Records the function's result, which is a function too, and carries on."},
    {"__me", "object", "The constructor that runs for no arguments."},
    {"__ms", "object | value", "The constructor that runs for one argument, and to convert to this type."},
    {"__mm", "object | first | second", "The constructor that runs for two arguments, and for each dot."},
};

template <class Test>
const Builtin* find_builtin(Builtin::Role role, Test test) {
    for (const Builtin& builtin : builtin_table)
        if (builtin.role == role && test(builtin)) return &builtin;
    return nullptr;
}

} // namespace

std::span<const Builtin> builtins() {
    return builtin_table;
}

std::span<const Predefined> predefined_names() {
    return predefined_table;
}

const Builtin* find_constructor(char type, std::string_view operands) {
    return find_builtin(Builtin::Role::Constructor,
                        [&](const Builtin& found) { return found.result == type && found.operands == operands; });
}

const Builtin* find_member(Builtin::Role role, char owner, Name name) {
    return find_builtin(
        role, [&](const Builtin& found) { return found.operands.front() == owner && found.name == name.text(); });
}

const Builtin* find_library_builtin(Name name) {
    return find_builtin(Builtin::Role::Library, [&](const Builtin& found) { return found.name == name.text(); });
}

std::vector<std::string> member_names(char owner) {
    std::vector<std::string> names;
    for (const Builtin& builtin : builtin_table)
        if ((builtin.role == Builtin::Role::Member || builtin.role == Builtin::Role::Getter) &&
            builtin.operands.front() == owner)
            names.emplace_back(builtin.name);
    return names;
}

bool can_convert(char from, char to) {
    return is_same_type(from, to) || to == 'b' || find_constructor(to, {&from, 1}) != nullptr;
}

} // namespace esokit::sahutorepol
