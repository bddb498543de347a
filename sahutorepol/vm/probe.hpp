#pragma once

#include "sahutorepol/vm/evaluator.hpp"

#include <functional>

namespace esokit::sahutorepol {

// Evaluates an expression for a debugger, in a paused program. An expression may call the program's functions, so it
// really runs, on a stack of its own. The probe sees each instruction first: it notes how to undo what that may change,
// refuses streams and new libraries, and keeps to a budget. Nothing is collected meanwhile. Its destructor undoes all.
class Probe {
public:
    Probe(Evaluator& evaluator, std::size_t frame_index);
    ~Probe();
    Probe(const Probe&) = delete;
    Probe& operator=(const Probe&) = delete;

    // The result can be opened for as long as the probe lives.
    Binding evaluate(std::string_view expression);
    void before(const Instruction& instruction, const Word* registers);

private:
    struct Value {
        char type;
        Word word;
    };
    using Variables = std::vector<std::pair<Name, Word>>;

    void find_variables(const Node& node, Variables& variables) const;
    Value run(SyntaxTree tree, const Variables& variables);
    std::optional<std::string> fish(Word function);
    void before_builtin(const Builtin& builtin, Word first);
    template <class T>
    void save(T& place) {
        undo_.emplace_back([&place, old = place] { place = old; });
    }

    Evaluator& evaluator_;
    Evaluator::VisibleCall call_; // Whose variables the expression sees.
    Module& module_;
    CallStack other_stack_; // The program's, once the expression runs.
    bool has_swapped_stacks_ = false;
    std::vector<std::function<void()>> undo_;
    std::size_t instructions_ = 0;
    std::size_t memory_at_start_;
    Word bait_ = 0; // The callback with which a result is fished.
};

} // namespace esokit::sahutorepol
