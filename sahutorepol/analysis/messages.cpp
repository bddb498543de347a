#include "sahutorepol/analysis/messages.hpp"

#include "common/format.hpp"
#include "common/standard_library.hpp"
#include "common/text.hpp"
#include "sahutorepol/analysis/libraries.hpp"

namespace esokit::sahutorepol::messages {
namespace {

std::string suggestion(Name name, std::span<const std::string> known) {
    const auto nearest = nearest_name(name.text(), known);
    return nearest && *nearest != name.text() ? formatted("; did you mean `{}`?", *nearest) : "";
}

} // namespace

std::optional<std::string_view> standard_library_with(Name name) {
    if (!is_callable(name.type())) return std::nullopt;
    const std::string take = formatted("\n${}$", name.text());
    for (const std::string_view library : standard_libraries)
        if (standard_library_file(formatted("{}.sah", library))->text().find(take) != std::string_view::npos)
            return library;
    return std::nullopt;
}

std::string undeclared_name(Name name, std::span<const std::string> known) {
    if (name == return_method) return "`__mr` is not declared: only a function has it";
    if (const auto library = standard_library_with(name))
        return formatted("`{0}` is not declared; take it from its library with `${0}${1} do`", name.text(), *library);
    return formatted("`{}` is not declared{}", name.text(), suggestion(name, known));
}

std::string no_member(char type, Name name, std::span<const std::string> known) {
    const auto is_numeric = [](char letter) { return letter == 'i' || letter == 'n'; };
    const std::string advice = is_numeric(type) && is_numeric(name.type())
                                   ? "; a hyphen does not subtract: add the negation that `f__i` fishes"
                                   : suggestion(name, known);
    return formatted("{} has no member `{}`{}", describe_type(type), name.text(), advice);
}

std::string not_in_library(std::string_view library, Name name, std::span<const std::string> known) {
    if (name.is_local()) return formatted("`{}` is local to its file, and cannot be taken", name.text());
    if (name.is_type_letter()) return formatted("the library `{}` has no type `{}`", abbreviated(library), name.text());
    const auto other = standard_library_with(name);
    return formatted("the library `{}` has no `{}`{}", abbreviated(library), name.text(),
                     other && *other != library ? formatted("; `{}` has it", *other) : suggestion(name, known));
}

std::string no_library(std::string_view library) {
    return formatted("cannot find the library `{}` under -I or SaHPath, in the standard library, in the working "
                     "folder or beside this file",
                     abbreviated(library));
}

std::string undefined_type(char type) {
    return formatted("the type `{}` is not defined", type);
}

std::string no_conversion(char from, char to) {
    std::string message = formatted("cannot convert {} to {}", describe_type(from), describe_type(to));
    if (from == 'f') return message + ": a call gives a function, so fish the value by calling that with a callback";
    if (is_builtin_type(from) && is_builtin_type(to)) return message;
    if (is_builtin_type(from)) return message + formatted(": `{}` has no `__ms`", to);
    message += formatted(": `{}` has no `_f_{}`", from, to);
    return is_builtin_type(to) ? message : message + formatted(", and `{}` has no `__ms`", to);
}

std::string no_constructor(char type, std::size_t arguments) {
    std::string message =
        formatted("{} cannot be constructed from {}", describe_type(type), counted(arguments, "argument"));
    if (is_builtin_type(type) || arguments >= constructor_names.size()) return message;
    return formatted("{}: it has no `{}`", message, constructor_names[arguments].text());
}

std::string too_many_arguments(std::string_view callee, std::size_t most, std::size_t given, bool takes_object) {
    return formatted("{} takes {}, but got {}{}", callee, most == 0 ? "no arguments" : counted(most, "argument"), given,
                     takes_object ? ": its first parameter is the object, which a call does not pass" : "");
}

std::string in_argument(std::size_t index, std::string_view callee) {
    return formatted("argument {} of {}: ", index + 1, callee);
}

std::string cannot_be_called(Name name) {
    return formatted("`{}` is of type {}, and cannot be called", name.text(), describe_type(name.type()));
}

std::string cannot_be_set(char type, Name member) {
    return formatted("`{}` is built into {}, and cannot be set", member.text(), describe_type(type));
}

Note later_definition(Span name) {
    return {formatted("`{}` is defined here, and does not exist until this has run", name.text()), locate(name)};
}

std::string not_fished(char type) {
    return formatted("`__mr` takes a function or a method, not {}. A value is returned by fishing: give `__mr` a "
                     "function that takes a callback and calls it with the value",
                     describe_type(type));
}

} // namespace esokit::sahutorepol::messages
