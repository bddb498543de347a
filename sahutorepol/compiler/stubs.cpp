#include "sahutorepol/compiler/stubs.hpp"

#include "sahutorepol/analysis/messages.hpp"
#include "sahutorepol/compiler/emitter.hpp"

#include <algorithm>

namespace esokit::sahutorepol {
namespace {

class StubEmitter : public Emitter {
public:
    StubEmitter(Runtime& runtime, Function::Role role, std::string_view types, Module* module = nullptr)
        : Emitter(runtime, runtime.code.functions.emplace_back(Function{.role = role, .module = module})) {
        for (const char type : types) parameters.push_back(add_register(type));
        end_parameters();
    }

    Operand hold(char type) { return load_held(function().held.add(type, no_name)); }

    Function& finish(Operand result) {
        emit({.op = Op::Return, .a = result.index});
        return function();
    }
    Function& finish() { return finish(construct('f')); }

    Vector<Operand> parameters;
};

Function& build_catcher(Runtime& runtime, Module* module, char type) {
    StubEmitter stub(runtime, Function::Role::Catcher, {&type, 1}, module);
    stub.emit({.op = Op::StoreCell, .a = stub.parameters[0].index, .b = stub.hold(cell_type).index});
    return stub.finish();
}

Function& build_primitive_stub(Runtime& runtime, const Builtin& primitive) {
    const bool has_owner = primitive.role == Builtin::Role::Member;
    StubEmitter stub(runtime, Function::Role::Primitive, primitive.parameter_types());
    stub.function().name = Name(primitive.name);
    Vector<Operand> operands = stub.parameters;
    if (has_owner) operands.insert(operands.begin(), stub.hold(primitive.operands.front()));
    return stub.finish(stub.apply(primitive, operands));
}

Function& build_adapter(Runtime& runtime, const Function& callee, std::string_view arguments) {
    const std::string_view parameters =
        std::string_view(callee.own_registers.types).substr(0, callee.signature->size());
    // A primitive belongs to no file, but an object given to it needs a file's catchers. It converts to no defined
    // type.
    Module* module = callee.module != nullptr ? callee.module : &runtime.code.modules.front();
    StubEmitter stub(runtime, Function::Role::Adapter, arguments, module);
    stub.move_to(callee.header);
    stub.function().source = callee.source;
    stub.function().name = callee.name;

    if (callee.name == return_method && callee.role == Function::Role::Catcher && arguments.size() == 1)
        return stub.finish(stub.fail('f', messages::not_fished(arguments.front())));
    if (callee.role == Function::Role::Empty)
        return stub.finish(
            stub.fail('f', messages::too_many_arguments(callee.title(), 0, arguments.size()) +
                               "; it is what a new `f` holds, and what a function without `__mr` gives"));

    if (callee.takes_object && arguments.size() > parameters.size())
        return stub.finish(
            stub.fail('f', messages::too_many_arguments(callee.title(), parameters.size(), arguments.size(), true)));

    const Vector<Operand> fitted = stub.fit_arguments(callee.title(), parameters, stub.parameters);
    // Constructing an argument can need this same adapter again, so then it must count towards the depth.
    stub.function().is_visible =
        callee.is_visible && std::ranges::count(stub.function().code, Op::NewObject, &Instruction::op) > 0;
    return stub.finish(stub.call({stub.function().closure_register(), 'f'}, fitted));
}

Function& build_fisher(Runtime& runtime, char type) {
    StubEmitter stub(runtime, Function::Role::Fisher, "m");
    stub.call(stub.parameters[0], std::array{stub.hold(type)});
    return stub.finish();
}

Function& build_slice_fisher(Runtime& runtime) {
    StubEmitter stub(runtime, Function::Role::Fisher, "m");
    const Operand callback = stub.parameters[0];
    const Operand slice = stub.hold('s');
    const std::size_t slice_alone = stub.jump(Op::JumpUnlessPair, callback);
    stub.call(callback, std::array{stub.hold('i'), slice});
    stub.finish();
    stub.land(slice_alone);
    stub.call(callback, {&slice, 1});
    return stub.finish();
}

} // namespace

Function& build_initializer(Runtime& runtime, Module& module, char owner, Name member, Span library) {
    StubEmitter stub(runtime, Function::Role::Initializer, {&owner, 1}, &module);
    const Operand value = library.source != nullptr ? *stub.take(library, member) : stub.construct(member.type());
    stub.set_member(stub.parameters[0], member, value);
    return stub.finish(value);
}

Function& build_worker(Runtime& runtime, Function& function, Vector<Function*> shapes) {
    const std::size_t count = function.signature->size();
    StubEmitter stub(runtime, Function::Role::Worker,
                     function.own_registers.types.substr(0, count) + function.held.types);
    Function& worker = stub.function();
    worker.works_for = &function;
    worker.has_loop = function.has_loop;
    worker.shapes = std::move(shapes);
    worker.name = function.name;
    worker.source = function.source;
    worker.header = function.header;
    stub.move_to(function.header);

    const std::span<const Operand> parameters(stub.parameters);
    const Operand result = stub.call(stub.make_closure(function, parameters.subspan(count)), parameters.first(count));
    if (worker.shapes.empty()) return stub.finish(result);
    for (const Function* shape : worker.shapes)
        if (shape->held.size() == 1) worker.result_type = shape->held.value_type(0);
    return stub.finish(stub.produce(worker.result_type, {.op = Op::OpenClosure, .b = result.index}));
}

Function& fisher(Runtime& runtime, char type) {
    Function*& stub = runtime.code.stubs[runtime.code.intern(String(1, type))];
    if (stub == nullptr) stub = &build_fisher(runtime, type);
    return *stub;
}

Function& slice_fisher(Runtime& runtime) {
    Function*& stub = runtime.code.stubs[runtime.code.intern("is")];
    if (stub == nullptr) stub = &build_slice_fisher(runtime);
    return *stub;
}

Function& primitive_stub(Runtime& runtime, const Builtin& primitive) {
    Function*& stub = runtime.code.stubs[&primitive];
    if (stub == nullptr) stub = &build_primitive_stub(runtime, primitive);
    return *stub;
}

Function& catcher(Runtime& runtime, Module& module, char type) {
    Function*& stub = module.catchers[type];
    if (stub == nullptr) stub = &build_catcher(runtime, &module, type);
    return *stub;
}

Function& return_method_stub(Runtime& runtime) {
    Function*& stub = runtime.code.stubs[&return_method];
    if (stub == nullptr) {
        stub = &build_catcher(runtime, nullptr, 'f');
        stub->name = return_method;
    }
    return *stub;
}

Function& adapter(Runtime& runtime, Function& callee, Signature arguments) {
    for (const auto& [signature, stub] : callee.adapters)
        if (signature == arguments) return *stub;
    return *callee.adapters.emplace_back(arguments, &build_adapter(runtime, callee, *arguments)).second;
}

} // namespace esokit::sahutorepol
