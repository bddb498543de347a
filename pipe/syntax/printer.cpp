#include "pipe/syntax/printer.hpp"

#include "pipe/syntax/brackets.hpp"
#include "pipe/syntax/scanner.hpp"

#include <algorithm>

namespace esokit::pipe {
namespace {

void require_sound_brackets(const Source& source) {
    find_bad_brackets(source, [](const Error& error, Span) { throw Error(error); });
}

// All the brackets that one line leaves open make one level of indent.
class OpenLevels {
public:
    // Gives the line's level. One that only tests and closes, such as `:~=?!])`, stands where the opening line does.
    std::size_t read(std::string_view line) {
        const std::size_t work = std::min(line.find_first_of("+-#<>;(["), line.size());
        follow(line.substr(0, work));
        const std::size_t level = std::min(brackets_.size(), IndentedText::max_free_levels);
        if (const std::size_t opened = follow(line.substr(work)); opened > 0) brackets_.push_back(opened);
        return level;
    }

private:
    // Gives how many brackets the code leaves open.
    std::size_t follow(std::string_view code) {
        std::size_t opened = 0;
        for (const char symbol : code) {
            if (is_opening(static_cast<Command>(symbol))) ++opened;
            if (!is_closing(static_cast<Command>(symbol))) continue;
            if (opened > 0)
                --opened;
            else if (--brackets_.back() == 0)
                brackets_.pop_back();
        }
        return opened;
    }

    Vector<std::size_t> brackets_; // By level.
};

class PipePrinter final : public Printer {
public:
    // Only blanks beside a newline change. That is filler already, so `filler-counts` sees the same program.
    std::string format(const SourcePtr& source, const QuirkSet& /*quirks*/) const override {
        require_sound_brackets(*source);
        IndentedText text("  ");
        OpenLevels levels;
        for (const std::string_view line : split_at_newlines(source->text())) {
            const std::string_view indent = indent_of_line(line);
            const std::string_view rest = without_trailing_blanks(line.substr(indent.size()));
            if (std::ranges::any_of(rest, command_info))
                text.add_code(indent, levels.read(rest), rest);
            else
                text.add_comment(indent, levels.read(rest), rest);
        }
        return std::move(text).take();
    }
};

} // namespace

const Printer& printer() {
    static const PipePrinter instance;
    return instance;
}

} // namespace esokit::pipe
