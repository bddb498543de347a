// A declaration that is half typed is no definition yet: `local t` only tests for a variable, and `add x` is a call
// until it has a body. So the analysis cannot tell, and these rules go by how each language starts one.

#include "tools/analysis/queries.hpp"
#include "tools/words.hpp"

namespace esokit::query {
namespace {

std::string_view line_before(const Source& file, std::size_t offset) {
    const std::string_view before = file.text().substr(0, offset);
    return before.substr(before.rfind('\n') + 1);
}

// After `e`, or among the parameters of a function, whose header is a line that has a body or asks for one.
bool starts_shtriped_declaration(const Document& document, std::size_t offset) {
    const std::string_view line = line_before(document.file(), offset);
    const std::size_t depth = line.find_first_not_of(' ');
    if (line.find(' ', depth) == std::string_view::npos) return false;
    if (line.substr(depth).starts_with("e ")) return true;
    const Analysis::Reference* first = reference_at(document, offset - line.size() + depth);
    return (first != nullptr && first->is_definition) ||
           document.language().indent_after(document.file().text().substr(0, offset)) > depth;
}

// A bracket or a sigil starts code, which computes the name or is the function's body.
bool starts_sts_declaration(const Document& document, std::size_t offset) {
    const Analysis::Call* call = call_at(document, offset);
    if (call == nullptr) return false;
    const std::string_view action = call->callee.text();
    const std::string_view typed = Span::between(document.file(), call->callee.offset, offset).text();
    const std::string_view word = typed.substr(typed.find_last_of(" \t") + 1);
    if (typed.find_first_of("([{") != std::string_view::npos || word.starts_with('$')) return false;
    if (action == "local" || action == "global") return argument_at(*call, offset) == 0;
    return action == "function" || action == "enum";
}

constexpr std::string_view sahutorepol_name_characters =
    "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789_";

// A statement that starts with `$` declares a name, and after a bracket its parameters.
bool starts_sahutorepol_declaration(const Document& document, std::size_t offset) {
    const std::string_view line = line_before(document.file(), offset);
    const std::size_t sigil = line.rfind('$');
    if (sigil == std::string_view::npos) return false;
    const std::string_view earlier = without_blanks(line.substr(0, sigil));
    if (!earlier.empty() && earlier.substr(earlier.find_last_not_of(sahutorepol_name_characters) + 1) != "do")
        return false;
    const std::size_t name_end = line.find_first_not_of(sahutorepol_name_characters, sigil + 1);
    if (name_end == std::string_view::npos) return true;
    const std::string_view rest = without_blanks(line.substr(name_end));
    return rest.starts_with('(') && rest.find(')') == std::string_view::npos;
}

// `$name$library` takes a name that the library has.
bool is_taken_from_library(const Document& document, std::size_t offset) {
    const std::string_view text = document.file().text();
    const std::size_t end = text.find_first_not_of(sahutorepol_name_characters, offset);
    return end < text.size() - 1 && text[end] == '$' &&
           sahutorepol_name_characters.find(text[end + 1]) != std::string_view::npos;
}

} // namespace

bool is_declaring(const Document& document, std::size_t offset) {
    const Analysis::Reference* reference = reference_at(document, offset);
    const bool is_definition = reference != nullptr && reference->is_definition;
    const std::string_view language = document.language().info().name;
    if (language == "shtriped") return is_definition || starts_shtriped_declaration(document, offset);
    if (language == "sts") return is_definition || starts_sts_declaration(document, offset);
    if (language != "sahutorepol") return is_definition;
    return (is_definition || starts_sahutorepol_declaration(document, offset)) &&
           !is_taken_from_library(document, offset);
}

} // namespace esokit::query
