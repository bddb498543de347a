#pragma once

// Grammar-based compression, for writing a text briefly: what a sequence repeats becomes a rule, which a language then
// writes as a function or a variable.

#include <cstddef>
#include <cstdint>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

namespace esokit {

// A grammar that derives just one sequence. The symbols from `terminals` on stand for its rules.
struct StraightLineGrammar {
    using Symbol = std::uint32_t;
    using Sequence = std::vector<Symbol>;

    Symbol terminals;
    Sequence start = {};
    std::vector<Sequence> rules = {};
};

// In bytes of the program.
struct RuleCosts {
    std::size_t (*terminal)(StraightLineGrammar::Symbol);
    std::size_t use;
    std::size_t definition; // Without its symbols.
    std::size_t indent = 0; // What each symbol costs more inside a rule.
};

// Makes a rule of the repeat that saves the most. False if none saves anything.
bool extract_repeat(StraightLineGrammar& grammar, const RuleCosts& costs);
// Drops the rules that the start does not reach, and puts each of the others after those that it uses.
void sort_rules(StraightLineGrammar& grammar);

// For the languages that have string literals. The terminals are characters.

// Ever more compressed grammars of a text, sorted, from the one without rules on. The costs are as in RuleCosts.
std::vector<StraightLineGrammar> grammars_of_text(std::string_view text, std::size_t use, std::size_t definition);

// A run of characters, or else a rule.
struct Phrase {
    std::string text;
    std::optional<std::size_t> rule = {};
};
std::vector<Phrase> phrases_of(const StraightLineGrammar::Sequence& sequence);

} // namespace esokit
