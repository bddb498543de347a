#include "sahutorepol/compiler/variable_access.hpp"

#include "sahutorepol/compiler/stubs.hpp"

namespace esokit::sahutorepol {

void VariableAccess::begin_function(std::size_t parameter_count, bool takes_object) {
    Function& function = emitter_.function();
    const std::span variables(scope_->variables);
    const std::span passed = variables.first(parameter_count).subspan(takes_object ? 1 : 0);
    Vector<Operand> arguments;
    for (const Variable* parameter : passed)
        arguments.push_back(
            emitter_.add_register(parameter->name.type(), parameter->is_captured ? no_name : parameter->name));
    emitter_.end_parameters();

    function.takes_object = takes_object;
    if (takes_object) {
        const char type = variables.front()->name.type();
        add_place(*variables.front(), emitter_.load_held(function.held.add(type, no_name)));
    }
    for (std::size_t index = 0; index < passed.size(); ++index) {
        if (passed[index]->is_captured)
            add_place(*passed[index], arguments[index]);
        else
            places_[passed[index]] = {Place::Kind::Register, arguments[index].index, arguments[index].type};
    }
    for (const Variable* variable : variables.subspan(parameter_count)) {
        if (variable == scope_->return_method)
            begin_return_method(*variable);
        else
            add_place(*variable, std::nullopt);
    }
    emitter_.release_temporaries();
}

void VariableAccess::begin_return_method(const Variable& variable) {
    const Operand no_result = emitter_.construct('f');
    if (variable.holds_result) {
        result_ = add_place(variable, no_result);
        return;
    }
    const Operand cell = make_cell('f', no_name, no_result);
    result_ = {Place::Kind::Cell, cell.index, 'f'};
    Function& method = return_method_stub(emitter_.runtime());
    add_place(variable, emitter_.make_closure(method, {&cell, 1}));
}

Operand VariableAccess::make_cell(char type, Name name, Operand initial) {
    const Operand cell = emitter_.add_register(cell_type, name);
    emitter_.emit({.op = Op::MakeCell, .a = cell.index, .b = initial.index, .c = static_cast<std::uint32_t>(type)});
    return cell;
}

VariableAccess::Place VariableAccess::add_place(const Variable& variable, std::optional<Operand> initial) {
    const char type = variable.name.type();
    if (variable.is_captured) {
        const Operand cell = make_cell(type, variable.name, initial ? *initial : emitter_.load(type, undeclared));
        return places_[&variable] = {Place::Kind::Cell, cell.index, type};
    }
    const Operand own = emitter_.add_register(type, variable.name);
    if (initial) emitter_.move(own, *initial);
    return places_[&variable] = {Place::Kind::Register, own.index, type};
}

VariableAccess::Place VariableAccess::place_of(const Variable& variable) {
    Function& function = emitter_.function();
    const char type = variable.name.type();
    if (variable.scope == nullptr)
        return {scope_ == nullptr ? Place::Kind::Register : Place::Kind::Global,
                function.module->slot_of(variable.name), type};
    if (const auto found = places_.find(&variable); found != places_.end()) return found->second;

    assert(variable.is_captured && variable.scope != scope_);
    captured_.push_back(&variable);
    return places_[&variable] = {Place::Kind::Captured, function.held.add(cell_type, variable.name), type};
}

Operand VariableAccess::cell_at(Place place) {
    assert(place.kind == Place::Kind::Cell || place.kind == Place::Kind::Captured);
    return place.kind == Place::Kind::Cell ? Operand{place.index, cell_type} : emitter_.load_held(place.index);
}

Operand VariableAccess::read(Place place) {
    if (place.kind == Place::Kind::Register) return {place.index, place.type};
    if (place.kind != Place::Kind::Global)
        return emitter_.produce(place.type, {.op = Op::LoadCell, .b = cell_at(place).index});
    return emitter_.produce(place.type,
                            {.op = Op::LoadGlobal, .b = place.index, .extra = {.module = emitter_.function().module}});
}

void VariableAccess::write(Place place, Operand value) {
    if (place.kind == Place::Kind::Register) return emitter_.move({place.index, place.type}, value);
    if (place.kind != Place::Kind::Global)
        return emitter_.emit({.op = Op::StoreCell, .a = value.index, .b = cell_at(place).index});
    emitter_.emit(
        {.op = Op::StoreGlobal, .a = value.index, .b = place.index, .extra = {.module = emitter_.function().module}});
}

void VariableAccess::check_declared(Place place, Name name) {
    if (place.kind == Place::Kind::Global)
        emitter_.emit({.op = Op::CheckGlobal, .b = place.index, .extra = {.module = emitter_.function().module}});
    else
        emitter_.emit({.op = Op::CheckDeclared, .a = read(place).index, .extra = {.name = name}});
}

Operand VariableAccess::load_result() {
    return result_ ? read(*result_) : emitter_.construct('f');
}

Operand VariableAccess::load_last(const Lookup& lookup) {
    const Place place = place_of(*lookup.candidates.back());
    if (!lookup.is_certain) check_declared(place, lookup.candidates.back()->name);
    return read(place);
}

Operand VariableAccess::load(const Lookup& lookup) {
    if (lookup.candidates.size() == 1) return load_last(lookup);
    const Operand value = emitter_.temporary(lookup.candidates.front()->name.type());
    Vector<std::size_t> exits;
    for (const Variable* candidate : lookup.candidates.first(lookup.candidates.size() - 1)) {
        emitter_.move(value, read(place_of(*candidate)));
        exits.push_back(emitter_.jump(Op::JumpUnlessEqual, value, undeclared));
    }
    emitter_.move(value, load_last(lookup));
    for (const std::size_t exit : exits) emitter_.land(exit);
    return value;
}

void VariableAccess::store(const Lookup& lookup, Operand value) {
    Vector<std::size_t> exits;
    for (const Variable* candidate : lookup.candidates.first(lookup.candidates.size() - 1)) {
        const Place place = place_of(*candidate);
        const std::size_t next = emitter_.jump(Op::JumpIfEqual, read(place), undeclared);
        write(place, value);
        exits.push_back(emitter_.jump(Op::Jump));
        emitter_.land(next);
    }
    const Place last = place_of(*lookup.candidates.back());
    if (!lookup.is_certain) check_declared(last, lookup.candidates.back()->name);
    write(last, value);
    for (const std::size_t exit : exits) emitter_.land(exit);
}

} // namespace esokit::sahutorepol
