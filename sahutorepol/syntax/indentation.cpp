#include "sahutorepol/syntax/indentation.hpp"

#include "common/text.hpp"

#include <cstdlib>

namespace esokit::sahutorepol {
namespace {

std::string indent_of(std::size_t levels) {
    std::string indent;
    while (levels-- > 0) indent += indent_level;
    return indent;
}

std::optional<std::ptrdiff_t> shift_of(const CodeLine& line, std::ptrdiff_t depth) {
    const auto shown = line.depth();
    return shown ? std::optional(static_cast<std::ptrdiff_t>(*shown) - depth) : std::nullopt;
}

} // namespace

bool IndentChecker::check(const CodeLine& line, std::string_view after, bool follows_error) {
    const Shift shift = shift_of(line, static_cast<std::ptrdiff_t>(builder_.depth()));
    const bool is_stray_do = builder_.depth() == 0 && line.starts_with_do() && !(follows_error && shift == 1);
    if (shift == 0 || is_stray_do) {
        run_.reset();
        return false;
    }
    if (run_ && run_->shift == shift) {
        extend_fix(line);
        return false;
    }
    run_.reset();
    if (shift && builder_.recovers() && !comes_right(line, after, *shift)) {
        mend_blocks(line, *shift, follows_error);
        return true;
    }
    builder_.report(fault_of(line, shift));
    run_ = {shift, builder_.findings().size() - 1};
    return false;
}

bool IndentChecker::comes_right(const CodeLine& line, std::string_view after, std::ptrdiff_t shift) {
    if (looked_ahead_ != nullptr && line.code.data() < looked_ahead_) return true;
    auto depth = static_cast<std::ptrdiff_t>(builder_.depth()) + blocks_opened_by(line.code);
    // The end of the text counts as a line without an indent.
    const auto next_shift = [&] {
        while (const auto next = take_code_line(after)) {
            const Shift found = shift_of(*next, depth);
            looked_ahead_ = next->code.data();
            depth += blocks_opened_by(next->code);
            if (found) return *found;
        }
        looked_ahead_ = after.data();
        return -depth;
    };

    std::ptrdiff_t found = next_shift();
    if (found != shift) return (found < 0) != (shift < 0) || std::abs(found) < std::abs(shift);
    while (found == shift && !after.empty()) found = next_shift();
    if (found == shift) found = next_shift();
    if (found != 0) return false;
    // One right line after many may be a second mistake that hides the first.
    const char* const right_line = looked_ahead_;
    const bool is_confirmed = next_shift() == 0;
    looked_ahead_ = right_line;
    return is_confirmed;
}

std::size_t IndentChecker::levels_for(const CodeLine& line) const {
    return builder_.depth() - (builder_.depth() > 0 && line.starts_with_do() ? 1 : 0);
}

Fault IndentChecker::fault_of(const CodeLine& line, Shift shift) const {
    const std::size_t levels = levels_for(line);
    std::string message = "bad indent: ";
    if (const auto lookalike = explain_lookalike(line.indent)) {
        message += *lookalike;
    } else if (!shift) {
        const char* mix = line.indent.find('\t') == std::string_view::npos  ? "only spaces"
                          : line.indent.find(' ') == std::string_view::npos ? "only tabs"
                                                                            : "another mix";
        message += formatted("each level is a tab and then a space, but this line has {}; an editor or a web page "
                             "may have changed it, so type {} again",
                             mix, counted(levels, "level"));
    } else {
        message += formatted("expected {} (a tab and a space each), but found {}", counted(levels, "level"),
                             line.indent.size() / indent_level.size());
    }
    Fault fault(std::move(message),
                builder_.span_of(line.indent.empty() ? line.code.substr(0, decode_utf8(line.code).size) : line.indent));
    if (shift && *shift < 0)
        fault.diagnostic().notes.push_back(
            {"this block is still open; a `do` ends it", locate(builder_.innermost_header())});
    fault.fixes.push_back(
        {"Indent with a tab and a space for each level", builder_.span_of(line.indent), indent_of(levels)});
    return fault;
}

void IndentChecker::extend_fix(const CodeLine& line) {
    Analysis::Fix& fix = builder_.findings()[run_->finding].fixes.front();
    const Span indent = builder_.span_of(line.indent);
    fix.replacement += Span::between(*indent.source, fix.span.offset + fix.span.length, indent.offset).text();
    fix.replacement += indent_of(levels_for(line));
    fix.span.length = indent.offset + indent.length - fix.span.offset;
}

void IndentChecker::mend_blocks(const CodeLine& line, std::ptrdiff_t shift, bool follows_error) {
    const std::string_view start = line.indent.substr(0, 0);
    if (shift > 0) {
        if (!follows_error || shift > 1) builder_.report(fault_of(line, shift));
        for (; shift > 0 && !builder_.has_given_up(); --shift) builder_.open_unknown_block(start);
        return;
    }
    // A block whose header is broken has had its error.
    for (; shift < 0 && builder_.is_in_broken_block(); ++shift) builder_.close_block(start);
    if (shift == 0) return;
    Fault fault = fault_of(line, shift);
    std::string ends;
    for (; shift < 0; ++shift) {
        builder_.close_block(start);
        ends += indent_of(builder_.depth()) + "do\n";
    }
    fault.fixes.insert(fault.fixes.begin(), {"End the open block with `do`", builder_.span_of(start), ends});
    builder_.report(std::move(fault));
}

} // namespace esokit::sahutorepol
