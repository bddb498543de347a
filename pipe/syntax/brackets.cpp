#include "pipe/syntax/brackets.hpp"

#include "common/host/polling.hpp"
#include "pipe/syntax/commands.hpp"

#include <algorithm>
#include <utility>

namespace esokit::pipe {
namespace {

char closer_of(char opener) {
    return opener == '(' ? ')' : ']';
}

class BracketMatcher {
public:
    BracketMatcher(const Source& source, const ErrorReceiver& report)
        : source_(source), text_(source.text()), report_(report) {}

    Vector<std::uint32_t> match() && {
        for (std::uint32_t offset = 0; offset < text_.size(); ++offset) {
            poll_now_and_then(offset);
            const auto command = static_cast<Command>(text_[offset]);
            if (is_opening(command)) open(offset);
            if (is_closing(command)) close(offset);
        }
        for (; !open_.empty(); open_.pop_back()) report_unclosed(open_.back());
        std::ranges::sort(bad_);
        return std::move(bad_);
    }

private:
    struct OpenBracket {
        std::uint32_t offset;
        char closer;
        bool is_reported = false; // It is part of an error already, and so is whatever closes it.
    };

    // For one kind of bracket, over the whole text: the opening ones less the closing ones.
    struct Surplus {
        std::ptrdiff_t round;
        std::ptrdiff_t square;
    };

    void open(std::uint32_t offset) {
        if (open_.size() == max_bracket_nesting && !std::exchange(is_too_deep_, true))
            report_(nesting_error("brackets", at(offset), max_bracket_nesting), at(offset));
        open_.push_back({offset, closer_of(text_[offset])});
    }

    void close(std::uint32_t offset) {
        const char closer = text_[offset];
        if (open_.empty()) {
            report_(syntax_error(formatted("`{}` has no `{}` to close", closer, closer == ')' ? '(' : '['), at(offset)),
                    at(offset));
            return drop_closer(offset);
        }
        if (open_.back().closer != closer) return recover(offset);
        if (open_.back().is_reported) bad_.insert(bad_.end(), {open_.back().offset, offset});
        open_.pop_back();
    }

    // The wrong kind of closing bracket. Which kinds the whole text has too many of tells what the mistake was.
    void recover(std::uint32_t offset) {
        const char closer = text_[offset];
        const OpenBracket inner = open_.back();
        report_(with_note(syntax_error(formatted("expected `{}`, but found `{}`", inner.closer, closer), at(offset)),
                          formatted("this `{}` is still open", text_[inner.offset]), at(inner.offset)),
                at(offset));
        if (Meter* meter = Meter::current()) meter->poll();

        const auto outer = std::find_if(open_.rbegin(), open_.rend(), [&](auto open) { return open.closer == closer; });
        const bool is_spare = outer == open_.rend() || surplus(closer) < 0;
        const bool lacks_closer = surplus(inner.closer) > 0;
        if (is_spare) {
            // Like `[)]`; or like `[)`, where it was typed for the other kind.
            drop_closer(offset);
            if (lacks_closer) drop_opener();
        } else if (lacks_closer) {
            // Like `([)`.
            while (open_.back().closer != closer) drop_opener();
            close(offset);
        } else {
            // Like `([)]`: it closes the outer one early.
            bad_.insert(bad_.end(), {outer->offset, offset});
            open_.erase(std::next(outer).base());
            open_.back().is_reported = true;
        }
    }

    void drop_closer(std::uint32_t offset) {
        ++surplus(text_[offset]);
        bad_.push_back(offset);
    }

    void drop_opener() {
        --surplus(open_.back().closer);
        bad_.push_back(open_.back().offset);
        open_.pop_back();
    }

    std::ptrdiff_t& surplus(char closer) {
        const auto count = [&](char bracket) { return std::ranges::count(text_, bracket); };
        if (!surplus_) surplus_ = {count('(') - count(')'), count('[') - count(']')};
        return closer == ')' ? surplus_->round : surplus_->square;
    }

    void report_unclosed(const OpenBracket& bracket) {
        bad_.push_back(bracket.offset);
        if (bracket.is_reported || is_too_deep_) return;
        const std::size_t end = text_.find_last_not_of(" \t\n") + 1;
        report_(with_note(syntax_error(formatted("`{}` is never closed", text_[bracket.offset]), at(bracket.offset)),
                          formatted("the program ends here without its `{}`", bracket.closer),
                          Span::between(source_, end, end)),
                at(bracket.offset));
    }

    Span at(std::uint32_t offset) const { return {&source_, offset, 1}; }

    const Source& source_;
    std::string_view text_;
    const ErrorReceiver& report_;
    Vector<OpenBracket> open_;
    Vector<std::uint32_t> bad_;
    std::optional<Surplus> surplus_; // Counted at the first error. The dropped brackets are left out.
    bool is_too_deep_ = false;
};

} // namespace

Vector<std::uint32_t> find_bad_brackets(const Source& source, const ErrorReceiver& report) {
    return BracketMatcher(source, report).match();
}

bool has_open_bracket(std::string_view text) {
    std::string expected;
    for (const char symbol : text) {
        if (is_opening(static_cast<Command>(symbol))) {
            expected.push_back(closer_of(symbol));
        } else if (is_closing(static_cast<Command>(symbol))) {
            if (!expected.ends_with(symbol)) return false;
            expected.pop_back();
        }
    }
    return !expected.empty();
}

std::size_t count_open_brackets(std::string_view text) {
    std::size_t count = 0;
    for (const char symbol : text) {
        if (is_opening(static_cast<Command>(symbol))) ++count;
        if (is_closing(static_cast<Command>(symbol)) && count > 0) --count;
    }
    return count;
}

} // namespace esokit::pipe
