#include "sts/compiler/code_generator.hpp"

#include <algorithm>

namespace esokit::sts {

void CodeGenerator::plain_action(NodeId node, Want want) {
    const Arguments arguments = arguments_of(node);
    // These take one argument, and give a slot.
    const auto unary = [&](Op op, NodeId argument) {
        evaluate(argument, Want::Contents, arguments.keep);
        act(op, node);
        convert(want, node);
    };
    const auto drop_if_unwanted = [&] {
        if (want == Want::Nothing) emit(Op::Pop, node);
    };

    switch (analysis_[node].form) {
    case Form::Named:
    case Form::CallValue: return call(arguments, want);
    case Form::Computed: // The step is in the code that it runs.
        evaluate(node + 1, Want::Contents, false);
        emit(Op::RunComputed, node, unit_.computed.emplace_back(std::make_unique<ComputedCode>()).get());
        return convert(want, node);
    case Form::Sequence: return sequence(node, want, false);
    case Form::TooFew: return too_few(node);
    case Form::Native:
    case Form::Copy:
    case Form::SizeOf:
    case Form::TypeOf:
    case Form::Char:
    case Form::Asc:
    case Form::Insert:
    case Form::Remove:
    case Form::Replace: return native(arguments, want);
    case Form::Local:
    case Form::Global: return bind(arguments, want);
    case Form::If:
    case Form::ElseIf:
    case Form::Else: return conditional({&node, 1}, want);
    case Form::Loop: return loop(arguments, want);
    case Form::Function: return function(arguments, want);
    case Form::Import: defers_loops_ = true; return unary(Op::Import, arguments[0]);
    case Form::Eval: return unary(Op::Eval, arguments[0]);
    case Form::LibraryNative: return unary(Op::LibraryNative, arguments[0]);
    case Form::SelfName: step(node); return give(target_.store.string(unit_.script->file_name), want, node);
    case Form::And:
    case Form::Or:
    case Form::Not: return truth_value(node, want);
    case Form::Arithmetic:
    case Form::Math: arithmetic(arguments); return drop_if_unwanted();
    case Form::Pass:
        for (const NodeId item : arguments.items)
            evaluate(item, item == arguments.items.back() ? want : Want::Nothing, arguments.keep);
        return step(node);
    case Form::Set:
        evaluate(arguments[0], Want::Cell, arguments.keep);
        evaluate(arguments[1], Want::Either, arguments.keep);
        act(Op::Set, node);
        return give(Value(1.0), want, node);
    case Form::Get:
        // On a type without elements, it gives the very cell that it was given.
        evaluate(arguments[0], want == Want::Cell ? want : want_before(arguments[1]), arguments.keep);
        evaluate(arguments[1], Want::Either, arguments.keep);
        act(Op::Get, node).flag = want == Want::Cell;
        return drop_if_unwanted();
    case Form::Compare:
        push_read_late(arguments);
        act(Op::Compare, node).operation = analysis_.builtin(node).operation;
        return drop_if_unwanted();
    case Form::Increment:
    case Form::Decrement:
        evaluate(arguments[0], Want::Cell, arguments.keep);
        act(Op::Adjust, node, &analysis_.builtin(node).action).operation =
            analysis_[node].form == Form::Increment ? Operator::Add : Operator::Subtract;
        return drop_if_unwanted();
    }
}

// How to hold an argument that is read after `later` has run.
Want CodeGenerator::want_before(NodeId later) const {
    return analysis_[later].is_inert ? Want::Either : Want::Cell;
}

void CodeGenerator::push_read_late(const Arguments& arguments) {
    std::size_t first_safe = arguments.size();
    while (first_safe > 1 && analysis_[arguments[first_safe - 1]].is_inert) --first_safe;
    for (std::size_t index = 0; index < arguments.size(); ++index)
        evaluate(arguments[index], index + 1 < first_safe ? Want::Cell : Want::Either, arguments.keep);
}

void CodeGenerator::native(const Arguments& arguments, Want want) {
    const NodeId node = arguments.expression;
    const Meaning& meaning = analysis_[node].symbol->meaning;
    const bool is_soft = quirks_.soft_missing_variable && meaning.builtin != nullptr && meaning.builtin->is_soft;
    const Label run = assembler_.new_label();

    if (meaning.action->reading == Reading::Values) {
        push_read_late(arguments);
    } else {
        for (std::size_t index = 0; index < arguments.size(); ++index) {
            const NodeId item = arguments[index];
            const bool is_guarded = is_soft && (tree_.is_block(item) || analysis_[item].symbol != nullptr);
            if (is_guarded) emit(Op::Guard, item, {}, arguments.size() - index).jump = run;
            evaluate(item, meaning.action->reading == Reading::Cells ? Want::Cell : Want::Contents, arguments.keep);
            if (is_guarded) emit(Op::Unguard, item);
        }
    }
    assembler_.place(run);
    const Form form = analysis_[node].form;
    if (target_.optimize && form >= Form::Insert && form <= Form::Replace) {
        act(member_of(Op::Insert, Form::Insert, form), node, meaning.action, arguments.size());
        return give(Value(1.0), want, node);
    }
    act(Op::RunAction, node, meaning.action, arguments.size()).flag = is_soft;
    if (want == Want::Nothing || meaning.action->reading == Reading::Cells) convert(want, node);
}

void CodeGenerator::bind(const Arguments& arguments, Want want) {
    const NodeId node = arguments.expression;
    const bool is_global = analysis_[node].form == Form::Global;
    if (arguments.size() == 1 || !tree_.is_string(arguments[0])) {
        push_read_late(arguments);
        act(Op::BindNamed, node, {}, arguments.size()).flag = is_global;
        return convert(want, node);
    }
    evaluate(arguments[1], Want::Either, arguments.keep);
    Symbol& name = target_.symbols.intern(tree_.string(arguments[0]));
    act(is_global ? Op::Global : Op::Local, node, &name).flag = want != Want::Nothing;
    if (want == Want::Contents) emit(Op::Read, node);
}

void CodeGenerator::arithmetic(const Arguments& arguments) {
    const Builtin& builtin = analysis_.builtin(arguments.expression);
    const bool is_number = analysis_.gives_number(arguments[0]);
    evaluate(arguments[0], is_number ? Want::Contents : Want::Either, arguments.keep);
    if (arguments.size() == 1) step(arguments.expression);
    if (!is_number) emit(Op::RequireNumber, arguments[0], &builtin.action);
    for (std::size_t index = 1; index < arguments.size(); ++index) {
        evaluate(arguments[index], Want::Either, arguments.keep);
        if (index + 1 == arguments.size()) step(arguments.expression);
        emit(Op::Calculate, arguments[index], &builtin.action).operation = builtin.operation;
    }
    if (arguments.size() > 1) return;
    const MathFunction unary =
        builtin.form == Form::Math ? builtin.math : unary_meaning(builtin.operation, quirks_.unary_sign_is_abs);
    if (unary != nullptr) emit(Op::Math, arguments.expression, unary);
}

void CodeGenerator::call(const Arguments& arguments, Want want) {
    const NodeId node = arguments.expression;
    const bool is_named = analysis_[node].form == Form::Named;
    Symbol* name = is_named ? analysis_[node].symbol : nullptr;
    const std::span<const NodeId> passed = std::span(arguments.items).subspan(is_named ? 0 : 1);
    const bool opens_early = quirks_.arguments_see_callee;

    if (!is_named) evaluate(arguments[0], opens_early ? Want::Contents : Want::Cell, arguments.keep);
    if (opens_early) emit(Op::OpenCall, node, name);
    for (std::size_t index = 0; index < passed.size(); ++index) {
        evaluate(passed[index], Want::Cell, arguments.keep);
        if (opens_early) emit(Op::BindArgument, passed[index], {}, index);
    }
    const Op enter = is_named ? Op::Call : Op::CallValue;
    act(opens_early ? Op::FinishCall : enter, node, name, passed.size()).flag = has_literal_keys(passed);
    convert(want, node);
}

// Whether the arguments look like those of `hashmap` or `hashmap-set` for a record. It is only a hint.
bool CodeGenerator::has_literal_keys(std::span<const NodeId> passed) const {
    for (std::size_t index = passed.size() % 2; index < passed.size(); index += 2)
        if (!tree_.is_string(passed[index])) return false;
    return target_.optimize;
}

void CodeGenerator::function(const Arguments& arguments, Want want) {
    const NodeId code = arguments.items.back();
    const std::size_t name_count = arguments.size() - 1;
    for (std::size_t index = 0; index < name_count; ++index) {
        const NodeId item = arguments[index];
        if (index != 0 && tree_.is_block(item) && tree_.end(item) == item + 1)
            give(Value(), Want::Contents, item); // It names no parameter, whatever the previous value is.
        else
            evaluate(item, Want::Contents, arguments.keep);
    }

    const Label entry = assembler_.new_label();
    Instruction& make = act(Op::MakeFunction, arguments.expression, stack_need(code), name_count);
    make.jump = entry;
    make.flag = std::ranges::all_of(std::span(arguments.items).subspan(1, name_count - 1),
                                    [this](NodeId item) { return tree_.is_string(item); });
    deferred_.push_back({Deferred::Kind::Function, arguments.expression, entry});
    defers_loops_ = true;
    convert(want, arguments.expression);
}

// It is an error only if it runs.
void CodeGenerator::too_few(NodeId node) {
    const Action& wanted = *analysis_[node].symbol->meaning.action;
    const std::string message = count_mismatch(wanted.name, wanted.least, wanted.most, tree_.children(node).size() - 1);
    act(Op::Fail, node, assembler_.constant(target_.store.string(message)));
}

} // namespace esokit::sts
