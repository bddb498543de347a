#include "shtriped/vm/summaries/prover.hpp"

#include "shtriped/vm/skipping/explorer.hpp"
#include "shtriped/vm/summaries/decision_tree.hpp"

namespace esokit::shtriped {
namespace {

class Prover {
public:
    Prover(const Function& function, const Program& program, const Vector<Word>& globals, Meter& meter)
        : function_(function), program_(program), globals_(globals), meter_(meter) {}

    std::optional<Summary> prove() {
        // The first exploration learns the loops' rules on the way, so later ones need fewer special cases.
        const Region everything;
        const std::optional<CallPath> first = explore(everything);
        if (!first || !first->has_loop) return std::nullopt;
        const bool is_covered = first->counts.empty() ? cover(everything, nullptr) : find_division(*first, everything);
        if (summary_.division.dividend != 0 ? !cover_with_division() : !is_covered) return std::nullopt;

        auto nodes = build_decision_tree(cases_, boundaries_);
        if (!nodes) return std::nullopt;
        summary_.nodes = std::move(*nodes);
        return std::move(summary_);
    }

private:
    static constexpr std::int64_t most_work_per_path = 6000, most_work = 40'000;
    // A larger constant would need a case for each value below it. The specializer inlines such functions instead.
    static constexpr std::int64_t largest_constant = 4;
    static constexpr std::size_t most_unknown_cases = 2, most_counts = 3;

    std::optional<CallPath> explore(const Region& region) {
        std::array<Integer, Summary::most_parameters> samples;
        std::array<Word, Summary::most_parameters> arguments{};
        for (std::size_t index = 0; index < function_.parameter_count; ++index) {
            samples[index] = region.sample(Summary::parameter(index));
            arguments[index] = samples[index].word();
        }
        Scope* no_scope = nullptr;
        const LoopHeader entry{&function_, arguments.data(), &no_scope, const_cast<Word*>(globals_.data()), 0};
        MachineStateReader reader(entry);
        SearchContext context{program_, book_, meter_, Strategy::General, WorkLimit(most_work_per_path, meter_)};
        std::optional<CallPath> path = Explorer::explore_call(context, reader, function_);
        work_ += context.work.done();
        if (!path || path->depth > Summary::most_depth || path->counts.size() > most_counts || !assume_globals(*path))
            return std::nullopt;
        summary_.depth = std::max(summary_.depth, path->depth);
        return path;
    }

    bool assume_globals(const CallPath& path) {
        for (const Precondition& read : path.shape) {
            if (read.location.kind != MemoryLocation::Kind::Global) continue;
            const Summary::Assumption assumption{read.location.slot, globals_[read.location.slot]};
            if (Integer::is_big(assumption.word) || (is_closure(assumption.word) && as_closure(assumption.word).scope))
                return false;
            if (std::ranges::find(summary_.assumptions, assumption) == summary_.assumptions.end())
                summary_.assumptions.push_back(assumption);
        }
        return true;
    }

    // The path's symbols in the summary's. A path holds for any count that meets its requirements, so a guess will do.
    Vector<Polynomial> meanings_in(const CallPath& path, const Region& region) const {
        Vector<Polynomial> meanings(path.values.begin(), path.values.end());
        for (const Precondition& read : path.shape)
            if (read.location.kind == MemoryLocation::Kind::Argument)
                meanings[read.symbol] = Polynomial::of(Summary::parameter(read.location.slot));
        if (!region.is_divided()) return meanings;
        for (const InnerCount& count : path.counts)
            meanings[count.symbol] =
                Polynomial::of(Summary::quotient) + (path.values[count.symbol] - region.sample(Summary::quotient));
        return meanings;
    }

    // A loop that takes a fixed step from one parameter divides it. Always gives false: the cases must be found anew.
    bool find_division(const CallPath& path, const Region& region) {
        const Vector<Polynomial> meanings = meanings_in(path, region);
        const Bound bound =
            path.counts.front().bound.substitute([&](Symbol symbol) -> auto& { return meanings[symbol]; });
        if (bound.differences.size() != 2) return false;
        const Polynomial divisor = 0 - bound.differences[1];
        const Integer constant = divisor.constant_term();
        for (std::size_t index = 0; index < function_.parameter_count; ++index) {
            const Symbol dividend = Summary::parameter(index);
            if (!bound.differences[0].mentions(dividend) || divisor.mentions(dividend)) continue;
            bool is_simple = divisor == Polynomial(constant) && constant > 0 && constant <= largest_constant;
            for (std::size_t other = 0; other < function_.parameter_count; ++other)
                is_simple |=
                    (constant == 0 || constant == 1) && divisor - constant == Polynomial::of(Summary::parameter(other));
            if (is_simple) summary_.division = {dividend, divisor};
        }
        return false;
    }

