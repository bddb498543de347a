#include "driver/suite/foreign_command.hpp"

#include "common/error.hpp"
#include "tools/suite/shell_words.hpp"
#include "tools/words.hpp"

#include <filesystem>

namespace esokit::suite {
namespace {

constexpr std::string_view between_words = " \t\n;&|()<>";
constexpr std::string_view before_commands = "\n;&|(";

// A bare name in command position is for PATH to find, and a bare word that happens to name a folder, as in
// `cargo run`, is more likely no path at all.
bool names_file_in(const std::filesystem::path& folder, const std::string& word, bool is_command) {
    if (word.empty() || word.starts_with('/')) return false;
    std::error_code ignored;
    if (word == "." || word == "..") return !is_command;
    if (word.find('/') != std::string::npos) return std::filesystem::exists(folder / word, ignored);
    return !is_command && std::filesystem::is_regular_file(folder / word, ignored);
}

} // namespace

ForeignCommand::ForeignCommand(const std::string& pattern) {
    if (without_blanks(pattern).empty()) throw usage_error("--against needs a command, such as 'node pipe.js {}'");
    bool has_placeholder = false;
    for (std::string_view rest = pattern; !rest.empty();) {
        words_.push_back(take_word(rest));
        if (words_.back().placeholders.empty()) continue;
        has_placeholder = true;
        program_word_ = words_.size() - 1;
    }
    if (has_placeholder) return;
    program_word_ = words_.size();
    words_.push_back({" ", "{}", {{0, 0}}});
}

ForeignCommand::Word ForeignCommand::take_word(std::string_view& rest) {
    Word word;
    word.lead = rest.substr(0, rest.find_first_not_of(between_words));
    rest.remove_prefix(word.lead.size());
    char quote = 0;
    std::size_t at = 0;
    for (; at < rest.size() && (quote != 0 || between_words.find(rest[at]) == std::string_view::npos); ++at) {
        if (rest[at] == '\\' && quote != '\'')
            ++at;
        else if (quote != 0 && rest[at] == quote)
            quote = 0;
        else if (quote == 0 && (rest[at] == '\'' || rest[at] == '"'))
            quote = rest[at];
        else if (rest.substr(at).starts_with("{}"))
            word.placeholders.push_back({at, quote});
    }
    if (quote != 0) throw usage_error("a quote in the command of --against is not closed");
    word.text = rest.substr(0, at);
    rest.remove_prefix(word.text.size());
    return word;
}

void ForeignCommand::anchor_at(const std::string& folder) {
    for (Word& word : words_) {
        const bool is_command = &word == words_.data() || word.lead.find_first_of(before_commands) != std::string::npos;
        const auto plain = split_words(word.text);
        if (word.placeholders.empty() && plain && plain->size() == 1 &&
            names_file_in(folder, plain->front(), is_command))
            word.text = quoted_if_needed(folder + "/") + word.text;
    }
}

std::string ForeignCommand::line_for(const std::string& program, std::span<const std::string> arguments,
                                     std::span<const std::string> flags) const {
    std::string line;
    for (const Word& word : words_) {
        const bool is_program = &word == &words_[program_word_];
        line += word.lead;
        if (is_program && !flags.empty()) line += join_words(flags) + " ";
        std::size_t copied = 0;
        for (const auto [offset, quote] : word.placeholders) {
            const std::string toggle(quote == 0 ? 0 : 1, quote);
            line +=
                formatted("{0}{1}{2}{1}", word.text.substr(copied, offset - copied), toggle, quoted_if_needed(program));
            copied = offset + 2;
        }
        line += word.text.substr(copied);
        if (is_program && !arguments.empty()) line.append(" ").append(join_words(arguments));
    }
    return line;
}

} // namespace esokit::suite
