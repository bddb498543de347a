#pragma once

// A weighted grammar from which programs are drawn. It is written as text:
//
//     # A comment.
//     feature functions: What `--list-features` says of it.
//     feature closures functions: This one needs `functions`.
//
//     digit: 0 1 2                   A rule, with some words as its alternatives.
//     statement:                     A rule, whose alternatives follow.
//       4 | print <digit>            A weight, then text.
//       2 functions | call <F=name>  This one is left out unless the program may use `functions`.
//                   |   body         A further line of it. Two spaces are one level of the language's indent.
//       1 : stop pass                Words that share a weight.
//
// A program is the rule `program`. Text stands for itself, but for these:
//
//     <rule>              One of the rule's alternatives, with its further lines indented as this line is.
//     <rule 1-3>          One to three of them, joined. <rule 1-3 lines> gives each a line.
//     <5-20>              A number. <char 41-5A> is a character and <byte 80-FF> a byte; one code alone will do.
//     <serial> <letters>  A new number, or word, each time.
//     <X=...> <X:=...>    Names the result, and writes it or does not. <X> repeats it, here and in the rules used here.
//     <add rule X>        Makes X an alternative of the rule, up to the <end> of the nearest <begin>. So a rule can
//                         stand for the names in scope. Nothing that uses a rule is chosen while that rule is empty.
//     <need rule>         Puts the rule at the top of the program, once.
//     <input rule>        Adds the rule to the program's input, as a line.
//
// A line that comes to nothing is dropped. The first alternative of a recursive rule is its way out: it is taken when
// the nesting is deep or the program is long, so it must need no feature and must not lead back.

#include "common/generator/random.hpp"

#include <cstdint>
#include <span>
#include <string>
#include <string_view>
#include <vector>

namespace esokit {

using FeatureSet = std::uint64_t;
constexpr FeatureSet every_feature = ~FeatureSet{0};

// A part of a language that a program may use or leave alone.
struct Feature {
    std::string_view name;
    std::string_view summary;
    FeatureSet bit;
    FeatureSet needs; // Directly or not.
};

struct Derivation {
    std::string source;
    std::string input;
    FeatureSet features = 0;
};

class Grammar {
public:
    // It keeps views of both texts. A mistake in the grammar is a std::logic_error.
    Grammar(std::string_view text, std::string_view indent);

    std::span<const Feature> features() const { return features_; }
    Derivation derive(Random& random, FeatureSet enabled) const;

private:
    class Parser;
    class Deriver;

    struct Piece {
        enum class Kind { Text, Rule, Number, Character, Byte, Serial, Letters, Recall, Begin, End, Add, Need, Input };

        Kind kind = Kind::Text;
        std::string_view text = {};
        std::size_t rule = 0;
        std::size_t least = 1, most = 1; // The value, or how often the rule is repeated.
        bool as_lines = false;
        char recalled = 0;
        char named = 0;
        bool is_silent = false;
    };
    struct Line {
        std::size_t level = 0;
        std::vector<Piece> pieces = {};
    };
    struct Alternative {
        std::size_t weight = 1;
        FeatureSet features = 0;
        std::vector<Line> lines = {};
        std::vector<std::size_t> rules_used = {};
    };
    struct Rule {
        std::string_view name;
        bool is_defined = false;
        std::vector<Alternative> alternatives = {};
    };

    std::string_view indent_;
    std::vector<Feature> features_;
    std::vector<Rule> rules_; // The first is `program`.
};

} // namespace esokit
