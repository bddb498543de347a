#include "sts/generator/generator.hpp"

namespace esokit::sts {
namespace {

bool is_one_of(std::string_view token, std::string_view characters) {
    return token.size() == 1 && characters.find(token) != std::string_view::npos;
}

// What is worth noting in an argument, if anything.
std::string_view form_of_argument(std::string_view token) {
    const auto holds_only = [token](std::string_view characters) {
        return token.find_first_not_of(characters) == std::string_view::npos;
    };
    if (token == "$nil" || token == "$true" || token == "$false" || token == "$...") return token;
    if (token.starts_with('"')) return token.size() == 2 ? "empty string" : "";
    if (token.find_first_of("0123456789") == token.find_first_not_of("+-") && !holds_only("+-")) {
        if (holds_only("0123456789")) return {};
        return holds_only("-0123456789")    ? "negative number"
               : holds_only("-.0123456789") ? "fraction"
                                            : "unusual number";
    }
    return token.find_first_of("#'+") != std::string_view::npos || token.starts_with("$$") || token == "$"
               ? "unusual word"
               : "";
}

// The actions that it calls but does not define, and the unusual forms of its words.
Constructs constructs_in(std::string_view source) {
    Constructs found;
    std::set<std::string_view> ordinary{"print", "import"};
    std::string_view previous = "\n";
    for (const std::string_view token : generator().notation().tokens(source)) {
        if (token.find_first_not_of(" \t") == std::string_view::npos) continue;
        if (previous == "function" || previous == "local" || previous == "global") ordinary.insert(token);
        if (token.starts_with('#'))
            found.emplace("comment");
        else if (token.find('\\') != std::string_view::npos)
            found.emplace(token.starts_with('"') ? "escape" : "backslash");
        else if (!is_one_of(previous, "\n;([{"))
            found.emplace(form_of_argument(token));
        else if (!is_one_of(token, "\n;([{}])") && !ordinary.contains(token))
            found.emplace(token.starts_with('$') ? "computed action" : token);
        previous = token;
    }
    found.erase("");
    return found;
}

constexpr std::string_view plain_values[] = {"1", "0", "-1", "a"};
constexpr Notation::Rewrite plainer_actions[] = {
    {"stdout-write", "print"}, {"global", "local"}, {"pass", "print"}, {"; ", "\n"}, {"call $", ""}};
constexpr std::string_view everyday_actions[] = {
    "local", "global", "pass", "negative number", "fraction", "empty string",      "set",
    "++",    "array",  "get",  "sizeof",          "function", "string-value-print"};

} // namespace

const Generator& generator() {
    static const Generator instance(program_grammar, {.indent = "    ",
                                                      .punctuation = ";",
                                                      .brackets = "()[]{}",
                                                      .quotes = "\"",
                                                      .comment = "#",
                                                      .sigil = "$",
                                                      .plain_operands = plain_values,
                                                      .rewrites = plainer_actions,
                                                      .constructs = constructs_in,
                                                      .everyday_constructs = everyday_actions});
    return instance;
}

} // namespace esokit::sts
