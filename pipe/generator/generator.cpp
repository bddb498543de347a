#include "pipe/generator/generator.hpp"

namespace esokit::pipe {
namespace {

Constructs constructs_in(std::string_view source) {
    constexpr std::string_view commands = "#^-+?!:~<>=;()[]";
    Constructs found;
    char previous = 0;
    std::size_t additions = 0;
    for (const char command : source) {
        if (commands.find(command) == std::string_view::npos) {
            if (command != '\n' || previous == '!' || previous == '?' || previous == '~') found.emplace("filler");
            continue;
        }
        const bool is_skipped = previous == '!' || previous == '?';
        if (is_skipped && std::string_view("()[]~").find(command) != std::string_view::npos)
            found.insert(std::string("skipped ") + command);
        if (std::string_view("^-?!:~<=;([").find(command) != std::string_view::npos) found.emplace(1, command);
        if (command == '+' && ++additions == 128) found.emplace("non-ASCII");
        previous = command;
    }
    return found;
}

constexpr Notation::Rewrite plainer_commands[] = {{"-?", "!"}, {"?", "!"}, {"<", "+"}, {":", "+"},
                                                  {"^", ":"},  {"=", ":"}, {"^", "-"}};
constexpr std::string_view everyday_commands[] = {"^", ":", "-", "!", "?", "<", "("};

} // namespace

const Generator& generator() {
    static const Generator instance(program_grammar, {.punctuation = "#^-+?!:~<>=;",
                                                      .brackets = "()[]",
                                                      .rewrites = plainer_commands,
                                                      .constructs = constructs_in,
                                                      .everyday_constructs = everyday_commands});
    return instance;
}

} // namespace esokit::pipe
