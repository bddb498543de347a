#include "sahutorepol/syntax/name.hpp"

#include "common/format.hpp"

#include <algorithm>

namespace esokit::sahutorepol {

std::string describe_type(char type) {
    switch (type) {
    case 's': return "`s` (string)";
    case 'i': return "`i` (integer)";
    case 'n': return "`n` (number)";
    case 'b': return "`b` (boolean)";
    case 'S': return "`S` (stream)";
    case 'q': return "`q` (queue)";
    case 't': return "`t` (tree)";
    case 'f': return "`f` (function)";
    case 'm': return "`m` (method)";
    default: return formatted("`{}`", type);
    }
}

Name converter_name(char type) {
    return Name(std::string("_f_") + type);
}

bool is_special_member(Name name) {
    return std::ranges::count(constructor_names, name) != 0 ||
           (name.text().starts_with("_f_") && is_type_letter(name.text().substr(3)));
}

std::optional<std::string> name_fault(std::string_view word) {
    const auto underscores = std::ranges::count(word, '_');
    if (underscores != 2) return formatted("a name has exactly two underscores, and this has {}", underscores);
    if (word.size() < 3 || word.size() > Name::max_size)
        return formatted("a name has 3 to 8 characters, and this has {}", word.size());
    const char type = word[word.find_first_not_of('_')];
    if (type >= '0' && type <= '9') return "its first character that is not an underscore must be its type's letter";
    return std::nullopt;
}

} // namespace esokit::sahutorepol
