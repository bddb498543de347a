#include "sahutorepol/compiler/optimizer/optimizer.hpp"

#include "sahutorepol/compiler/optimizer/lowering.hpp"
#include "sahutorepol/compiler/optimizer/simplify.hpp"
#include "sahutorepol/compiler/optimizer/specializer.hpp"
#include "sahutorepol/compiler/stubs.hpp"

#include <algorithm>

namespace esokit::sahutorepol {
namespace {

// Some steps take time and memory by the square of the length.
constexpr std::size_t longest_optimized = 5000;
constexpr std::size_t most_rounds = 5;
constexpr std::size_t most_open_workers = 8;

} // namespace

Function* Optimizer::optimize(Function& plain) {
    if (plain.code.size() > longest_optimized) return nullptr;
    facts_.update();
    open_workers_ = 0;
    return &lower(improve(draft_of(plain)), plain, runtime_.code, facts_);
}

Function* Optimizer::optimize(LoopSite& loop) {
    if (loop.end - loop.begin > longest_optimized) return nullptr;
    facts_.update();
    open_workers_ = 0;
    return &lower(improve(draft_of(loop)), *loop.top_level, runtime_.code, facts_);
}

void Optimizer::start_entry() {
    facts_.make_interactive();
    for (Function& function : runtime_.code.functions) {
        function.heat = 0;
        function.best = function.worker = nullptr;
    }
}

Draft Optimizer::improve(Draft draft, Function* own_worker) {
    Specializer::Context context{runtime_, facts_, [&](Function& callee) {
                                     const bool is_own = own_worker != nullptr && own_worker->works_for == &callee;
                                     return is_own ? own_worker : worker_of(callee);
                                 }};
    for (std::size_t round = 1;; ++round) {
        runtime_.host.meter().poll();
        draft = Specializer(context).run(draft);
        remove_dead_code(draft, facts_);
        if (round == most_rounds || !promote_cells(draft)) return draft;
    }
}

Function* Optimizer::worker_of(Function& plain) {
    if (plain.worker != nullptr) return plain.worker;
    if (plain.role != Function::Role::Written || plain.code.size() > longest_optimized ||
        open_workers_ == most_open_workers)
        return nullptr;

    ++open_workers_;
    Function& whole = *(plain.worker = &build_worker(runtime_, plain, nullptr));
    const Draft draft = improve(draft_of(whole));
    whole.best = &lower(draft, whole, runtime_.code, facts_);

    Function* returned = draft.returned_closure;
    if (returned != nullptr && returned->held.size() == 1 &&
        (returned->is_visible || returned->role == Function::Role::Fisher)) {
        // Its own calls assume that it works, which holds if no other closure can have the cell.
        Function& opening = build_worker(runtime_, plain, returned);
        const Draft opened = improve(draft_of(opening), &opening);
        if (std::ranges::count(opened.code, Op::OpenCell, &Operation::op) == 0) {
            opening.best = &lower(opened, opening, runtime_.code, facts_);
            plain.worker = &opening;
        }
    }
    --open_workers_;
    return plain.worker;
}

} // namespace esokit::sahutorepol
