#pragma once

#include <span>
#include <string>
#include <vector>

namespace esokit::suite {

// Another implementation, as --against gives it: a shell command in which `{}` stands for the program.
class ForeignCommand {
public:
    // Without a `{}`, the program comes last. An empty pattern or an open quote is a usage error.
    explicit ForeignCommand(const std::string& pattern);

    // Makes the words that name files from `folder` absolute, so that the command works from any other.
    void anchor_at(const std::string& folder);

    // The program and each argument reach the command as one literal word, even where `{}` stands inside quotes.
    // The flags go just before the program.
    std::string line_for(const std::string& program, std::span<const std::string> arguments,
                         std::span<const std::string> flags = {}) const;

private:
    struct Placeholder {
        std::size_t offset;
        char quote; // The one that is open there, or 0.
    };
    struct Word {
        std::string lead; // The spaces and operators before it.
        std::string text;
        std::vector<Placeholder> placeholders;
    };

    static Word take_word(std::string_view& rest);

    std::vector<Word> words_;
    std::size_t program_word_ = 0; // The last with a placeholder. The program's arguments follow it.
};

} // namespace esokit::suite
