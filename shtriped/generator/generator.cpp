#include "shtriped/generator/generator.hpp"

#include <algorithm>
#include <map>

namespace esokit::shtriped {
namespace {

struct WrittenLine {
    std::size_t indent = 0;
    std::vector<std::string_view> words;
};

std::vector<WrittenLine> written_lines(std::string_view source, Constructs& found) {
    std::vector<WrittenLine> lines(1);
    for (const std::string_view token : generator().notation().tokens(source)) {
        WrittenLine& line = lines.back();
        if (token == "\n") {
            if (line.words.empty()) lines.pop_back();
            lines.emplace_back();
        } else if (token == "[" || token == "]") {
            found.emplace("block comment");
        } else if (token.starts_with('\\')) {
            found.emplace("inline comment");
        } else if (token.find_first_not_of(" \t") != std::string_view::npos) {
            line.words.push_back(token);
        } else if (line.words.empty()) {
            line.indent = token.size();
        }
    }
    if (lines.back().words.empty()) lines.pop_back();
    return lines;
}

Constructs constructs_in(std::string_view source) {
    Constructs found;
    const std::vector<WrittenLine> lines = written_lines(source, found);
    std::map<std::string_view, std::size_t> parameter_counts;
    std::set<std::string_view> declared;
    const auto declare = [&](std::string_view name) {
        if (!declared.insert(name).second) found.emplace("name declared twice");
        if (name.size() == 1 && std::string_view("shtriped").find(name) != std::string_view::npos)
            found.emplace("built-in's name");
    };
    for (std::size_t index = 0; index < lines.size(); ++index) {
        const WrittenLine& line = lines[index];
        const std::string_view head = line.words.front();
        const std::size_t next_indent = index + 1 < lines.size() ? lines[index + 1].indent : 0;
        if (next_indent > line.indent) {
            parameter_counts[head] = line.words.size() - 1;
            std::ranges::for_each(line.words, declare);
            if (line.words.size() > 1) found.emplace("parameter");
            if (line.indent > 0) found.emplace("inner function");
        } else if (head == "e" && line.words.size() > 1) {
            declare(line.words[1]);
        } else if (declared.contains(head)) {
            const auto known = parameter_counts.find(head);
            if (known == parameter_counts.end())
                found.emplace("function value");
            else if (line.words.size() > known->second + 1)
                found.emplace("return argument");
            else if (next_indent < line.indent)
                found.emplace("tail call");
            else
                found.emplace("call");
        } else if (head != "i" && head != "p" && !parameter_counts.contains(head) &&
                   (head.size() == 1 || head.front() != 'f')) {
            found.emplace(head); // A built-in, or one of the library's.
        }
    }
    return found;
}

constexpr Notation::Rewrite plainer_lines[] = {{"t ", "i "}, {"r ", "t "}, {"r ", "i "}, {"s ", "p "},
                                               {". ", "p "}, {"h ", "i "}, {"d ", "i "}};
constexpr std::string_view everyday_lines[] = {"call", "inner function", "parameter", "t"};

} // namespace

const Generator& generator() {
    static const Generator instance(program_grammar,
                                    {.indent = " ",
                                     .brackets = "[]",
                                     .comment = "\\",
                                     .rewrites = plainer_lines,
                                     .constructs = constructs_in,
                                     .everyday_constructs = everyday_lines},
                                    "library");
    return instance;
}

} // namespace esokit::shtriped
