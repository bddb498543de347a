#include "shtriped/analysis/messages.hpp"

#include "common/format.hpp"
#include "common/host/meter.hpp"
#include "common/standard_library.hpp"
#include "common/text.hpp"
#include "shtriped/analysis/analyser.hpp"
#include "shtriped/syntax/parser.hpp"

#include <map>

namespace esokit::shtriped {
namespace {

std::string quoted(const Names& names, Name name) {
    return formatted("`{}`", abbreviated(names.text(name)));
}

bool is_numeral(std::string_view text) {
    return text.find_first_not_of("0123456789") == std::string_view::npos;
}

enum class InLibrary : std::uint8_t { No, AsFunction, AsVariable };

InLibrary look_in_library(std::string_view name) {
    static const auto declared = [] {
        const Meter::Scope unmetered(nullptr);
        Names names;
        const SyntaxTree tree = parse(standard_library_file(library_name), names);
        std::map<std::string, InLibrary, std::less<>> found;
        for (std::size_t line = 0; line < tree.lines.size(); line = tree.lines[line].next) {
            const std::span<const Identifier> words = tree.words(line);
            if (tree.is_definition(line))
                found.emplace(names.text(words.front().name), InLibrary::AsFunction);
            else if (builtin_named(words.front().name) == Builtin::Declare)
                found.emplace(names.text(words.back().name), InLibrary::AsVariable);
        }
        return found;
    }();
    const auto entry = declared.find(name);
    return entry == declared.end() ? InLibrary::No : entry->second;
}

} // namespace

std::optional<std::string> suggestion_for(const Names& names, Name name, std::span<const std::string> candidates) {
    if (builtin_named(name) || is_numeral(names.text(name))) return std::nullopt;
    if (look_in_library(names.text(name)) == InLibrary::AsFunction) return std::nullopt;
    return nearest_name(names.text(name), candidates);
}

std::string not_declared(const Names& names, Name name, const std::optional<std::string>& suggestion) {
    const std::string subject = quoted(names, name);
    const std::string_view text = names.text(name);
    const InLibrary in_library = look_in_library(text);
    if (builtin_named(name)) {
        const bool has_twin = look_in_library(formatted("_{}", text)) == InLibrary::AsFunction;
        return formatted("{} is not declared: a built-in is not a value{}", subject,
                         has_twin ? formatted(", but `_{}` from --stdlib is", text) : "");
    }
    if (is_numeral(text))
        return formatted("{} is not declared: Shtriped has no literals, {} 0 to 99", subject,
                         in_library == InLibrary::No ? "and --stdlib declares only" : "but --stdlib declares");
    if (in_library == InLibrary::AsFunction)
        return formatted("{} is not declared; the $htriped library has it, which --stdlib loads", subject);
    if (suggestion) return formatted("{} is not declared; did you mean `{}`?", subject, abbreviated(*suggestion));
    if (in_library == InLibrary::AsVariable)
        return formatted("{} is not declared; `e {}` declares it, and so does --stdlib", subject, text);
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
