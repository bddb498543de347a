#include "shtriped/vm/evaluator.hpp"

#include "common/error.hpp"
#include "common/standard_library.hpp"
#include "shtriped/analysis/analyser.hpp"
#include "shtriped/analysis/messages.hpp"

namespace esokit::shtriped {
namespace {

constexpr Instruction stop_instruction{Opcode::Stop};
// From `dispatch`. V8 optimises a hot function only for its next call, so in WebAssembly the loop pauses often.
constexpr Word dispatch_paused = undeclared;

inline bool try_increment(Word& cell, Word& value) {
    Word sum = 0;
    if (!Integer::is_small(cell) || __builtin_add_overflow(cell, small_one, &sum)) [[unlikely]]
        return false;
    cell = value = sum;
    return true;
}

inline bool try_decrement(Word& cell, Word& value) {
    if (cell == 0 || !Integer::is_small(cell)) return false;
    value = cell -= small_one;
    return true;
}

inline void release_slots(Word* slots, const Function& function) {
    for (std::uint32_t slot = 0; slot < function.slot_count; ++slot) Integer::release(slots[slot]);
}

inline void clear_variables(Word* slots, const Function& function) {
    for (std::uint32_t slot = function.parameter_count; slot < function.slot_count; ++slot) slots[slot] = undeclared;
}

} // namespace

Evaluator::Evaluator(Host& host, const Options& options, const Tuning& tuning)
    : Machine(host, options), compiler_(program_, {is_stepping(), options.observer != nullptr, is_optimizing()}),
      heap_(host.meter()), tuning_(tuning), skipper_(program_, heap_, host.meter()),
      summaries_(program_, globals_, host.meter(), tuning.calls_before_summary),
      specializer_(program_, globals_, summaries_, host.meter()), runner_(specializer_, heap_, host),
      turns_(tuning, is_optimizing()) {
    stack_.make_room(1);
    frames_.make_room(1);
    frames_.push({});
    top_ = &frames_.back();
}

Evaluator::~Evaluator() {
    unwind();
    for (const Word word : globals_) Integer::release(word);
    Integer::release(kept_);
}

int Evaluator::run(std::span<const SourcePtr> files) {
    // A syntax error in any file comes before all output.
    std::vector<const Function*> top_levels;
    if (options().load_stdlib) top_levels.push_back(&compiler_.add_file(standard_library_file(library_name)));
    for (const SourcePtr& file : files) top_levels.push_back(&compiler_.add_file(file));
    for (const Function* top_level : top_levels)
        if (!run_top_level(*top_level)) break;
    return 0;
}

EntryResult Evaluator::enter(const SourcePtr& entry) {
    unwind();
    if (top_level_ == nullptr && options().load_stdlib)
        run_top_level(compiler_.add_file(standard_library_file(library_name)));

    // Calling an integer could only be an error, so its name alone asks for its value.
    const std::string_view text = entry->text();
    if (const Word word = visible_word(text.substr(0, text.find_last_not_of('\n') + 1), 0); is_integer(word))
        return {describe(word, true), {}};

    const Function& function = compiler_.add_entry(entry);
    const std::optional<Word> value = run_top_level(function);
    if (!value) return {"(stopped: `d` of zero)", {}};
    if (function.tree->lines.empty()) return {};
    return {describe(*value, true), {}};
}

std::optional<Word> Evaluator::run_top_level(const Function& function) {
    specializer_.discard(); // Its code points into the globals.
    globals_.resize(program_.global_count, undeclared);
    top_level_ = &function;
    is_loading_library_ = function.tree->source->is_standard_library();
    make_room(function.stack_need);
    top_->next = &stop_instruction;
    *++top_ = {function.entry, &function, stack_.at_mark(0)};
    std::optional<Word> value = dispatch_paused;
    while (value == dispatch_paused) value = dispatch();
    unwind();
    if (is_loading_library_) library_globals_ = globals_;
    return value;
}

void Evaluator::unwind() {
    for (; frame_count() > 0; --top_) release_slots(top_->slots, *top_->function);
}

// For one more frame, and for a stack of this many words. Both may move.
void Evaluator::make_room(std::size_t words) {
    frames_.set_top(top_ + 1);
    frames_.make_room(1);
    top_ = &frames_.back();
    last_frame_ = &frames_[1 + static_cast<std::size_t>(
                                   std::min<std::uint64_t>(frames_.capacity() - 2, host().meter().limits().max_depth))];
    if (words <= stack_.capacity()) return;

    stack_.set_top(stack_.at_mark(0) + stack_.capacity());
    stack_.make_room(words - stack_.size());
    Word* slots = stack_.at_mark(0);
    for (Frame& frame : running_frames()) frame.slots = std::exchange(slots, slots + frame.function->slot_count);
}

void Evaluator::visit_skipper() {
    top_->next = top_->function->entry + 1;
    if (heap_.is_due()) collect_garbage();
    const LoopHeader header{top_->function, top_->slots, &top_->scope, globals_.data(), depth_room()};
    calls_ = skipper_.visit(header, top_->profile, calls_);
}

// The result, or `undeclared` if the call must be run.
Word Evaluator::call_by_summary(const Function& function, std::span<const Word> arguments) {
    constexpr std::int64_t calls_as_slow = 4;
    const Word result = summaries_.apply(function, arguments, depth_room());
    if (result == undeclared) return undeclared;
    ++summarised_calls_;
    ++calls_;
    skipper_.add_time(calls_as_slow);
    move_into(kept_, result);
    return result;
}

#pragma GCC diagnostic push
#pragma GCC diagnostic ignored "-Wpedantic"

std::optional<Word> Evaluator::dispatch() {
#define ESOKIT_SHTRIPED_LABEL(name) &&name, // NOLINT(bugprone-macro-parentheses): a label takes none.
    static const void* const labels[] = {ESOKIT_SHTRIPED_OPCODES(ESOKIT_SHTRIPED_LABEL)};
#undef ESOKIT_SHTRIPED_LABEL
#define GO_TO(target)                                                                                                  \
    do {                                                                                                               \
        at = (target);                                                                                                 \
        goto* labels[static_cast<std::size_t>(at->opcode)];                                                            \
    } while (false)

    Meter& meter = host().meter();
    Word* const globals = globals_.data();
    Frame* frame = top_;
    Word* slots = frame->slots;
    const Instruction* at = nullptr;
    // Of the latest line. It owns no reference: a variable or `kept_` does, for as long as it can be returned.
    Word value = 0;
    const auto cell = [&](const Operand& operand) -> Word& {
        return cell_at(operand.address, slots, globals, frame->scope);
    };
    const auto save_place = [&] { frame->next = at + 1; };
    GO_TO(frame->next);

Step:
    save_place();
    if (!is_loading_library_) step(frame->function->span_of(*at));
    GO_TO(at + 1);

OpenScope:
    save_place();
    open_scope();
    GO_TO(at + 1);

Define:
    save_place();
    value = define(*at);
    GO_TO(at + 1);

Declare:
    if (at->subject.presence == Presence::Absent) [[likely]] {
        cell(at->subject) = value = 0;
    } else {
        save_place();
        value = run_builtin(Builtin::Declare, at->subject);
    }
    GO_TO(at + 1);

Trash:
    if (at->subject.presence == Presence::Present && !Integer::is_big(cell(at->subject))) [[likely]] {
        value = std::exchange(cell(at->subject), undeclared);
    } else {
        save_place();
        value = run_builtin(Builtin::Trash, at->subject);
    }
    GO_TO(at + 1);

Increment:
    if (try_increment(cell(at->subject), value)) GO_TO(at + 1);
    save_place();
    value = run_builtin(Builtin::Increment, at->subject);
    GO_TO(at + 1);

Decrement:
    if (try_decrement(cell(at->subject), value)) GO_TO(at + 1);
    if (cell(at->subject) != 0) [[unlikely]] {
        save_place();
        if (const Word result = run_builtin(Builtin::Decrement, at->subject); result != undeclared) {
            value = result;
            GO_TO(at + 1);
        }
    }
    goto Return;

Transfer:
    save_place();
    value = run_builtin(static_cast<Builtin>(at->count), at->subject);
    GO_TO(at + 1);

TailCall:
Call : {
    Word word = cell(at->subject);
    if (!is_closure(word)) [[unlikely]] {
        save_place();
        word = find_callee(*at);
        if (word == undeclared) {
            const Word result = run_builtin(static_cast<Builtin>(at->subject.name), at->arguments()[0]);
            if (result == undeclared) goto Return;
            value = result;
            GO_TO(at->past_store());
        }
    }
    const Closure callee = as_closure(word);
    const Function& function = *callee.function;
    const std::uint32_t count = function.parameter_count;
    const bool has_result = at->count != count;
    const bool replaces = at->opcode == Opcode::TailCall && !has_result;
    frame->next = has_result ? at + 1 : at->past_store();
    if (has_result && at->count != count + 1) [[unlikely]]
        throw runtime_error(wrong_count(program_.names, at->subject.name, count, at->count));
    if (meter.wants_attention()) [[unlikely]] {
        meter.attend();
        if constexpr (platform::is_webassembly) {
            frame->next = at; // The call has changed nothing yet.
            return dispatch_paused;
        }
    }

    Word* gathered = slots + frame->function->slot_count;
    if (frame == last_frame_ || !stack_.has_room_above(gathered, function.stack_need)) [[unlikely]] {
        if (!replaces) meter.check_depth(frame_count());
        make_room(static_cast<std::size_t>(gathered - stack_.at_mark(0)) + function.stack_need);
        frame = top_;
        slots = frame->slots;
        gathered = slots + frame->function->slot_count;
    }
    Word tags = 0;
    for (std::uint32_t index = 0; index < count; ++index) tags |= gathered[index] = cell(at->first_argument[index]);
    if (function.may_have_summary && &function != frame->function) {
        if (const Word result = call_by_summary(function, {gathered, count}); result != undeclared) {
            value = result;
            GO_TO(frame->next);
        }
    }
    if (!Integer::is_small(tags)) settle_arguments(*at, {gathered, count});

    if (replaces) {
        release_slots(slots, *frame->function);
        for (std::uint32_t index = 0; index < count; ++index) slots[index] = gathered[index];
    } else {
        top_ = ++frame;
        frame->slots = slots = gathered;
        frame->profile = {calls_};
    }
    frame->function = &function;
    frame->scope = callee.scope;
    clear_variables(slots, function);
    if (++calls_ - frame->profile.since >= function.threshold && replaces) [[unlikely]]
        visit_skipper();
    if (turns_.is_due(calls_)) [[unlikely]] {
        value = run_specialized();
        frame = top_;
        slots = frame->slots;
        GO_TO(frame->next);
    }
    value = 0;
    GO_TO(function.entry);
}

Store:
    if (Word& target = cell(at->subject); target != undeclared) [[likely]] {
        copy_into(target, value);
    } else {
        save_place();
        copy_into(look_up(at->subject), value);
    }
    GO_TO(at + 1);

Return:
    // Coming back from a deep recursion runs the rest of every frame, and makes no call.
    if (meter.wants_attention()) [[unlikely]] {
        save_place();
        meter.attend();
    }
    if (Integer::is_big(value)) [[unlikely]]
        copy_into(kept_, value);
    release_slots(slots, *frame->function);
    top_ = --frame;
    slots = frame->slots;
    GO_TO(frame->next);

Finish:
    return value;

Stop:
    return std::nullopt;
#undef GO_TO
}

#pragma GCC diagnostic pop

} // namespace esokit::shtriped
