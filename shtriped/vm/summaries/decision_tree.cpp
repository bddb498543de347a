#include "shtriped/vm/summaries/decision_tree.hpp"

namespace esokit::shtriped {
namespace {

class TreeBuilder {
public:
    TreeBuilder(std::span<const SummaryCase> cases, std::span<const Polynomial> boundaries) : cases_(cases) {
        assert(!cases.empty() && cases.size() <= most_summary_cases);
        add_leaves();
        for (const Polynomial& boundary : boundaries) add_tests(boundary);
    }

    std::optional<Vector<Summary::Node>> build() {
        constexpr std::size_t most_tests_in_a_row = 3;
        if (!add_tree(~CaseSet{0} >> (most_summary_cases - cases_.size()), most_tests_in_a_row)) return std::nullopt;
        return std::move(nodes_);
    }

private:
    using CaseSet = std::uint64_t;
    using Kind = Summary::Node::Kind;

    // A leaf is right for the cases in `yes`. A test holds all over those in `yes`, and nowhere in those in `no`.
    struct Candidate {
        Kind kind;
        Polynomial polynomial;
        CaseSet yes = 0;
        CaseSet no = 0;
    };

    void add_leaves() {
        Vector<Polynomial> results{Polynomial::of(Summary::quotient), Polynomial::of(Summary::remainder)};
        Vector<Polynomial> expected(cases_.size());
        Candidate unknown{Kind::Unknown, {}};
        for (std::size_t index = 0; index < cases_.size(); ++index) {
            const std::optional<Polynomial>& result = cases_[index].result;
            if (!result) {
                unknown.yes |= CaseSet{1} << index;
                continue;
            }
            expected[index] = cases_[index].region.in_coordinates(*result);
            if (std::ranges::find(results, *result) == results.end()) results.push_back(*result);
        }
        // The cheapest to compute come first.
        std::ranges::stable_sort(results, {}, [](const Polynomial& result) { return result.size() + result.degree(); });
        for (const Polynomial& result : results) {
            Candidate leaf{Kind::Result, result};
            for (std::size_t index = 0; index < cases_.size(); ++index) {
                const Region& region = cases_[index].region;
                if (cases_[index].result && region.defines(result) && region.in_coordinates(result) == expected[index])
                    leaf.yes |= CaseSet{1} << index;
            }
            leaves_.push_back(std::move(leaf));
        }
        leaves_.push_back(std::move(unknown));
    }

    void add_tests(const Polynomial& boundary) {
        Candidate sign{Kind::IfNotNegative, boundary}, zero{Kind::IfZero, boundary};
        for (std::size_t index = 0; index < cases_.size(); ++index) {
            if (!cases_[index].region.defines(boundary)) continue;
            const Polynomial value = cases_[index].region.in_coordinates(boundary);
            const CaseSet bit = CaseSet{1} << index;
            const bool is_negative = (-1 - value).has_no_negative_term();
            if (value.has_no_negative_term()) sign.yes |= bit;
            if (is_negative) sign.no |= bit;
            if (value.is_zero()) zero.yes |= bit;
            if (is_negative || (value - 1).has_no_negative_term()) zero.no |= bit;
        }
        tests_.push_back(std::move(sign));
        if (zero.yes != 0) tests_.push_back(std::move(zero));
    }

    // Its root is then the last node.
    bool add_tree(CaseSet cases, std::size_t most_depth) {
        for (std::size_t depth = 0; depth <= most_depth; ++depth)
            if (depth == 0 ? add_leaf(cases) : add_test(cases, depth)) return true;
        return false;
    }

    bool add_leaf(CaseSet cases) {
        const auto leaf =
            std::ranges::find_if(leaves_, [&](const Candidate& each) { return (cases & ~each.yes) == 0; });
        if (leaf != leaves_.end()) nodes_.push_back({leaf->kind, leaf->polynomial});
        return leaf != leaves_.end();
    }

    bool add_test(CaseSet cases, std::size_t depth) {
        const std::size_t first = nodes_.size();
        for (const Candidate& test : tests_) {
            const CaseSet yes = cases & test.yes, no = cases & test.no;
            if (yes == 0 || no == 0 || (yes | no) != cases || !add_tree(yes, depth - 1)) continue;
            const std::size_t yes_root = nodes_.size() - 1;
            if (add_tree(no, depth - 1)) {
                nodes_.push_back({test.kind, test.polynomial, yes_root, nodes_.size() - 1});
                return true;
            }
            nodes_.resize(first, {Kind::Unknown});
        }
        return false;
    }

    std::span<const SummaryCase> cases_;
    Vector<Candidate> leaves_;
    Vector<Candidate> tests_;
    Vector<Summary::Node> nodes_;
};

} // namespace

std::optional<Vector<Summary::Node>> build_decision_tree(std::span<const SummaryCase> cases,
                                                         std::span<const Polynomial> boundaries) {
    return TreeBuilder(cases, boundaries).build();
}

} // namespace esokit::shtriped
