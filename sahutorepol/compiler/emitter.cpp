#include "sahutorepol/compiler/emitter.hpp"

#include "common/format.hpp"
#include "sahutorepol/analysis/messages.hpp"
#include "sahutorepol/compiler/stubs.hpp"

#include <algorithm>

namespace esokit::sahutorepol {
namespace {

Vector<std::uint32_t> indexes_of(std::span<const Operand> operands) {
    Vector<std::uint32_t> indexes;
    for (const Operand& operand : operands) indexes.push_back(operand.index);
    return indexes;
}

} // namespace

Operand Emitter::add_register(char type, Name name) {
    return {function_.registers().add(type, name), type};
}

void Emitter::end_parameters() {
    function_.signature = runtime_.code.intern_signature(function_.own_registers.types);
    add_register('f');
}

Operand Emitter::temporary(char type) {
    Vector<std::uint32_t>& free = free_temporaries_[type];
    if (free.empty()) free.push_back(function_.temporaries.emplace_back(add_register(type).index));
    const Operand operand{free.back(), type};
    free.pop_back();
    return temporaries_in_use_.emplace_back(operand);
}

void Emitter::release_temporaries() {
    is_between_statements_ = true;
    for (; !temporaries_in_use_.empty(); temporaries_in_use_.pop_back())
        free_temporaries_[temporaries_in_use_.back().type].push_back(temporaries_in_use_.back().index);
}

void Emitter::emit(const Instruction& instruction) {
    function_.code.emplace_back(instruction).starts_statement = std::exchange(is_between_statements_, false);
    function_.ranges.push_back(range_);
}

Operand Emitter::produce(char type, Instruction instruction) {
    const Operand result = temporary(type);
    instruction.a = result.index;
    emit(instruction);
    return result;
}

Operand Emitter::load(char type, Word word) {
    return produce(type, {.op = Op::Load, .extra = {.word = word}});
}

void Emitter::move(Operand target, Operand source) {
    emit({.op = Op::Move, .a = target.index, .b = source.index});
}

Operand Emitter::fail(char type, std::string_view message) {
    emit({.op = Op::Fail, .extra = {.message = runtime_.code.intern(String(message))}});
    return temporary(type);
}

void Emitter::require(Operand value, std::string_view message) {
    emit({.op = Op::Require, .a = value.index, .extra = {.message = runtime_.code.intern(String(message))}});
}

std::size_t Emitter::jump(Op op, Operand tested, Word word) {
    emit({.op = op, .a = tested.index, .extra = {.word = word}});
    return position() - 1;
}

void Emitter::land(std::size_t jump) {
    function_.code[jump].set_jump(jump, position());
}

Operand Emitter::apply_bare(const Builtin& builtin, std::span<const Operand> operands) {
    Instruction instruction{.op = Op::Apply};
    std::array<std::uint32_t, 3> registers{};
    std::ranges::transform(operands, registers.begin(), &Operand::index);
    instruction.set_builtin(static_cast<std::uint8_t>(&builtin - builtins().data()),
                            std::span(registers).first(operands.size()));
    return produce(builtin.result, instruction);
}

Operand Emitter::apply(const Builtin& builtin, std::span<const Operand> operands) {
    const Operand value = apply_bare(builtin, operands);
    if (!builtin.is_fished()) return value;
    if (primitives()[&builtin - builtins().data()] != slice_text)
        return make_closure(fisher(runtime_, value.type), {&value, 1});
    const Operand start = apply_bare(builtins()[index_of(slice_start)], operands.first(2));
    return make_closure(slice_fisher(runtime_), std::array{value, start});
}

Operand Emitter::make_closure(Function& function, std::span<const Operand> held) {
    assert(held.size() == function.held.size());
    const CallSite& site = runtime_.code.call_sites.emplace_back(CallSite{nullptr, &function, indexes_of(held)});
    return produce('f', {.op = Op::MakeClosure, .extra = {.call = &site}});
}

Operand Emitter::load_held(std::uint32_t index) {
    return produce(function_.held.types[index], {.op = Op::LoadHeld, .b = function_.closure_register(), .c = index});
}

Operand Emitter::call(Operand callee, std::span<const Operand> arguments) {
    assert(is_callable(callee.type));
    String types;
    for (const Operand& argument : arguments) types.push_back(argument.type);
    CodeStore& code = runtime_.code;
    code.call_sites.push_back({code.intern_signature(std::move(types)), nullptr, indexes_of(arguments)});
    return produce('f', {.op = Op::Call, .b = callee.index, .extra = {.call = &code.call_sites.back()}});
}

Vector<Operand> Emitter::fit_arguments(std::string_view callee, std::string_view parameters,
                                       std::span<const Operand> arguments) {
    if (arguments.size() > parameters.size())
        fail('f', messages::too_many_arguments(callee, parameters.size(), arguments.size()));
    Vector<Operand> fitted;
    for (std::size_t index = 0; index < parameters.size(); ++index) {
        const char type = parameters[index];
        if (index >= arguments.size())
            fitted.push_back(construct(type));
        else if (is_same_type(arguments[index].type, type))
            fitted.push_back(arguments[index]);
        else
            fitted.push_back(convert(arguments[index], type, messages::in_argument(index, callee)));
    }
    return fitted;
}

MemberSite* Emitter::member_site(Name name) {
    return &runtime_.code.member_sites.emplace_back(MemberSite{name});
}

Operand Emitter::find_object_member(Operand object, Name name) {
    return produce(name.type(), {.op = Op::FindMember, .b = object.index, .extra = {.member = member_site(name)}});
}

Operand Emitter::get_member(Operand owner, Name name) {
    if (!is_builtin_type(owner.type))
        return produce(name.type(), {.op = Op::GetMember, .b = owner.index, .extra = {.member = member_site(name)}});
    if (const Builtin* getter = find_member(Builtin::Role::Getter, owner.type, name))
        return apply(*getter, {&owner, 1});
    if (const Builtin* member = find_member(Builtin::Role::Member, owner.type, name))
        return {make_closure(primitive_stub(runtime_, *member), {&owner, 1}).index, name.type()};
    return fail(name.type(), messages::no_member(owner.type, name, member_names(owner.type)));
}

void Emitter::set_member(Operand owner, Name name, Operand value) {
    if (!is_builtin_type(owner.type))
        emit({.op = Op::SetMember, .a = value.index, .b = owner.index, .extra = {.member = member_site(name)}});
    else if (const Builtin* setter = find_member(Builtin::Role::Setter, owner.type, name))
        apply(*setter, std::array{owner, value});
    else if (find_member(Builtin::Role::Member, owner.type, name) != nullptr)
        fail('f', messages::cannot_be_set(owner.type, name));
    else
        fail('f', messages::no_member(owner.type, name, member_names(owner.type)));
}

std::optional<Operand> Emitter::take(Span library, Name name) {
    LibrarySite* site = &runtime_.code.library_sites.emplace_back(LibrarySite{library, name, function_.module});
    emit({.op = Op::RunLibrary, .extra = {.library = site}});
    if (!name.is_type_letter()) return produce(name.type(), {.op = Op::Take, .extra = {.library = site}});
    emit({.op = Op::TakeType, .extra = {.library = site}});
    return std::nullopt;
}

Operand Emitter::convert(Operand value, char type, std::string_view context) {
    if (is_same_type(value.type, type)) return {value.index, type};
    if (!is_builtin_type(value.type)) return convert_object(value, type, context);
    if (is_builtin_type(type)) return convert_builtin(value, type, context);
    return construct_object(type, {&value, 1}, std::string(context) + messages::no_conversion(value.type, type));
}

Operand Emitter::convert_builtin(Operand value, char type, std::string_view context) {
    if (const Builtin* conversion = find_constructor(type, {&value.type, 1})) return apply(*conversion, {&value, 1});
    if (type != 'b') return fail(type, std::string(context) + messages::no_conversion(value.type, type));
    return load('b', boolean_word(true));
}

Operand Emitter::convert_object(Operand object, char type, std::string_view context) {
    const std::string if_missing = std::string(context) + messages::no_conversion(object.type, type);
    const Operand converter = find_object_member(object, converter_name(type));
    if (is_builtin_type(type) && type != 'b') {
        require(converter, if_missing);
        return fish_conversion(converter, object.type, type);
    }
    const Operand result = temporary(type);
    const std::size_t without_converter = jump(Op::JumpIfEqual, converter, undeclared);
    move(result, fish_conversion(converter, object.type, type));
    const std::size_t done = jump(Op::Jump);
    land(without_converter);
    move(result, type == 'b' ? load('b', boolean_word(true)) : construct_object(type, {&object, 1}, if_missing));
    land(done);
    return result;
}

Operand Emitter::fish_conversion(Operand converter, char from, char to) {
    const Operand returned = call(converter, {});
    const std::string unfished = formatted("`_f_{}` of `{}` fished no value: it must return a function that takes a "
                                           "callback and calls it with the value",
                                           to, from);
    const std::size_t has_fisher = jump(Op::JumpUnlessEqual, returned, runtime_.empty_function);
    require(load(to, undeclared), unfished);
    land(has_fisher);

    const Operand cell =
        produce(cell_type, {.op = Op::MakeCell, .b = load(to, undeclared).index, .c = static_cast<std::uint32_t>(to)});
    const Operand callback = make_closure(catcher(runtime_, *function_.module, to), {&cell, 1});
    call(returned, {&callback, 1});
    const Operand result = produce(to, {.op = Op::LoadCell, .b = cell.index});
    require(result, unfished);
    return result;
}

std::optional<Word> Emitter::shared_default(char type) const {
    switch (type) {
    case 'i':
    case 'n':
    case 'b': return 0;
    case 's': return runtime_.empty_text;
    case 'S': return runtime_.standard_stream;
    case 'f':
    case 'm': return runtime_.empty_function;
    default: return std::nullopt;
    }
}

Operand Emitter::construct(char type, std::span<const Operand> arguments) {
    const std::size_t count = arguments.size();
    if (count == 1 && !is_same_type(arguments[0].type, type)) return convert(arguments[0], type);
    if (count > 2) return fail(type, messages::no_constructor(type, count));
    if (!is_builtin_type(type))
        return construct_object(type, arguments, count == 0 ? "" : messages::no_constructor(type, count));
    if (count == 2) return join(type, arguments[0], arguments[1]);
    // Only queues and trees can change, so only they need to be made or copied.
    if (const auto word = shared_default(type)) return count == 0 ? load(type, *word) : convert(arguments[0], type);
    return apply(*find_constructor(type, {&type, count}), arguments);
}

Operand Emitter::construct_object(char type, std::span<const Operand> arguments, std::string_view if_missing) {
    const Operand object = produce(
        type, {.op = Op::NewObject, .c = static_cast<std::uint32_t>(type), .extra = {.module = function_.module}});
    const Operand constructor = find_object_member(object, constructor_names[arguments.size()]);
    if (arguments.empty()) {
        const std::size_t without_constructor = jump(Op::JumpIfEqual, constructor, undeclared);
        call(constructor, {});
        land(without_constructor);
    } else {
        require(constructor, if_missing);
        call(constructor, arguments);
    }
    return object;
}

Operand Emitter::join(char type, Operand left, Operand right) {
    if (type == 'S' || is_callable(type)) return fail(type, messages::no_constructor(type, 2));
    const char types[] = {type, type == 'q' && !runtime_.has_plain_queues ? 'i' : type};
    const std::array operands{convert(left, types[0]), convert(right, types[1])};
    return apply(*find_constructor(type, {types, 2}), operands);
}

} // namespace esokit::sahutorepol
