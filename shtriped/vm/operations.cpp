// What the machine's instructions do in full. The dispatch loop comes here when its quick paths do not apply.

#include "common/error.hpp"
#include "shtriped/analysis/messages.hpp"
#include "shtriped/library/transfer.hpp"
#include "shtriped/vm/evaluator.hpp"

namespace esokit::shtriped {
namespace {

// In place, so that counting with a big integer copies nothing.
void add_to(Word& cell, std::int64_t amount) {
    struct Lent {
        Word& cell;
        Integer number = Integer::adopt(cell);
        ~Lent() { cell = number.take_word(); }
    };
    Lent{cell}.number += amount;
}

} // namespace

Word* Evaluator::find(const Operand& operand) {
    for (VariableId id = operand.variable; id != no_variable; id = program_.variables[id].outer)
        if (Word& cell = cell_at(program_.address_of(id, *top_->function)); cell != undeclared) return &cell;
    return nullptr;
}

Word& Evaluator::look_up(const Operand& operand) {
    host().meter().poll(); // Many slow lines may come between one call and the next.
    if (Word* cell = find(operand)) return *cell;
    const auto candidates = compiler_.resolver().names_around(top_->function->number);
    throw runtime_error(
        not_declared(program_.names, operand.name, suggestion_for(program_.names, operand.name, candidates)));
}

Word& Evaluator::look_up_integer(const Operand& operand, Builtin builtin) {
    Word& cell = look_up(operand);
    if (!is_integer(cell)) throw runtime_error(not_an_integer(program_.names, operand.name, builtin));
    return cell;
}

// Gives a closure, or `undeclared` for a built-in with its one argument.
Word Evaluator::find_callee(const Instruction& call) {
    if (builtin_named(call.subject.name) && find(call.subject) == nullptr) {
        if (call.count != 1) throw runtime_error(wrong_builtin_count(program_.names, call.subject.name, call.count));
        return undeclared;
    }
    const Word word = look_up(call.subject);
    if (is_integer(word)) throw runtime_error(not_a_function(program_.names, call.subject.name));
    return word;
}

// `words` came from each argument's first address. Nothing is retained until nothing more can fail.
void Evaluator::settle_arguments(const Instruction& call, std::span<Word> words) {
    for (std::size_t index = 0; index < words.size(); ++index)
        if (words[index] == undeclared) words[index] = look_up(call.first_argument[index]);
    for (const Word word : words) Integer::retain(word);
}

void Evaluator::open_scope() {
    if (heap_.is_due()) collect_garbage();
    const Function& function = *top_->function;
    top_->scope = Scope::make(heap_, function, top_->scope);
    for (std::uint32_t index = 0; index < function.parameter_count; ++index) {
        const Variable& parameter = program_.variables[function.variables[index]];
        if (parameter.place == Place::Captured)
            top_->scope->cell(parameter.slot) = std::exchange(top_->slots[index], undeclared);
    }
}

Word Evaluator::define(const Instruction& instruction) {
    Word& cell = cell_to_declare(instruction.subject);
    return cell = make_closure(program_.functions[instruction.count], top_->scope);
}

Word& Evaluator::cell_to_declare(const Operand& operand) {
    Word& cell = cell_at(operand.address);
    if (cell != undeclared) throw runtime_error(already_declared(program_.names, operand.name));
    return cell;
}

Word Evaluator::trash(const Operand& operand) {
    Word& cell = cell_at(operand.address);
    if (!program_.is_local(operand, *top_->function) || cell == undeclared)
        throw runtime_error(not_local(program_.names, operand.name));
    move_into(kept_, std::exchange(cell, undeclared));
    return kept_;
}

Word Evaluator::run_builtin(Builtin builtin, const Operand& operand) {
    if (builtin == Builtin::Declare) return cell_to_declare(operand) = 0;
    if (builtin == Builtin::Trash) return trash(operand);

    Word& cell = look_up_integer(operand, builtin);
    switch (builtin) {
    case Builtin::Increment: add_to(cell, 1); break;
    case Builtin::Decrement:
        if (cell == 0) return undeclared;
        add_to(cell, -1);
        break;
    case Builtin::PrintInteger:
    case Builtin::PrintString: print(builtin, Integer::share(cell), host().output()); break;
    case Builtin::TakeInteger: move_into(cell, read_integer(host().input()).take_word()); break;
    default: move_into(cell, read_string(host().input()).take_word()); break;
    }
    return cell;
}

// Only between instructions, where no value but the line's is pending.
void Evaluator::collect_garbage(Word value) {
    mark_word(heap_, value);
    for (const Word word : globals_) mark_word(heap_, word);
    for (const Word word : library_globals_) mark_word(heap_, word);
    for (const Frame& frame : running_frames()) {
        heap_.mark(frame.scope);
        for (const Word word : std::span(frame.slots, frame.function->slot_count)) mark_word(heap_, word);
    }
    heap_.collect();
}

} // namespace esokit::shtriped
