#pragma once

#include "shtriped/vm/skipping/shadow.hpp"

namespace esokit::shtriped {

// The ways to explore, in the order in which they are tried.
enum class Manner {
    // An inner loop's number of rounds is an expression, so that the rule covers every count.
    General,
    // It is a constant if it is small. The rule is narrower, but a long or tangled round stays simple.
    Pinned,
    // Also, the loop's own short rules are not used: one may be a coincidence that steps over the end of a long period.
    Stepwise,
};

// What an exploration shares with those that it starts.
struct Expedition {
    const Program& program;
    RuleBook& book;
    Meter& meter;
    Manner manner;
    Budget budget;
    std::size_t nesting = 0;
    // Whether a later manner would have gone differently.
    bool met_small_count = false;
    bool used_own_short_rule = false;
    HashMap<const Function*, std::size_t> failures = {}; // To find a rule for an inner loop.
};

struct Discovery {
    std::optional<Rule> rule;
    Integer gain; // About how many instructions the rule saves at once.
    bool is_endless = false;
    bool was_cut_short = false; // By the budget or by complexity, so another way of trying may find more.
    bool seems_vast = false;
};

// Runs ahead from a head, on a shadow of the state in which each integer is a polynomial in those of the head.
// The real values choose the way. Inner loops are skipped by their rules, which further explorers find if need be.
// Each time it is back at a head of the same function and frame, it tries to make a rule of all that it did so far.
class Explorer final : private World {
public:
    static Discovery explore(Expedition& expedition, World& world, const Function& function);

private:
    enum class Status {
        Running,
        Proved,
        LoopEnded,
        Stuck, // On input, output, an error or an endless inner loop.
    };
    struct Frame {
        const Instruction* next;
        const Function* function;
        std::size_t base;
        ScopeId scope;
        std::size_t heads = 0;
    };

    Explorer(Expedition& expedition, World& world, const Function& function);
    Discovery run();

    // The instructions, in explorer.cpp. Each mirrors the machine's.
    void run(const Instruction& instruction);
    void open_scope();
    void declare(const Operand& operand, const Shade& shade);
    void run_builtin(Builtin builtin, const Operand& operand);
    void call(const Instruction& instruction);
    void enter(const Function& function, ScopeId scope, std::size_t base, std::size_t heads = 0);
    void leave();
    Shade& cell_at(Address address, bool to_overwrite = false);
    Shade* find(const Operand& operand, bool to_overwrite = false);

    // What happens at a head, in heads.cpp.
    ShadowHead current_head();
    Sighting look(Spot::Kind kind, Handle scope, std::uint32_t slot, bool to_overwrite) override;
    void arrive_at_head();
    void try_to_close();
    void learn_inner_loop();
    bool accept_in_own_frame(const Rule& rule, const Reach& reach);
    bool skip_by_known_rule();
    void skip(const Rule& rule, Assignment& assignment, const Vector<Integer>& values, const Reach& reach);
    Polynomial express_count(const Bound& bound, const Integer& value);
    void store(const Effect& effect, const Assignment& assignment, const Polynomial& number);

    Expedition& expedition_;
    const Program& program_;
    const Function& function_;
    Budget& budget_;
    Path path_;
    Shadow shadow_;
    Vector<Frame> frames_;
    Vector<Shade> stack_;
    Shade value_; // Of the latest line.
    Status status_ = Status::Running;

    // Of the way so far, as a Rule has them.
    std::uint64_t depth_ = 0;
    std::int64_t cost_ = 0;
    std::size_t level_ = 0;

    std::size_t returns_ = 0; // To a head of the first one's shape.
    Discovery best_;
};

} // namespace esokit::shtriped
