#include "sahutorepol/compiler/optimizer/specializer.hpp"

#include "sahutorepol/compiler/stubs.hpp"

#include <algorithm>
#include <cassert>
#include <numeric>

namespace esokit::sahutorepol {
namespace {

// In instructions of plain code. Fishers and most callbacks are tiny, and inlining them gains the most.
constexpr std::size_t tiny_function = 16;
constexpr std::size_t longest_inlined = 250;
constexpr std::size_t inlining_budget = 2000;
constexpr std::size_t inlining_budget_for_tiny = 12'000;
constexpr std::size_t deepest_inlining = 32;

} // namespace

Draft Specializer::run(const Draft& source) {
    Expansion whole{source, std::vector(source.registers.size(), no_register)};
    out_.draft.calls = source.calls;
    out_.draft.parameter_count = source.parameter_count;
    for (Register parameter = 0; parameter < source.parameter_count; ++parameter) register_of(whole, parameter);
    out_.draft.given_functions = source.given_functions;
    out_.place = {source.calls.front().function->header};
    for (Register parameter = 0; parameter < source.given_functions.size(); ++parameter)
        out_.assume_function(parameter, source.given_functions[parameter]);
    expand(whole);
    return out_.finish();
}

Register Specializer::register_of(Expansion& expansion, Register source) {
    Register& mapped = expansion.registers[source];
    if (mapped == no_register) mapped = out_.register_for(expansion.source.registers[source]);
    return mapped;
}

// Control flow

void Specializer::expand(Expansion& expansion) {
    const std::vector<Operation>& code = expansion.source.code;
    std::map<std::size_t, std::size_t> loop_ends; // By their headers.
    for (std::size_t position = 0; position < code.size(); ++position)
        if (is_jump(code[position].op) && code[position].number <= position)
            loop_ends[code[position].number] = position + 1;

    const auto land = [&](std::size_t position) {
        if (auto label = expansion.labels.extract(position)) out_.land(std::move(label.mapped()));
    };
    const bool is_called_in_loop = out_.is_in_loop;
    std::size_t in_loop_until = 0;
    for (std::size_t position = 0; position < code.size(); ++position) {
        context_.runtime.host.meter().poll();
        land(position);
        if (!out_.known.is_reachable) continue;
        if (const auto loop = loop_ends.find(position); loop != loop_ends.end()) {
            begin_loop(expansion, position, loop->second);
            in_loop_until = std::max(in_loop_until, loop->second);
        }
        out_.is_in_loop = is_called_in_loop || position < in_loop_until;
        out_.place = expansion.result == no_register ? code[position].place
                     : expansion.call != 0           ? Place{code[position].place.range, expansion.call}
                                                     : expansion.caller;
        copy(expansion, position);
    }
    land(code.size());
    out_.is_in_loop = is_called_in_loop;
}

// The calls in the loop have yet to be inlined, so any global may change.
void Specializer::begin_loop(Expansion& expansion, std::size_t begin, std::size_t end) {
    for (const Operation& operation : std::span(expansion.source.code).subspan(begin, end - begin))
        if (operation.result != no_register) out_.forget(expansion.registers[operation.result]);
    out_.forget_globals();
    expansion.loop_headers[begin] = out_.draft.code.size();
}

void Specializer::copy_return(Expansion& expansion, ValueId value) {
    if (expansion.result != no_register) {
        out_.write(expansion.result, value);
        return out_.jump_to(expansion.labels[expansion.source.code.size()], {.op = Op::Jump}, {});
    }
    out_.emit({.op = Op::Return}, {&value, 1});
    out_.known.is_reachable = false;
}

// Tests what the value was made from instead, if that comes to the same. `x.-5` is zero just when x is 5, since an
// integer has only one form; but to test the old value of a counter would keep both.
bool Specializer::simplify_test(Operation& branch, ValueId& tested, bool is_fresh) const {
    const SymbolicValue& value = out_[tested];
    Word& word = branch.extra.word;
    if (word == undeclared || value.inputs.empty()) return false;
    const std::optional<Word> constant = out_[value.inputs.back()].constant;
    const Primitive primitive = value.op == Op::Apply ? primitives()[value.number] : nullptr;
    if (Word difference = 0;
        value.op == Op::AddSmall && is_fresh && !__builtin_sub_overflow(word, *constant, &difference)) {
        word = difference;
    } else if (primitive == join_booleans && constant) {
        word ^= *constant;
    } else if (primitive == integer_truth && word != 0 && branch.op != Op::Loop) {
        branch.op = branch.op == Op::JumpIfEqual ? Op::JumpUnlessEqual : Op::JumpIfEqual;
        word = 0;
    } else if (primitive != integer_truth || word != 0) {
        return false;
    }
    tested = value.inputs.front();
    return true;
}

void Specializer::copy_branch(Expansion& expansion, std::size_t position, ValueId tested) {
    const std::vector<Operation>& code = expansion.source.code;
    const std::size_t target = code[position].number;
    Operation branch{.op = code[position].op, .extra = code[position].extra};

    std::optional<bool> is_taken;
    if (tested == unknown_value) {
        is_taken = true;
    } else if (branch.op == Op::JumpUnlessPair) {
        if (const Function* callback = out_[tested].function) is_taken = callback->signature->size() != 2;
    } else {
        bool is_fresh = position > 0 && code[position - 1].op != Op::Move &&
                        code[position - 1].result == code[position].inputs.front();
        while (simplify_test(branch, tested, is_fresh)) is_fresh = false;
        const SymbolicValue& value = out_[tested];
        if (value.constant || value.op == Op::MakeClosure || (value.is_declared && branch.extra.word == undeclared))
            is_taken = (value.constant == branch.extra.word) == (branch.op == Op::JumpIfEqual);
    }
    if (is_taken && !*is_taken) return;

    const std::span<const ValueId> inputs(&tested, is_taken ? 0 : 1);
    if (is_taken) branch.op = target > position ? Op::Jump : Op::Repeat;
    if (target > position) return out_.jump_to(expansion.labels[target], std::move(branch), inputs);
    branch.number = static_cast<std::uint32_t>(expansion.loop_headers.at(target));
    out_.emit(std::move(branch), inputs);
    if (is_taken) out_.known.is_reachable = false;
}

// Other operations

void Specializer::copy(Expansion& expansion, std::size_t position) {
    const Operation& operation = expansion.source.code[position];
    std::vector<ValueId> inputs;
    for (const Register input : operation.inputs) inputs.push_back(out_.read(register_of(expansion, input)));
    if (is_jump(operation.op)) return copy_branch(expansion, position, inputs.empty() ? unknown_value : inputs.front());
    if (operation.op == Op::Return) return copy_return(expansion, inputs.front());

    const bool has_result = operation.result != no_register;
    const ValueId result =
        compute(operation, inputs, has_result ? expansion.source.registers[operation.result].type : '\0');
    if (has_result && out_.known.is_reachable) out_.write(register_of(expansion, operation.result), result);
}

ValueId Specializer::compute(const Operation& operation, const std::vector<ValueId>& inputs, char type) {
    switch (operation.op) {
    case Op::EnterLoop: return unknown_value;
    case Op::CheckGlobal: out_.check_global(*operation.extra.module, operation.number); return unknown_value;
    case Op::Load: return out_.constant(type, operation.extra.word);
    case Op::Move: return inputs.front();
    case Op::Apply: return out_.apply(operation.number, inputs);
    case Op::AddSmall:
        return out_.apply(index_of(add_integers), {inputs.front(), out_.constant('i', operation.extra.word)});
    case Op::LoadHeld: return out_.load_held(inputs.front(), operation.number, type);
    case Op::OpenClosure: return open_closure(operation, inputs.front(), type);
    case Op::Call: return call(operation, inputs);
    case Op::GetMember:
    case Op::FindMember:
    case Op::SetMember: return copy_member_access(operation, inputs, type);
    case Op::Require:
    case Op::CheckDeclared:
        if (out_[inputs.front()].is_declared) return unknown_value;
        break;
    case Op::RunLibrary:
        if (const Module* library = operation.extra.library->module; library != nullptr && library->has_finished())
            return unknown_value;
        break;
    case Op::Take:
        if (const LibrarySite& site = *operation.extra.library; site.can_be_taken())
            return out_.read(out_.register_for({type, site.module, site.module->slot_numbers.at(site.taken)}));
        break;
    default: break;
    }
    return copy_unchanged(operation, inputs, type);
}

ValueId Specializer::copy_unchanged(const Operation& operation, std::span<const ValueId> inputs, char type) {
    Operation copied = operation;
    copied.inputs.clear();
    const ValueId result = out_.emit(std::move(copied), inputs, type);
    if (operation.op == Op::Fail || operation.op == Op::LeaveLoop) out_.known.is_reachable = false;
    return result;
}

ValueId Specializer::copy_member_access(const Operation& operation, const std::vector<ValueId>& inputs, char type) {
    const Name name = operation.extra.member->name;
    const Type* owner = context_.facts.only_type(out_[inputs.front()].type);
    const auto index = owner != nullptr ? owner->find(name) : std::nullopt;
    if (owner != nullptr && !index && operation.op == Op::FindMember) return out_.constant(type, undeclared);
    if (!index) return copy_unchanged(operation, inputs, type);
    if (operation.op == Op::SetMember) return out_.emit({.op = Op::StoreMember, .number = *index}, inputs);

    const Type::Member& member = owner->members[*index];
    const bool is_function = member.function != nullptr && member.function->role == Function::Role::Written;
    if (is_function && !context_.facts.is_set(name))
        return member.initial == undeclared ? out_.make_closure(*member.function, inputs)
                                            : out_.constant(type, member.initial);
    if (member.initial != undeclared) return out_.emit({.op = Op::LoadMember, .number = *index}, inputs, type);
    return copy_unchanged(operation, inputs, type);
}

// Calls

ValueId Specializer::call(const Operation& operation, std::vector<ValueId> inputs) {
    if (const SymbolicValue& choice = out_[inputs.back()]; !choice.alternatives.empty()) {
        return out_.select(choice.tag, choice.alternatives, 'f', [&](ValueId alternative) {
            inputs.back() = alternative;
            return call(operation, inputs);
        });
    }
    Function* callee = out_[inputs.back()].function;
    if (callee == nullptr) return copy_unchanged(operation, inputs, 'f');
    if (callee->signature != operation.signature) callee = &adapter(context_.runtime, *callee, operation.signature);
    if (may_inline(*callee)) return inline_call(*callee, inputs);
    Function* worker = context_.worker_of(*callee);
    return worker != nullptr ? call_worker(*worker, inputs) : copy_unchanged(operation, inputs, 'f');
}

bool Specializer::may_inline(const Function& callee) const {
    const std::vector<InlinedCall>& calls = out_.draft.calls;
    if (calls.size() == 1 && calls.front().function->works_for == &callee) return true;
    if (nesting_ == deepest_inlining || calls[out_.place.call].depth == deepest_inlining) return false;
    for (std::uint32_t call = out_.place.call; callee.is_visible; call = calls[call].caller) {
        if (calls[call].function == &callee) return false;
        if (call == 0) break;
    }
    const std::size_t size = callee.code.size();
    return size <= longest_inlined &&
           context_.inlined + size <= (size <= tiny_function ? inlining_budget_for_tiny : inlining_budget);
}

ValueId Specializer::inline_call(const Function& callee, std::span<const ValueId> inputs) {
    context_.inlined += callee.code.size();
    const auto [entry, is_new] = context_.drafts.try_emplace(&callee);
    if (is_new) entry->second = draft_of(callee);
    const Draft& source = entry->second;
    assert(inputs.size() == source.parameter_count);

    Expansion expansion{source, std::vector(source.registers.size(), no_register), out_.register_for({'f'}),
                        out_.place};
    if (std::vector<InlinedCall>& calls = out_.draft.calls; callee.is_visible) {
        const auto depth = static_cast<std::uint8_t>(calls[out_.place.call].depth + 1);
        expansion.call = static_cast<std::uint32_t>(calls.size());
        calls.push_back({&callee, out_.place.call, out_.place.range, depth});
    }
    for (Register parameter = 0; parameter < inputs.size(); ++parameter)
        out_.write(register_of(expansion, parameter), inputs[parameter]);
    ++nesting_;
    expand(expansion);
    --nesting_;
    out_.place = expansion.caller;
    return out_.known.is_reachable ? out_.read(expansion.result) : unknown_value;
}

ValueId Specializer::call_worker(Function& worker, std::vector<ValueId> inputs) {
    const ValueId closure = inputs.back();
    inputs.pop_back();
    const Layout& held = worker.works_for->held;
    for (std::uint32_t index = 0; index < held.size(); ++index)
        inputs.push_back(out_.load_held(closure, index, held.types[index]));

    const ValueId value = out_.emit({.op = Op::CallWorker, .function = &worker}, inputs, worker.result_type);
    if (worker.shapes.empty()) return value;
    const auto close = [&](std::uint32_t number) {
        Function& shape = *worker.shapes[number];
        if (shape.role == Function::Role::Empty) return out_.constant('f', context_.runtime.empty_function);
        ValueId inside = value;
        if (shape.held.types.ends_with(cell_type))
            inside = out_.emit({.op = Op::MakeCell, .number = static_cast<std::uint32_t>(worker.result_type)},
                               {&value, 1}, cell_type);
        return out_.make_closure(shape, {&inside, shape.held.size()});
    };
    if (worker.shapes.size() == 1) return close(0);
    std::vector<std::uint32_t> numbers(worker.shapes.size());
    std::iota(numbers.begin(), numbers.end(), 0U);
    return out_.select(out_.emit({.op = Op::GetShape}, {}, 'i'), numbers, 'f', close);
}

ValueId Specializer::open_closure(const Operation& operation, ValueId closure, char type) {
    if (const SymbolicValue& choice = out_[closure]; !choice.alternatives.empty())
        return out_.select(choice.tag, choice.alternatives, type,
                           [&](ValueId alternative) { return open_closure(operation, alternative, type); });
    const Vector<Function*>& shapes = out_.draft.calls.front().function->shapes;
    const auto found = std::ranges::find(shapes, out_[closure].function);
    if (found == shapes.end()) return copy_unchanged(operation, {&closure, 1}, type);

    if (shapes.size() > 1)
        out_.emit({.op = Op::SetShape, .number = static_cast<std::uint32_t>(found - shapes.begin())}, {});
    const Layout& held = (*found)->held;
    if (held.size() == 0) return out_.constant(type, undeclared);
    const ValueId inside = out_.load_held(closure, 0, held.types.front());
    return held.types.front() == cell_type ? out_.emit({.op = Op::OpenCell}, {&inside, 1}, type) : inside;
}

} // namespace esokit::sahutorepol
