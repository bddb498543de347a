#include "sts/syntax/scanner.hpp"

#include "common/host/meter.hpp"
#include "sts/syntax/grammar.hpp"

#include <tao/pegtl/memory_input.hpp>
#include <tao/pegtl/parse.hpp>

#include <cassert>

namespace esokit::sts {

namespace {

// How many bytes at the start of the text the rule matches.
template <class Rule>
std::size_t match_length(std::string_view text) {
    using Input = tao::pegtl::memory_input<tao::pegtl::tracking_mode::lazy, tao::pegtl::eol::lf, const char*>;
    Input input(text.data(), text.size(), "");
    return tao::pegtl::parse<Rule>(input) ? static_cast<std::size_t>(input.current() - text.data()) : 0;
}

Lexeme::Kind kind_of_word(std::string_view word) {
    if (match_length<grammar::VariableStart>(word) != 0) return Lexeme::Variable;
    return match_length<grammar::NumberStart>(word) != 0 ? Lexeme::Number : Lexeme::Word;
}

} // namespace

std::size_t Scanner::skip_gap() {
    return at_ += match_length<grammar::Gap>(text_.substr(at_));
}

Lexeme Scanner::next() {
    if (Meter* meter = Meter::current()) meter->poll();
    const std::string_view rest = text_.substr(skip_gap());
    if (rest.empty()) return take(Lexeme::End, 0);
    switch (rest.front()) {
    case '(':
    case '[':
    case '{': return take(Lexeme::Opener, 1);
    case ')':
    case ']':
    case '}': return take(Lexeme::Closer, 1);
    case ';': return take(Lexeme::Semicolon, 1);
    case '\n': return take(Lexeme::Newline, 1);
    case '#': return take(Lexeme::Comment, match_length<grammar::Comment>(rest));
    case '"': {
        const std::size_t length = match_length<grammar::Quoted>(rest);
        return length != 0 ? take(Lexeme::Quoted, length) : take(Lexeme::OpenString, 1);
    }
    default: {
        const std::size_t length = backslash_needs_space_ ? match_length<grammar::WordWithLastBackslash>(rest)
                                                          : match_length<grammar::Word>(rest);
        assert(length != 0);
        return take(kind_of_word(rest.substr(0, length)), length);
    }
    }
}

Lexeme Scanner::take(Lexeme::Kind kind, std::size_t length) {
    const Lexeme lexeme{kind, static_cast<std::uint32_t>(at_), static_cast<std::uint32_t>(length)};
    at_ += length;
    return lexeme;
}

} // namespace esokit::sts
