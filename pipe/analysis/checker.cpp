#include "pipe/analysis/checker.hpp"

#include "common/error.hpp"

namespace esokit::pipe {
namespace {

// What the pipe can hold when a command runs. With neither bit set, the command never runs.
using Possible = std::uint8_t;
constexpr Possible may_be_zero = 1;
constexpr Possible may_be_positive = 2;

class Checker {
public:
    Checker(const SyntaxTree& tree, Meter& meter, Analysis& analysis)
        : tree_(tree), nodes_(tree.nodes), meter_(meter), analysis_(analysis), possible_(nodes_.size() + 1) {}

    void check() {
        reach(0, may_be_zero);
        // What a bad bracket was meant to do is not known, so anything may arrive there.
        for (std::size_t index = 0; index < nodes_.size(); ++index)
            if (nodes_[index].command == Command::Invalid) reach(index, may_be_zero | may_be_positive);
        while (!pending_.empty()) {
            meter_.poll();
            const std::size_t index = pending_.back();
            pending_.pop_back();
            follow(index);
        }
        for (std::size_t index = 0; index < nodes_.size(); ++index) {
            meter_.poll();
            // A skipped closing bracket is how a loop ends or a stack is cached.
            if (possible_[index] == 0 && !is_closing(nodes_[index].command))
                index = warn_unreachable(index);
            else if (nodes_[index].command == Command::Parent)
                check_parent(index);
        }
    }

private:
    void reach(std::size_t index, Possible pipe) {
        if ((possible_[index] | pipe) == possible_[index]) return;
        possible_[index] |= pipe;
        if (index < nodes_.size()) pending_.push_back(index);
    }

    void follow(std::size_t index) {
        const Possible pipe = possible_[index];
        switch (nodes_[index].command) {
        case Command::Halt: break;
        case Command::Reset: reach(index + 1, may_be_zero); break;
        case Command::Increment: reach(index + 1, may_be_positive); break;
        case Command::Pop:
        case Command::Length:
        case Command::Compare:
        case Command::Read: reach(index + 1, may_be_zero | may_be_positive); break;
        case Command::CloseLoop: reach(tree_.partners[index] + 1, pipe); break;
        case Command::Skip: reach(tree_.after_skip(index), pipe); break;
        case Command::SkipIfZero:
            reach(tree_.after_skip(index), pipe & may_be_zero);
            reach(index + 1, pipe & may_be_positive);
            break;
        default: reach(index + 1, pipe); break;
        }
    }

    // Gives the last node of the stretch.
    std::size_t warn_unreachable(std::size_t first) {
        std::size_t last = first;
        while (last + 1 < nodes_.size() && possible_[last + 1] == 0) ++last;
        const bool is_single = first == last && nodes_[first].count == 1;
        Analysis::Finding& finding = analysis_.add_warning(is_single ? "unreachable command: it can never run"
                                                                     : "unreachable commands: they can never run",
                                                           tree_.span(first, last));
        finding.diagnostic.notes.push_back({reason_after(first - 1), locate(tree_.span(first - 1, first - 1))});
        return last;
    }

    std::string reason_after(std::size_t index) const {
        switch (nodes_[index].command) {
        case Command::Halt: return "the program ends here";
        case Command::Skip: return "`!` always skips what follows";
        case Command::SkipIfZero: return "the pipe is always 0 here, so `?` always skips what follows";
        case Command::CloseLoop: return "this loop is never left: nothing skips its `]`";
        default: return "nothing gets past this point";
        }
    }

    void check_parent(std::size_t index) {
        if (nodes_[index].reaches_next) {
            const Command next = nodes_[index + 1].command;
            if (next == Command::Parent || uses_stack(next)) return;
        }
        const Span span = tree_.span(index, index);
        analysis_.add_warning("`~` does nothing here: it applies only to a `#`, `^`, `:` or `=` right after it", span);
    }

    const SyntaxTree& tree_;
    const Vector<Node>& nodes_;
    Meter& meter_;
    Analysis& analysis_;
    Vector<Possible> possible_;
    Vector<std::size_t> pending_;
};

} // namespace

void check_tree(const SyntaxTree& tree, Meter& meter, Analysis& analysis) {
    Checker(tree, meter, analysis).check();
}

} // namespace esokit::pipe
