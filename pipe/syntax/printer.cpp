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

bool affects_next(char symbol) {
    return is_skip(static_cast<Command>(symbol)) || static_cast<Command>(symbol) == Command::Parent;
}

// The pipe is about to be overwritten, so the `+` and `-` at the end do nothing, unless a skip or a `~` needs one.
void drop_dead_changes(std::string& code) {
    const std::size_t kept = code.find_last_not_of("+-") + 1;
    code.resize(std::min(code.size(), kept > 0 && affects_next(code[kept - 1]) ? kept + 1 : kept));
}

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

    std::string compact(const SourcePtr& source, const QuirkSet& quirks) const override {
        require_sound_brackets(*source);
        std::string code;
        for (Scanner scanner(source->text(), quirks); !scanner.at_end();) {
            const Node node = scanner.next();
            const bool lands_on_filler = affects_next(static_cast<char>(node.command)) && !node.reaches_next;
            // It does nothing, but it must stay in the way of what stands before it.
            if (lands_on_filler && (code.empty() || !affects_next(code.back()))) continue;
            if (std::string_view("-^:<").find(static_cast<char>(node.command)) != std::string_view::npos)
                drop_dead_changes(code);
            code.append(node.count, static_cast<char>(node.command));
            if (lands_on_filler) code += ' ';
        }
        // Nothing is left to see what these do.
        return code.erase(code.find_last_not_of("+-#^:=~?!; ") + 1);
    }

    std::vector<TextProgram> programs_writing(std::string_view text, const QuirkSet& /*quirks*/,
                                              std::optional<std::uint64_t> max_steps) const override {
        return search_for_text(text, max_steps.has_value());
    }
};

} // namespace

const Printer& printer() {
    static const PipePrinter instance;
    return instance;
}

} // namespace esokit::pipe
