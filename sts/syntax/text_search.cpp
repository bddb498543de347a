// A short script that writes a text: one action, with variables for what the text repeats.

#include "common/repeats.hpp"
#include "common/text.hpp"
#include "sts/syntax/printer.hpp"

#include <algorithm>

namespace esokit::sts {
namespace {

// A whole number that is written back digit for digit needs no quotes either.
std::string literal_to_write(std::string_view text) {
    constexpr std::size_t exact_digits = 15;
    const bool is_plain_number = !text.empty() && text.size() <= exact_digits && (text[0] != '0' || text == "0") &&
                                 text.find_first_not_of("0123456789") == std::string_view::npos;
    return is_plain_number ? std::string(text) : string_literal(text);
}

std::string action_on(std::string action, const StraightLineGrammar::Sequence& sequence) {
    for (const Phrase& phrase : phrases_of(sequence))
        append_lexeme(action, phrase.rule ? '$' + nth_name(*phrase.rule) : literal_to_write(phrase.text));
    return action;
}

std::string script_of(const StraightLineGrammar& grammar) {
    std::string script;
    for (std::size_t rule = 0; rule < grammar.rules.size(); ++rule) {
        const std::string local = "local " + nth_name(rule);
        const StraightLineGrammar::Sequence& body = grammar.rules[rule];
        script += phrases_of(body).size() == 1 ? action_on(local, body) : action_on(local + "(string", body) + ')';
        script += ';';
    }
    return script + action_on("stdout-write", grammar.start);
}

// `print` adds the newline, and the spaces between its arguments.
void add_prints(std::string_view line, std::vector<TextProgram>& programs) {
    std::string whole = "print", by_words = "print";
    append_lexeme(whole, literal_to_write(line));
    for (std::size_t begin = 0, end = 0; !line.empty() && end < line.size(); begin = end + 1) {
        end = std::min(line.find(' ', begin), line.size());
        append_lexeme(by_words, literal_to_write(line.substr(begin, end - begin)));
    }
    programs.push_back({std::move(whole)});
    programs.push_back({std::move(by_words)});
}

} // namespace

std::vector<TextProgram> search_for_text(std::string_view text, const Quirks& quirks) {
    if (text.empty()) return {{quirks.exit_with_last_value ? "! 1" : ""}};
    std::vector<TextProgram> programs;
    constexpr std::size_t use = std::string_view(R"("$a")").size(),
                          definition = std::string_view(R"(local a"";)").size();
    for (const StraightLineGrammar& grammar : grammars_of_text(text, use, definition))
        programs.push_back({script_of(grammar)});
    const std::string_view line_end = quirks.print_trailing_space ? " \n" : "\n";
    if (text.ends_with(line_end) && (text.size() > line_end.size() || !quirks.print_trailing_space))
        add_prints(text.substr(0, text.size() - line_end.size()), programs);
    // Writing gives 1, which would be the exit status.
    if (quirks.exit_with_last_value)
        for (TextProgram& program : programs) program.source = "!(" + program.source + ')';
    return programs;
}

} // namespace esokit::sts
