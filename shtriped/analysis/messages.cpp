#include "shtriped/analysis/messages.hpp"

#include "common/format.hpp"
#include "common/text.hpp"

namespace esokit::shtriped {
namespace {

std::string quoted(const Names& names, Name name) {
    return formatted("`{}`", abbreviated(names.text(name)));
}

bool is_numeral(std::string_view text) {
    return text.find_first_not_of("0123456789") == std::string_view::npos;
}

} // namespace

std::optional<std::string> suggestion_for(const Names& names, Name name, std::span<const std::string> candidates) {
    if (builtin_named(name) || is_numeral(names.text(name))) return std::nullopt;
    return nearest_name(names.text(name), candidates);
}

std::string not_declared(const Names& names, Name name, const std::optional<std::string>& suggestion) {
    const std::string subject = quoted(names, name);
    if (builtin_named(name)) return formatted("{} is not declared: a built-in is not a value", subject);
    if (is_numeral(names.text(name)))
        return formatted("{} is not declared: Shtriped has no literals, and --stdlib declares only 0 to 99", subject);
    if (suggestion) return formatted("{} is not declared; did you mean `{}`?", subject, abbreviated(*suggestion));
    return formatted("{} is not declared", subject);
}

std::string already_declared(const Names& names, Name name) {
    return formatted("{} is already declared in this scope; trash it with `h` first", quoted(names, name));
}

std::string not_local(const Names& names, Name name) {
    return formatted("{} cannot be trashed: it is not declared in this scope", quoted(names, name));
}

std::string not_a_function(const Names& names, Name name) {
    return formatted("{} is an integer, so it cannot be called", quoted(names, name));
}

std::string not_an_integer(const Names& names, Name name, Builtin builtin) {
    return formatted("{} needs an integer, but {} is a function", quoted(names, static_cast<Name>(builtin)),
                     quoted(names, name));
}

std::string wrong_count(const Names& names, Name callee, std::size_t parameters, std::size_t arguments) {
    return formatted("{} takes {}, or {} with a result, but got {}", quoted(names, callee),
                     counted(parameters, "argument"), parameters + 1, arguments);
}

std::string wrong_builtin_count(const Names& names, Name callee, std::size_t arguments) {
    return formatted("{} takes exactly 1 argument, but got {}", quoted(names, callee), arguments);
}

} // namespace esokit::shtriped
