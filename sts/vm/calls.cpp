#include "common/error.hpp"
#include "common/text.hpp"
#include "sts/runtime/text_form.hpp"
#include "sts/vm/evaluator.hpp"

namespace esokit::sts {

namespace {

void check_count(const Function& function, std::size_t count) {
    const std::size_t wanted = parameter_count(function);
    if (count < wanted) [[unlikely]]
        throw runtime_error(count_mismatch(function.name, wanted, wanted, count));
}

void check_callable(const Value& value) {
    if (!value.is_function())
        throw runtime_error(formatted("`call` needs a function as argument 1, but got {}", describe(value.type())));
}

} // namespace

Cell*& Evaluator::global_cell(Symbol& symbol) const {
    if (symbol.scope == 0) return symbol.cell;
    const auto is_at = [&](std::size_t index) {
        return shadows_[index].symbol == &symbol && shadows_[index].scope == 0;
    };
    std::size_t& hint = symbol.hidden_global_hint;
    if (hint >= shadows_.size() || !is_at(hint))
        for (hint = shadows_.size() - 1; !is_at(hint);) --hint;
    return shadows_[hint].cell;
}

// Both bind the name to the slot's cell, and give it.
Value Evaluator::bind_local(Symbol& symbol, Value slot) {
    Cell* cell = &store().share(slot).cell();
    shadows_.make_room(1);
    ++cell->references;
    Cell* old = std::exchange(symbol.cell, cell);
    assert(symbol.scope <= scope_);
    if (symbol.scope == scope_)
        symbols_.release(old);
    else
        shadows_.push({&symbol, old, std::exchange(symbol.scope, scope_)});
    return slot;
}

Value Evaluator::bind_global(Symbol& symbol, Value slot) {
    Cell* cell = &store().share(slot).cell();
    ++cell->references;
    symbols_.release(std::exchange(global_cell(symbol), cell));
    return slot;
}

// A call without extra arguments gets its empty `$...` only if it asks.
void Evaluator::bind_rest() {
    if (rest_->scope != scope_) bind_local(*rest_, store().array());
}

void Evaluator::reserve_frame(const Function& function) {
    Meter& meter = host().meter();
    meter.poll();
    meter.check_depth(frames_.size()); // The top level is no call.
    frames_.make_room(1,
                      static_cast<std::size_t>(std::min<std::uint64_t>(meter.limits().max_depth, any_number - 1)) + 1);
    stack_.make_room(function.stack_need);
}

void Evaluator::push_frame(Function& function, std::size_t shadows, std::size_t outer_scope) {
    ++function.references;
    frames_.push({&function, ip_, shadows, outer_scope});
    ip_ = function.entry;
}

// Each call of a routine may stand for several inlined ones. The fallback finds out where the depth limit truly is.
void Evaluator::prepare_routine() {
    assert(routine_stack_.empty());
    const std::uint64_t max_depth = host().meter().limits().max_depth;
    const std::uint64_t depth_left = max_depth - std::min<std::uint64_t>(max_depth, frames_.size() + deepest_inlining);
    routine_calls_left_ = depth_left / deepest_inlining;
    routine_stack_.make_room(routine_stack_need);
    routine_guard_ = ip_;
    ++statistics_.routine_runs;
}

// The fallback makes the real call. If that tried the routine again, each level would redo all the work below it.
void Evaluator::give_up_routine() {
    routine_stack_.truncate(0);
    const_cast<Instruction*>(routine_guard_)->flag = true; // The unit owns it, and no unit is const.
}

Evaluator::Next Evaluator::start_code(const Value& code) {
    reserve_frame(code.function());
    push_frame(code.function(), shadows_.mark(), scope_);
    return ip_;
}

Evaluator::Next Evaluator::leave_code() {
    host().meter().poll();
    const Frame left = frames_.pop();
    if (!import_frames_.empty() && import_frames_.back() == frames_.size()) import_frames_.pop_back();
    ip_ = left.caller;
    Value::adopt(left.function);
    return ip_ + 1;
}

Evaluator::Next Evaluator::run_action(const Action& action, std::size_t count) {
    host().meter().poll();
    Call call(*this, action.name, stack_.last(count));
    return finish_action(count, action.run(call));
}

Evaluator::Next Evaluator::finish_action(std::size_t count, Value result) {
    stack_.drop(count);
    stack_.push(std::move(result));
    return pending_import_ ? import_pending() : ip_ + 1;
}

// The file's result takes the place of the action's.
Evaluator::Next Evaluator::import_pending() {
    stack_.drop(1);
    previous_ = Value(0.0);
    return import_file(*std::exchange(pending_import_, std::nullopt));
}

Evaluator::Next Evaluator::call_named(const Symbol& symbol, std::size_t count) {
    if (symbol.embedder_action) [[unlikely]] {
        const std::shared_ptr<const EmbedderAction> action = symbol.embedder_action; // It may replace itself.
        Call call(*this, symbol.name, stack_.last(count));
        return finish_action(count, (*action)(call));
    }
    const Value& callee = symbol.cell->value;
    return callee.is_function() ? call_function(callee, count) : call_command(symbol, count);
}

// Removes the slot below the top `count`.
Value Evaluator::take_from_below(std::size_t count) {
    const std::span<Value> slots = stack_.last(count + 1);
    std::rotate(slots.begin(), slots.begin() + 1, slots.end());
    return pop_contents();
}

Evaluator::Next Evaluator::call_value(std::size_t count) {
    const Value callee = take_from_below(count);
    check_callable(callee);
    return call_function(callee, count);
}

Evaluator::Next Evaluator::call_function(const Value& callee, std::size_t count) {
    Function& function = callee.function();
    check_count(function, count);
    if (function.native != nullptr) return run_action(*function.native, count);

    // All that can fail comes before the frame, so a failure is reported at the call.
    reserve_frame(function);
    const std::size_t named = function.parameters.size();
    const std::span<Value> slots = stack_.last(count);
    shadows_.make_room(named + 1);
    for (Value& slot : slots.first(named)) store().share(slot);
    Value rest = count > named ? store().array_of(slots.subspan(named)) : Value();
    if (count > named) store().share(rest);

    push_frame(function, shadows_.mark(), scope_++);
    if (count > named) bind_local(*rest_, std::move(rest));
    for (std::size_t index = 0; index < named; ++index) bind_local(*function.parameters[index], slots[index]);
    stack_.drop(count);
    return ip_;
}

Evaluator::Next Evaluator::call_command(const Symbol& symbol, std::size_t count) {
    refuse_bracketed_parameters(ip_->node);
    require_shell(symbol);
    Call call(*this, symbol.name, stack_.last(count));
    std::optional<Value> result = run_command(call);
    if (!result) throw Error(ErrorKind::Runtime, unknown_name(symbol, true));
    return finish_action(count, std::move(*result));
}

// Under `arguments-see-callee`, two slots lie below the arguments: the callee, and the mark of the shadows before its
// scope opened. That is nil when no scope opened, because the callee is not one of the program's functions.
void Evaluator::open_call(const Symbol* symbol) {
    if (symbol == nullptr)
        check_callable(stack_.back());
    else
        stack_.push(symbol->embedder_action ? Value() : symbol->cell->value);

    const bool opens = stack_.back().is_function() && !stack_.back().function().is_library();
    stack_.push(opens ? Value(static_cast<double>(shadows_.mark())) : Value());
    if (opens) ++scope_;
}

void Evaluator::bind_argument(std::size_t index) {
    const std::span<Value> slots = stack_.last(index + 3);
    if (slots[1].is_nil()) return;
    const Vector<Symbol*>& parameters = slots[0].function().parameters;
    if (index < parameters.size()) {
        bind_local(*parameters[index], std::move(stack_.back()));
        return;
    }
    bind_rest();
    if (rest_->cell->value.is_array()) store().append(store().writable(*rest_->cell), std::move(stack_.back()));
}

Evaluator::Next Evaluator::finish_call(const Symbol* symbol, std::size_t count) {
    const std::span<Value> slots = stack_.last(count + 2);
    if (slots[1].is_nil()) {
        take_from_below(count);
        const Value callee = take_from_below(count);
        return callee.is_function() ? call_function(callee, count) : call_named(*symbol, count);
    }
    Function& function = slots[0].function();
    const auto shadows = static_cast<std::size_t>(slots[1].number());
    check_count(function, count);
    reserve_frame(function);
    push_frame(function, shadows, scope_ - 1);
    stack_.drop(count + 2);
    return ip_;
}

} // namespace esokit::sts
