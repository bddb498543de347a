#include "sahutorepol/compiler/optimizer/symbolic_writer.hpp"

#include <algorithm>
#include <cassert>

namespace esokit::sahutorepol {

Register SymbolicWriter::register_for(const RegisterInfo& info) {
    if (!info.is_global()) return draft.add_register(info);
    const auto [entry, is_new] = globals_.try_emplace({info.module, info.slot});
    if (is_new) entry->second = draft.add_register(info);
    return entry->second;
}

ValueId SymbolicWriter::constant(char type, Word word) {
    if (type == 'm') type = 'f';
    const auto [entry, is_new] = constants_.try_emplace({type, word}, static_cast<ValueId>(values_.size()));
    if (is_new)
        values_.push_back({.type = type,
                           .constant = word,
                           .is_declared = word != undeclared,
                           .function = type == 'f' && word != undeclared ? &as<Closure>(word).function : nullptr});
    return entry->second;
}

bool SymbolicWriter::is_declared(Register global) const {
    return Facts::is_declared(draft.registers[global]) || std::ranges::count(known.declared, global) > 0;
}

void SymbolicWriter::check_global(Module& module, std::uint32_t slot) {
    const Register global = register_for({module.layout.types[slot], &module, slot});
    if (is_declared(global)) return;
    emit({.op = Op::CheckGlobal, .number = slot, .extra = {.module = &module}}, {});
    known.declared.push_back(global);
}

ValueId SymbolicWriter::read(Register source) {
    if (source < known.contents.size() && known.contents[source] != unknown_value) return known.contents[source];
    const RegisterInfo info = draft.registers[source];
    const bool is_declared_global = info.is_global() && is_declared(source);
    if (const auto word = is_declared_global ? facts_.constant(info) : std::nullopt) return constant(info.type, *word);

    const ValueId value = emit({.op = Op::Move, .inputs = {source}}, {}, info.type);
    values_[value].is_declared = is_declared_global;
    known.contents.resize(draft.registers.size());
    return known.contents[source] = value;
}

void SymbolicWriter::write(Register target, ValueId value) {
    assert(value != unknown_value);
    known.contents.resize(draft.registers.size());
    if (std::exchange(known.contents[target], value) == value) return;
    if (const auto word = values_[value].constant; word && !draft.registers[target].is_global())
        emit({.op = Op::Load, .result = target, .extra = {*word}}, {});
    else
        emit({.op = Op::Move, .result = target}, {&value, 1});

    if (values_[value].function != nullptr)
        emit({.op = Op::Load, .result = tag_of(target), .extra = {small_word(value)}}, {});
    else if (const ValueId tag = values_[value].tag; tag != unknown_value)
        emit({.op = Op::Move, .result = tag_of(target)}, {&tag, 1});

    // The store that declares a global must stay even if nothing reads its value, so a check is made to read it.
    if (const RegisterInfo info = draft.registers[target]; info.is_global() && !is_declared(target)) {
        check_global(*info.module, info.slot);
        draft.code.back().inputs.push_back(target);
    }
}

void SymbolicWriter::assume_function(Register parameter, Function* function) {
    if (function == nullptr) return;
    const ValueId value = emit({.op = Op::Move, .inputs = {parameter}}, {}, 'f');
    values_[value].function = function;
    values_[value].is_declared = true;
    write(parameter, value);
}

Register SymbolicWriter::tag_of(Register variable) {
    const auto [entry, is_new] = tags_.try_emplace(variable);
    if (is_new) entry->second = draft.add_register({'i'});
    return entry->second;
}

void SymbolicWriter::forget(Register target) {
    if (target < known.contents.size()) known.contents[target] = unknown_value;
}

void SymbolicWriter::forget_globals() {
    for (const auto& entry : globals_) forget(entry.second);
}

Register SymbolicWriter::holder_of(ValueId value) {
    SymbolicValue& held = values_[value];
    if (!held.constant || (is_in_loop && held.holder != no_register)) return held.holder;
    const Register loaded = draft.add_register({held.type});
    (is_in_loop ? hoisted_ : draft.code)
        .push_back({.op = Op::Load, .result = loaded, .extra = {*held.constant}, .place = place});
    if (is_in_loop) held.holder = loaded;
    return loaded;
}

ValueId SymbolicWriter::emit(Operation operation, std::span<const ValueId> inputs, char type) {
    assert(known.is_reachable);
    for (const ValueId input : inputs) operation.inputs.push_back(holder_of(input));
    if (type != 0) operation.result = draft.add_register({type});
    operation.place = place;
    const Operation& emitted = draft.code.emplace_back(std::move(operation));
    if (may_run_code(emitted.op)) forget_globals();
    if (type == 0) return unknown_value;

    const Op op = emitted.op;
    values_.push_back({.type = type,
                       .holder = emitted.result,
                       .is_declared = op == Op::Apply || op == Op::AddSmall || op == Op::MakeClosure ||
                                      op == Op::Call || op == Op::NewObject || op == Op::GetMember ||
                                      op == Op::LoadMember,
                       .function = op == Op::MakeClosure ? emitted.function : nullptr,
                       .op = op,
                       .number = emitted.number,
                       .inputs = {inputs.begin(), inputs.end()}});
    return static_cast<ValueId>(values_.size() - 1);
}

ValueId SymbolicWriter::emit_once(Operation operation, std::span<const ValueId> inputs, char type) {
    constexpr std::size_t most_searched = 24; // An older value would rarely repay the register that keeps it.
    for (const ValueId earlier : std::span(known.reusable).last(std::min(known.reusable.size(), most_searched))) {
        const SymbolicValue& value = values_[earlier];
        if (value.op == operation.op && value.number == operation.number && std::ranges::equal(value.inputs, inputs))
            return earlier;
    }
    const ValueId value = emit(std::move(operation), inputs, type);
    return known.reusable.emplace_back(value);
}

bool SymbolicWriter::is_small_constant(ValueId value) const {
    constexpr std::size_t longest_text = 16;
    const SymbolicValue& candidate = values_[value];
    if (!candidate.constant || !candidate.is_declared) return false;
    if (candidate.type == 's') return as<Text>(*candidate.constant).length() <= longest_text;
    return candidate.type == 'n' || Integer::is_small(*candidate.constant);
}

std::optional<ValueId> SymbolicWriter::fold(std::uint32_t builtin, std::span<const ValueId> inputs) {
    const Primitive primitive = primitives()[builtin];
    if (builtins()[builtin].effect != Builtin::Effect::Pure && primitive != integer_to_number) return std::nullopt;
    std::array<Word, 3> words{};
    for (std::size_t index = 0; index < inputs.size(); ++index) {
        if (!is_small_constant(inputs[index])) return std::nullopt;
        words[index] = *values_[inputs[index]].constant;
    }
    const char type = builtins()[builtin].result;
    const Word word = primitive(runtime_, words[0], words[1], words[2]);
    return constant(type, type == 'n' ? word : runtime_.pin(word));
}

ValueId SymbolicWriter::apply(std::uint32_t builtin, std::vector<ValueId> inputs) {
    if (const auto folded = fold(builtin, inputs)) return *folded;
    const Primitive primitive = primitives()[builtin];
    if (primitive == is_less) return apply(index_of(is_greater), {inputs[1], inputs[0]});
    if (primitive == invert_boolean)
        return apply(index_of(join_booleans), {inputs[0], constant('b', boolean_word(true))});
    if (primitive == add_integers || primitive == join_booleans) {
        if (is_small_constant(inputs[0])) std::swap(inputs[0], inputs[1]);
        if (values_[inputs[1]].constant == Word{0}) return inputs[0];
    }
    if (primitive == add_integers && is_small_constant(inputs[1])) {
        const ValueId sum =
            emit({.op = Op::AddSmall, .extra = {*values_[inputs[1]].constant}}, {inputs.data(), 1}, 'i');
        values_[sum].inputs = inputs;
        return sum;
    }
    const Builtin& declaration = builtins()[builtin];
    Operation operation{.op = Op::Apply, .number = builtin};
    // To keep a long string for a second use would hold memory that the program has let go of.
    if (declaration.effect == Builtin::Effect::Stateful || declaration.result == 's')
        return emit(std::move(operation), inputs, declaration.result);
    return emit_once(std::move(operation), inputs, declaration.result);
}

ValueId SymbolicWriter::make_closure(Function& function, std::span<const ValueId> held) {
    return emit({.op = Op::MakeClosure, .function = &function}, held, 'f');
}

ValueId SymbolicWriter::load_held(ValueId closure, std::uint32_t index, char type) {
    const SymbolicValue& value = values_[closure];
    if (value.op == Op::MakeClosure) return value.inputs[index];
    if (value.constant && value.is_declared) return constant(type, as<Closure>(*value.constant).held()[index]);
    return emit_once({.op = Op::LoadHeld, .number = index}, {&closure, 1}, type);
}

ValueId SymbolicWriter::choice_of(ValueId first, ValueId second) {
    std::vector<ValueId> alternatives;
    for (const ValueId value : {first, second}) {
        const std::vector<ValueId>& earlier = values_[value].alternatives;
        if (earlier.empty() && values_[value].function == nullptr) return unknown_value;
        for (const ValueId alternative : earlier.empty() ? std::span(&value, 1) : std::span(earlier))
            if (std::ranges::count(alternatives, alternative) == 0) alternatives.push_back(alternative);
    }
    if (alternatives.size() > most_alternatives) return unknown_value;
    values_.push_back({.type = 'f', .is_declared = true, .alternatives = std::move(alternatives)});
    return static_cast<ValueId>(values_.size() - 1);
}

void SymbolicWriter::meet(Knowledge& into, Knowledge other) {
    if (!other.is_reachable) return;
    if (!into.is_reachable) {
        into = std::move(other);
        return;
    }
    into.contents.resize(std::min(into.contents.size(), other.contents.size()));
    for (std::size_t index = 0; index < into.contents.size(); ++index) {
        ValueId& value = into.contents[index];
        if (value == other.contents[index] || value == unknown_value) continue;
        value = choice_of(value, other.contents[index]);
        if (value != unknown_value) into.has_new_choices = true;
    }
    into.reusable.erase(std::ranges::mismatch(into.reusable, other.reusable).in1, into.reusable.end());
    into.declared.erase(std::ranges::mismatch(into.declared, other.declared).in1, into.declared.end());
}

void SymbolicWriter::jump_to(Label& label, Operation jump, std::span<const ValueId> inputs) {
    const bool is_conditional = jump.op != Op::Jump;
    emit(std::move(jump), inputs);
    label.jumps.push_back(draft.code.size() - 1);
    meet(label.known, is_conditional ? known : std::exchange(known, {.is_reachable = false}));
}

void SymbolicWriter::land(Label label) {
    for (const std::size_t jump : label.jumps) draft.code[jump].number = static_cast<std::uint32_t>(draft.code.size());
    meet(known, std::move(label.known));
    if (!std::exchange(known.has_new_choices, false)) return;
    for (const auto& [variable, tag] : tags_) {
        if (variable >= known.contents.size()) break;
        SymbolicValue& choice = values_[known.contents[variable]];
        if (choice.alternatives.empty() || choice.tag != unknown_value) continue;
        choice.holder = values_[emit({.op = Op::Move, .inputs = {variable}}, {}, 'f')].holder;
        choice.tag = emit({.op = Op::Move, .inputs = {tag}}, {}, 'i');
    }
}

ValueId SymbolicWriter::select(ValueId tag, std::span<const std::uint32_t> numbers, char type,
                               const std::function<ValueId(std::uint32_t)>& emit_case) {
    const Register result = draft.add_register({type});
    Label done;
    for (const std::uint32_t number : numbers) {
        Label next;
        if (number != numbers.back())
            jump_to(next, {.op = Op::JumpUnlessEqual, .extra = {small_word(number)}}, {&tag, 1});
        const ValueId value = emit_case(number);
        if (known.is_reachable) {
            write(result, value);
            jump_to(done, {.op = Op::Jump}, {});
        }
        land(std::move(next));
    }
    land(std::move(done));
    return known.is_reachable ? read(result) : unknown_value;
}

Draft SymbolicWriter::finish() {
    draft.prepend(hoisted_);
    return std::move(draft);
}

} // namespace esokit::sahutorepol
