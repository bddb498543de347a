#include "sahutorepol/generator/generator.hpp"

namespace esokit::sahutorepol {
namespace {

// Its statements, the types that it uses beyond `i` and `s`, and the built-in members and constructors that it calls.
Constructs constructs_in(std::string_view source) {
    Constructs found;
    const std::vector<std::string_view> tokens = generator().notation().tokens(source);
    const auto at = [&](std::size_t index) { return index < tokens.size() ? tokens[index] : std::string_view(); };
    for (std::size_t index = 0; index < tokens.size(); ++index) {
        const std::string_view token = tokens[index], before = at(index - 1), after = at(index + 1);
        const std::string word(token);
        const std::size_t letter = token.find_first_not_of('_');
        if (token.starts_with("$$")) {
            found.emplace("comment");
        } else if (token.starts_with('"') || token.starts_with('\'')) {
            if (token.find('\\') != std::string_view::npos) found.emplace("escape");
        } else if (token == "if" || token == "while" || token == "." || token.starts_with("__m")) {
            found.insert(token == "." ? "dot" : word);
        } else if (token == "math" || token == "strmod") {
            found.emplace(at(index - 2));
        } else if (token == "yes" || token == "no") {
            found.emplace("type b");
        } else if (token.find(',') != std::string_view::npos) {
            found.emplace("type n");
        } else if (token.size() == 1 && token != " " && (after == "(" || after == "$") && token >= "A" &&
                   token <= "z") {
            found.insert(after == "$" ? "defined type" : word + "()");
        } else if (token.find('_') != std::string_view::npos && letter != std::string_view::npos) {
            if (before == "-" && after == "(" && token != "m__w") found.insert(word);
            if (before == "$" && after == "(" && at(index - 2).find('_') == std::string_view::npos)
                found.emplace("definition");
            if (std::string_view("nbqt").find(token[letter]) != std::string_view::npos)
                found.insert(std::string("type ") + token[letter]);
        }
    }
    return found;
}

constexpr std::string_view plain_values[] = {"1", "0", "\"a\"", "0,5"};
constexpr Notation::Rewrite plainer_calls[] = {{"m__s)", "S__-m__w)"}, {"f__m(", "f__s("}};
constexpr std::string_view everyday_forms[] = {"definition", "m__a", "f__p", "while", "s()"};

} // namespace

const Generator& generator() {
    static const Generator instance(program_grammar, {.indent = "\t ",
                                                      .punctuation = "$|.-",
                                                      .brackets = "()",
                                                      .quotes = "\"'",
                                                      .comment = "$$",
                                                      .block_end = "do",
                                                      .plain_operands = plain_values,
                                                      .rewrites = plainer_calls,
                                                      .constructs = constructs_in,
                                                      .everyday_constructs = everyday_forms});
    return instance;
}

} // namespace esokit::sahutorepol
