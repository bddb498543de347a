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
constexpr std::size_t max_held_by_worker = 256; // Each call passes them all.

// A guess at the closures that some code may return: those still in it that take a callback and hold little.
Vector<Function*> likely_shapes(const Draft& draft) {
    Vector<Function*> shapes;
    char value_type = 0;
    for (const Operation& operation : draft.code) {
        const bool loads_closure = operation.op == Op::Load && is_callable(draft.registers[operation.result].type) &&
                                   operation.extra.word != undeclared;
        if (!loads_closure && operation.op != Op::MakeClosure) continue;
        Function* shape = loads_closure ? &as<Closure>(operation.extra.word).function : operation.function;
        const bool takes_callback =
            (shape->is_visible || shape->role == Function::Role::Fisher) && *shape->signature == "f";
        if ((!takes_callback && shape->role != Function::Role::Empty) || shape->held.size() > 1) continue;
        if (shape->held.size() == 1 && value_type == 0) value_type = shape->held.value_type(0);
        if (shape->held.size() == 1 && shape->held.value_type(0) != value_type) continue;
        if (std::ranges::count(shapes, shape) == 0 && shapes.size() < most_alternatives) shapes.push_back(shape);
    }
    return shapes;
}

} // namespace

Function* Optimizer::optimize(Function& plain, std::span<Function* const> given_functions) {
    if (plain.code.size() > longest_optimized) return nullptr;
    return try_optimize(plain, [&] {
        Draft draft = draft_of(plain);
        draft.given_functions.assign(given_functions.begin(), given_functions.end());
        return draft;
    });
}

Function* Optimizer::optimize(LoopSite& loop) {
    if (loop.end - loop.begin > longest_optimized) return nullptr;
    return try_optimize(*loop.top_level, [&] { return draft_of(loop); });
}

// A worker that is given up half way stays plain code, which its callers can run as well.
Function* Optimizer::try_optimize(const Function& plain, const std::function<Draft()>& make_draft) {
    facts_.update();
    open_workers_ = 0;
    try {
        return &lower(improve(make_draft()), plain, runtime_.code, facts_);
    } catch (const TooLarge&) {
        return nullptr;
    }
}

void Optimizer::start_entry() {
    facts_.make_interactive();
    for (Function& function : runtime_.code.functions) {
        function.heat = 0;
        function.best = function.worker = nullptr;
        function.variants.clear();
    }
}

Draft Optimizer::improve(Draft draft, Function* own_worker) {
    Specializer::Context context{runtime_, facts_, [&](Function& callee) {
                                     const bool is_own = own_worker != nullptr && own_worker->works_for == &callee;
                                     return is_own ? own_worker : worker_of(callee);
                                 }};
    for (std::size_t round = 1;; ++round) {
        draft = Specializer(context).run(draft);
        remove_dead_code(draft, facts_);
        if (round == most_rounds || !promote_cells(draft)) return draft;
    }
}

Function* Optimizer::worker_of(Function& plain) {
    if (plain.worker != nullptr) return plain.worker;
    if (plain.role != Function::Role::Written || plain.code.size() > longest_optimized ||
        plain.held.size() > max_held_by_worker || open_workers_ == most_open_workers)
        return nullptr;

    ++open_workers_;
    Function* worker = plain.worker = &build_worker(runtime_, plain);
    Draft draft = improve(draft_of(*worker));
    if (Vector<Function*> shapes = plain.name.type() == 'f' ? likely_shapes(draft) : Vector<Function*>();
        !shapes.empty()) {
        // Its own calls assume that the guess is right. It is, if every result could be opened and has the only
        // reference to its cell.
        Function& opening = build_worker(runtime_, plain, std::move(shapes));
        Draft opened = improve(draft_of(opening), &opening);
        const auto is_unproved = [](const Operation& operation) {
            return operation.op == Op::OpenClosure || operation.op == Op::OpenCell;
        };
        if (std::ranges::none_of(opened.code, is_unproved)) {
            worker = plain.worker = &opening;
            draft = std::move(opened);
        }
    }
    if (!worker->has_variants()) worker->best = &lower(std::move(draft), *worker, runtime_.code, facts_);
    --open_workers_;
    return plain.worker;
}

} // namespace esokit::sahutorepol
