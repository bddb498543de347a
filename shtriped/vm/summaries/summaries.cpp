#include "shtriped/vm/summaries/summaries.hpp"

#include "shtriped/vm/summaries/prover.hpp"

#include <tuple>

namespace esokit::shtriped {

const Summary* Summaries::find(const Function& function, std::int64_t calls) {
    // A global that keeps changing undoes each proof, so the wait for the next one grows.
    constexpr int most_proofs = 8;
    if (function.number >= entries_.size()) entries_.resize(function.number + std::size_t{1});
    Entry& entry = entries_[function.number];
    const auto holds = [&](const Summary::Assumption& assumed) { return globals_[assumed.slot] == assumed.word; };
    if (entry.summary && std::ranges::all_of(entry.summary->assumptions, holds)) return entry.summary.get();

    entry.summary.reset();
    entry.calls += calls;
    if (entry.calls < first_threshold_ << 2 * entry.proofs) return nullptr;
    entry.calls = 0;
    if (++entry.proofs <= most_proofs)
        if (auto summary = prove_summary(function, program_, globals_, meter_))
            entry.summary = std::make_unique<Summary>(std::move(*summary));
    function.may_have_summary = entry.summary != nullptr;
    return entry.summary.get();
}

Word Summaries::apply(const Function& function, std::span<const Word> arguments, std::uint64_t depth_room) {
    const Summary* summary = find(function, 1);
    if (summary == nullptr || summary->depth >= depth_room || !std::ranges::all_of(arguments, is_integer))
        return undeclared;

    std::array<Integer, Summary::symbol_count> values;
    for (std::size_t index = 0; index < arguments.size(); ++index)
        values[Summary::parameter(index)] = Integer::share(arguments[index]);
    bool has_divided = summary->division.dividend == 0;
    for (const Summary::Node* node = &summary->nodes.back(); node->kind != Summary::Node::Kind::Unknown;) {
        const Polynomial& polynomial = node->polynomial;
        if (!has_divided && (polynomial.mentions(Summary::quotient) || polynomial.mentions(Summary::remainder))) {
            std::tie(values[Summary::quotient], values[Summary::remainder]) =
                Integer::divide(values[summary->division.dividend], summary->division.divisor.evaluate(values));
            has_divided = true;
        }
        Integer value = polynomial.evaluate(values);
        if (node->kind == Summary::Node::Kind::Result) return value.take_word();
        const bool holds = node->kind == Summary::Node::Kind::IfZero ? value.is_zero() : value.sign() >= 0;
        node = &summary->nodes[holds ? node->yes : node->no];
    }
    return undeclared;
}

} // namespace esokit::shtriped
