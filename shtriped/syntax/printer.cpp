#include "shtriped/syntax/printer.hpp"

#include "common/error.hpp"
#include "common/text.hpp"
#include "shtriped/syntax/parser.hpp"

#include <algorithm>

namespace esokit::shtriped {
namespace {

// A line as the Sanitizer sees it, so block comments may carry it over several lines of the file.
struct LogicalLine {
    std::string_view indent;
    std::string_view rest;
    bool has_code = false;
    bool is_fixed = false; // Its margin is part of a block comment, or broken up by one.
    std::size_t depth = 0;
};

std::string_view margin_of(std::string_view line) {
    std::size_t size = 0;
    for (;;) {
        size += indent_of_line(line.substr(size)).size();
        if (!line.substr(size).starts_with(no_break_space)) return line.substr(0, size);
        size += no_break_space.size();
    }
}

// Nothing unless the indent is made of whole units.
std::optional<std::size_t> count_units(std::string_view indent, std::string_view unit) {
    std::size_t count = 0;
    for (; !unit.empty() && indent.starts_with(unit); ++count) indent.remove_prefix(unit.size());
    return indent.empty() ? std::optional(count) : std::nullopt;
}

// An indent is clear if each top-level definition keeps to one unit, such as a tab, and grows by one at a time.
class IndentReader {
public:
    // Nothing if some indent is not clear.
    std::optional<Vector<LogicalLine>> read(std::string_view text) && {
        for (Sanitizer sanitizer(text); read_ <= text.size();) {
            const std::size_t code_start = sanitizer.next_offset();
            const bool has_line = sanitizer.next_line();
            const std::size_t end = has_line ? sanitizer.next_offset() - 1 : text.size();
            const std::string_view whole = text.substr(read_, end - read_);
            const std::string_view indent = margin_of(whole), code = has_line ? sanitizer.line() : "";
            const bool is_fixed = code_start > read_ || (code.empty() ? whole.find('\n') != std::string_view::npos
                                                                      : margin_of(code) != indent);
            lines_.push_back({indent, without_trailing_blanks(whole.substr(indent.size())), !code.empty(), is_fixed});
            read_ = end + 1;
            if (!code.empty() && !place_code(code)) return std::nullopt;
        }
        place_comments(lines_.size(), 0);
        return std::move(lines_);
    }

private:
    bool place_code(std::string_view code) {
        const std::string_view indent = margin_of(code);
        if (depth_ == 0 && !indent.empty()) {
            // A stray space or two below a call of a built-in is hardly meant as a body.
            if (follows_builtin_ && indent != " " && indent != "\t" && indent != "    ") return false;
            unit_ = indent;
        }
        const std::optional<std::size_t> depth = count_units(indent, unit_);
        if (!depth || *depth > depth_ + 1 || (lines_.back().is_fixed && *depth != indent.size())) return false;
        place_comments(lines_.size() - 1, *depth);
        depth_ = lines_.back().depth = *depth;
        follows_builtin_ = code.size() > 2 && code[1] == ' ' && builtin_names.find(code[0]) != std::string_view::npos;
        return true;
    }

    // A comment belongs to the code below it, unless it is indented as a body that ends above it.
    void place_comments(std::size_t end, std::size_t depth_below) {
        for (; end > 0 && !lines_[end - 1].has_code; --end) {
            const std::size_t own = count_units(lines_[end - 1].indent, unit_).value_or(0);
            lines_[end - 1].depth = own > depth_below && own <= depth_ ? own : depth_below;
        }
    }

    Vector<LogicalLine> lines_;
    std::size_t read_ = 0;
    std::string unit_;
    std::size_t depth_ = 0; // Of the last line of code.
    bool follows_builtin_ = false;
};

// Parses the mended text, and gives an error the column that it has in the source.
void check_mended(const Source& source, const std::string& mended) {
    const SourcePtr checked = Source::verbatim(source.name(), mended);
    try {
        Names names;
        parse(checked, names);
    } catch (Error& error) {
        if (std::optional<Location>& place = error.diagnostic().location)
            place->column += count_characters(margin_of(source.line(place->line))) -
                             count_characters(margin_of(checked->line(place->line)));
        throw;
    }
}

class ShtripedPrinter final : public Printer {
public:
    std::string format(const SourcePtr& source, const QuirkSet& /*quirks*/) const override {
        const std::optional<Vector<LogicalLine>> lines = IndentReader().read(source->text());
        if (!lines) {
            Names names;
            parse(source, names);
            assert(false && "every sound indent is clear");
            return std::string(source->text());
        }
        IndentedText text(" ");
        for (const LogicalLine& line : *lines) {
            if (line.is_fixed)
                text.add_verbatim(std::string(line.indent).append(line.rest));
            else if (line.has_code)
                text.add_code(line.indent, line.depth, line.rest);
            else
                text.add_comment(line.indent, line.depth, line.rest);
        }
        std::string formatted_text = std::move(text).take();
        check_mended(*source, formatted_text);
        return formatted_text;
    }

    std::string compact(const SourcePtr& source, const QuirkSet& /*quirks*/) const override {
        Names names;
        parse(source, names);
        std::string code;
        for (Sanitizer sanitizer(source->text()); sanitizer.next_line();)
            if (!sanitizer.line().empty()) code.append(code.empty() ? "" : "\n").append(sanitizer.line());
        return code;
    }

    std::vector<TextProgram> programs_writing(std::string_view text, const QuirkSet& /*quirks*/,
                                              std::optional<std::uint64_t> max_steps) const override {
        return search_for_text(text, max_steps);
    }
};

} // namespace

const Printer& printer() {
    static const ShtripedPrinter instance;
    return instance;
}

std::string nth_identifier(std::size_t index) {
    return nth_word("abcfgjklmnoquvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789!\"#$%&'()*+,-./:;<=>?@^_`{|}~", index);
}

} // namespace esokit::shtriped