    bool cover_with_division() {
        cases_.clear();
        boundaries_.clear();
        const Polynomial& divisor = summary_.division.divisor;
        if (divisor.is_constant()) {
            for (Integer value = 0; value < divisor.constant_term(); value += 1)
                add_boundary(Polynomial::of(Summary::remainder) - value);
        } else if (divisor.constant_term() == 0) {
            add_boundary(divisor - 1);
            if (!cover(Region().keep_positive(divisor.terms().back().factors[0]), nullptr)) return false;
        }
        return std::ranges::all_of(Region::with_division(summary_.division),
                                   [&](const Region& region) { return cover(region, nullptr); });
    }

    // Adds cases that make up the region, splitting it until a path holds all over each part. `path` is one to try.
    bool cover(Region region, const CallPath* path) {
        if (cases_.size() == most_summary_cases || work_ > most_work) return false;
        std::optional<CallPath> explored;
        if (path == nullptr) {
            explored = explore(region);
            if (!explored) return add_unknown(region);
            path = &*explored;
        }
        if (!path->counts.empty() && summary_.division.dividend == 0) return find_division(*path, region);

        const Vector<Polynomial> meanings = meanings_in(*path, region);
        const auto in_symbols = [&](const Polynomial& polynomial) {
            work_ += static_cast<std::int64_t>(4 * polynomial.size());
            return polynomial.substitute([&](Symbol symbol) -> auto& { return meanings[symbol]; });
        };
        Vector<Polynomial> unproved;
        for (const Polynomial& requirement : path->non_negatives)
            if (Polynomial value = region.in_coordinates(in_symbols(requirement)); !value.has_no_negative_term())
                unproved.push_back(std::move(value));
        if (!unproved.empty()) return split(std::move(region), *path, unproved);
        for (const Polynomial& requirement : path->zeros)
            if (!region.in_coordinates(in_symbols(requirement)).is_zero()) return add_unknown(region);
        Polynomial result = in_symbols(path->result);
        cases_.push_back({std::move(region), std::move(result)});
        return true;
    }

    // Splits where a linear requirement changes its sign: between two coordinates if it can, else at one's zero.
    bool split(Region region, const CallPath& path, std::span<const Polynomial> unproved) {
        Symbol rising = 0, falling = 0;
        for (const Polynomial& requirement : unproved) {
            if (requirement.degree() != 1 || requirement.constant_term() < -largest_constant) continue;
            Symbol up = 0, down = 0;
            for (const Polynomial::Term& term : requirement.terms())
                if (term.factors[0] != 0) (term.coefficient.sign() > 0 ? up : down) = term.factors[0];
            if (up == 0 || falling != 0 || (rising != 0 && down == 0)) continue;
            rising = up;
            falling = down;
        }
        if (rising == 0) return add_unknown(region);
        add_boundary(region.meaning_of(rising) - (falling != 0 ? region.meaning_of(falling) : Polynomial(1)));
        Region rest = falling != 0 ? region.keep_at_least(rising, falling) : region.keep_positive(rising);
        // Only the second kind of split leaves the sample point, and so the path, as it was.
        return cover(std::move(region), falling != 0 ? nullptr : &path) && cover(std::move(rest), nullptr);
    }

    // A call that never ends or that fails, such as a division by zero, is simply run.
    bool add_unknown(const Region& region) {
        cases_.push_back({region, std::nullopt});
        return ++unknown_count_ <= most_unknown_cases;
    }

    void add_boundary(Polynomial boundary) {
        if (std::ranges::find(boundaries_, boundary) == boundaries_.end()) boundaries_.push_back(std::move(boundary));
    }

    const Function& function_;
    const Program& program_;
    const Vector<Word>& globals_;
    Meter& meter_;
    RuleBook book_; // Its own, so that a proof does not depend on what the program has run.
    Summary summary_;
    Vector<SummaryCase> cases_;
    Vector<Polynomial> boundaries_;
    std::size_t unknown_count_ = 0;
    std::int64_t work_ = 0;
};

} // namespace

std::optional<Summary> prove_summary(const Function& function, const Program& program, const Vector<Word>& globals,
                                     Meter& meter) {
    assert(function.record_slot == no_slot);
    if (function.parameter_count > Summary::most_parameters) return std::nullopt;
    try {
        std::optional<Summary> summary = Prover(function, program, globals, meter).prove();
        if (summary && summary->nodes.back().kind != Summary::Node::Kind::Unknown) return summary;
    } catch (const TooComplex&) {
        return std::nullopt;
    } catch (const Error& error) {
        rethrow_unless_out_of_memory(error, meter);
    }
    return std::nullopt;
}

} // namespace esokit::shtriped
