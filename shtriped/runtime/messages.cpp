#include "shtriped/runtime/messages.hpp"

#include "common/format.hpp"
#include "common/text.hpp"

namespace esokit::shtriped {

std::string quoted(const Program& program, Name name) {
    return formatted("`{}`", abbreviated(program.names.text(name)));
}

std::vector<std::string> names_around(const Program& program, const Function& function) {
    constexpr std::size_t most = 2000; // Enough to find a misspelling, and quick to search for each warning.
    std::vector<std::string> names;
    for (const Function* scope = &function; scope != nullptr; scope = scope->parent)
        for (const VariableId id : scope->variables) {
            if (names.size() == most) return names;
            names.push_back(abbreviated(program.names.text(program.variables[id].name)));
        }
    return names;
}

std::string not_declared(const Program& program, Name name, std::span<const std::string> candidates) {
    const std::string subject = quoted(program, name);
    if (builtin_named(name)) return formatted("{} is not declared: a built-in is not a value", subject);
    const std::string_view text = program.names.text(name);
    if (text.find_first_not_of("0123456789") == std::string_view::npos)
        return formatted("{} is not declared: Shtriped has no literals, and --stdlib declares only 0 to 99", subject);
    if (const auto nearest = nearest_name(text, candidates); nearest && *nearest != text)
        return formatted("{} is not declared; did you mean `{}`?", subject, abbreviated(*nearest));
    return formatted("{} is not declared", subject);
}

std::string already_declared(const Program& program, Name name) {
    return formatted("{} is already declared in this scope; trash it with `h` first", quoted(program, name));
}

std::string not_local(const Program& program, Name name) {
    return formatted("{} cannot be trashed: it is not declared in this scope", quoted(program, name));
}

std::string not_a_function(const Program& program, Name name) {
    return formatted("{} is an integer, so it cannot be called", quoted(program, name));
}

std::string not_an_integer(const Program& program, Name name, Builtin builtin) {
    return formatted("{} needs an integer, but {} is a function", quoted(program, static_cast<Name>(builtin)),
                     quoted(program, name));
}

std::string wrong_count(const Program& program, const Instruction& call, const Function& callee) {
    return formatted("{} takes {}, or {} with a result, but got {}", quoted(program, call.subject.name),
                     counted(callee.parameter_count, "argument"), callee.parameter_count + 1, call.count);
}

std::string wrong_builtin_count(const Program& program, const Instruction& call) {
    return formatted("{} takes exactly 1 argument, but got {}", quoted(program, call.subject.name), call.count);
}

} // namespace esokit::shtriped
