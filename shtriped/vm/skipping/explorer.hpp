#pragma once

#include "common/error.hpp"
#include "shtriped/vm/skipping/symbolic_memory.hpp"

namespace esokit::shtriped {

// The ways to explore, in the order in which they are tried.
enum class Strategy {
    // An inner loop's number of iterations is an expression, so that the rule covers every count.
    General,
    // It is a constant if it is small. The rule is narrower, but a long iteration stays simple.
    ConcreteCounts,
    // Also, the loop's own short rules are not used: one may be a coincidence that steps over the end of a long period.
    Stepwise,
};

// What an exploration shares with those that it starts.
struct SearchContext {
    const Program& program;
    RuleBook& book;
    Meter& meter;
    Strategy strategy;
    WorkLimit work;
    std::size_t nesting = 0;
    // Whether a later strategy would have gone differently.
    bool met_small_count = false;
    bool used_own_short_rule = false;
    HashMap<const Function*, std::size_t> failures = {}; // To find a rule for an inner loop.
};

struct SearchResult {
    std::optional<Rule> rule;
    Integer gain; // About how many instructions the rule saves at once.
    bool is_endless = false;
    bool was_cut_short = false;   // By the work limit or by complexity, so another strategy may find more.
    Vector<Integer> first_values; // Of the first few expressions on its path, which hold the loop's counters.
};

// One path through a whole call that changes nothing outside itself and gives an integer. Every call whose state has
// the shape, and whose integers meet the requirements, gives the result.
struct CallPath {
    Vector<Precondition> shape;
    Vector<Integer> values; // By symbol: those that chose the path.
    Vector<InnerCount> counts;
    Vector<Polynomial> zeros;
    Vector<Polynomial> non_negatives;
    Polynomial result;
    std::uint64_t depth = 0; // Of the calls that it makes.
    bool has_loop = false;
};

// An optimisation that does not fit in memory is no reason to stop a program that does.
void rethrow_unless_out_of_memory(const Error& error, const Meter& meter);

// A concolic executor. It runs ahead without changing the machine, holding each integer as a polynomial in those that
// it started with, and lets their concrete values choose the branches. Inner loops are skipped by their rules, which
// nested explorers find if need be.
class Explorer final : private StateReader {
public:
    // Starts at a header. Each time it is back at one of the same function and frame, it tries to make a rule of all
    // that it did so far.
    static SearchResult explore_loop(SearchContext& context, StateReader& reader, const Function& function);
    // Starts at a function's entry, and goes on until that returns. May throw TooComplex.
    static std::optional<CallPath> explore_call(SearchContext& context, StateReader& reader, const Function& function);

private:
    enum class Status {
        Running,
        Proved,
        Returned,
        Stuck, // On input, output, an error or an endless inner loop.
    };
    struct Frame {
        const Instruction* next;
        const Function* function;
        std::size_t base;
        ScopeId scope;
        std::size_t headers = 0;
    };

    Explorer(SearchContext& context, StateReader& reader, const Function& function);
    void run();
    SearchResult take_result();
    bool is_in_own_loop() const { return !is_whole_call_ && frames_.size() == 1; }

    // The instructions, in explorer.cpp. Each mirrors the machine's.
    void run(const Instruction& instruction);
    void open_scope();
    void declare(const Operand& operand, const SymbolicValue& symbolic);
    void run_builtin(Builtin builtin, const Operand& operand);
    void call(const Instruction& instruction);
    void enter(const Function& function, ScopeId scope, std::size_t base, std::size_t headers = 0);
    void leave();
    SymbolicValue& cell_at(Address address, bool to_overwrite = false);
    SymbolicValue* find(const Operand& operand, bool to_overwrite = false);

    // What happens at a header, in loop_headers.cpp.
    SymbolicHeader current_header();
    ConcreteValue read(MemoryLocation::Kind kind, Handle scope, std::uint32_t slot, bool to_overwrite) override;
    void arrive_at_header();
    void try_to_close();
    void learn_inner_loop();
    bool accept_in_own_frame(const Rule& rule, const TripCount& trips);
    bool skip_by_known_rule();
    void skip(const Rule& rule, Substitution& substitution, const Vector<Integer>& values, const TripCount& trips);
    Polynomial express_count(const Bound& bound, const Integer& value);
    void store(const Effect& effect, const Substitution& substitution, const Polynomial& number);

    SearchContext& context_;
    const Program& program_;
    const Function& function_;
    WorkLimit& work_;
    Path path_;
    SymbolicMemory memory_;
    Vector<Frame> frames_;
    Vector<SymbolicValue> stack_;
    SymbolicValue value_; // Of the latest line.
    Status status_ = Status::Running;

    bool is_whole_call_ = false;
    bool has_skipped_ = false;

    // Of the path so far, as a Rule has them.
    std::uint64_t depth_ = 0;
    std::int64_t cost_ = 0;
    std::size_t level_ = 0;

    SearchResult best_;
};

} // namespace esokit::shtriped
