#include "sts/generator/generator.hpp"

namespace esokit::sts {
namespace {

// The actions that it calls but does not define, and the unusual forms of its words.
Constructs constructs_in(std::string_view source) {
    Constructs found;
    std::set<std::string_view> ordinary{"print", "pass", "local", "global", "import"};
    std::string_view previous = "\n";
    for (const std::string_view token : generator().notation().tokens(source)) {
        if (token.find_first_not_of(" \t") == std::string_view::npos) continue;
        const auto is_one_of = [](std::string_view word, std::string_view characters) {
            return word.size() == 1 && characters.find(word) != std::string_view::npos;
        };
        if (previous == "function" || previous == "local" || previous == "global") ordinary.insert(token);
        if (token.starts_with('#'))
            found.emplace("comment");
        else if (token.find('\\') != std::string_view::npos)
            found.emplace(token.starts_with('"') ? "escape" : "backslash");
        else if (token == "$nil" || token == "$true" || token == "$false" || token == "$...")
            found.emplace(token);
        else if (is_one_of(previous, "\n;([{") && token.starts_with('$'))
            found.emplace("computed action");
        else if (is_one_of(previous, "\n;([{") && !is_one_of(token, "\n;([{}])") && !ordinary.contains(token))
            found.emplace(token);
        previous = token;
    }
    return found;
}

constexpr std::string_view plain_values[] = {"1", "0", "-1", "a"};
constexpr Notation::Rewrite plainer_actions[] = {
    {"stdout-write", "print"}, {"global", "local"}, {"pass", "print"}, {"; ", "\n"}, {"call $", ""}};
constexpr std::string_view everyday_actions[] = {
    "set", "++", "array", "get", "sizeof", "function", "string-value-print"};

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
