#include "sts/compiler/compiler.hpp"

#include "sts/compiler/code_generator.hpp"

#include <algorithm>

namespace esokit::sts {

namespace {

// The library behaves alike in both dialects, as its native functions do.
Quirks quirks_for(const Script& script, Quirks quirks) {
    if (script.is_library()) quirks.shared_literals = quirks.arguments_see_callee = false;
    return quirks;
}

// Under these two quirks, a function is more than its text: its literals change, or its scope opens early.
Effort best_effort_for(const Target& target) {
    if (!target.optimize) return Effort::Plain;
    return target.quirks.shared_literals || target.quirks.arguments_see_callee ? Effort::Fast : Effort::Speculative;
}

bool is_logical(Form form) {
    return form == Form::And || form == Form::Or || form == Form::Not;
}

bool may_read_previous(Form form) {
    return form == Form::ElseIf || form == Form::Else || form == Form::Computed || form == Form::Eval ||
           form == Form::Import;
}

template <class Generate>
std::shared_ptr<Unit> new_unit(const Target& target, const std::shared_ptr<const Script>& script, NodeId top,
                               Symbol* action, const Generate& generate) {
    auto unit = std::allocate_shared<Unit>(Allocator<Unit>(), script);
    CodeGenerator generator(target, *unit, top, action);
    unit->stack_need = generator.stack_need(top);
    unit->code = generate(generator);
    return unit;
}

} // namespace

CodeGenerator::CodeGenerator(const Target& target, Unit& unit, NodeId top, Symbol* action)
    : target_(target), unit_(unit), tree_(unit.script->tree), quirks_(quirks_for(*unit.script, target.quirks)),
      analysis_(tree_, target.symbols, top, action), assembler_(unit, target.store),
      optimizer_(target, analysis_, assembler_), best_effort_(best_effort_for(target)) {}

Vector<Instruction> CodeGenerator::script(Ending ending) {
    defers_loops_ = true;
    block(SyntaxTree::root, ending == Ending::One ? Want::Nothing : Want::Cell, ending == Ending::RememberedValue);
    if (ending == Ending::One) give(Value(1.0), Want::Cell, SyntaxTree::root);
    emit(Op::Leave, SyntaxTree::root);
    return finish();
}

Vector<Instruction> CodeGenerator::computed_action(NodeId expression) {
    effort_ = best_effort_;
    action(expression, Want::Cell);
    emit(Op::Leave, expression);
    return finish();
}

Vector<Instruction> CodeGenerator::lone_function(NodeId definition) {
    function_body(definition);
    return finish();
}

Vector<Instruction> CodeGenerator::lone_loop(NodeId expression, const Instruction* resume) {
    loop(arguments_of(expression), Want::Nothing);
    emit(Op::Resume, expression, {}, resume);
    return finish();
}

Vector<Instruction> CodeGenerator::finish() {
    // The list grows while it is worked through.
    for (std::size_t next = 0; next != deferred_.size();) {
        const Deferred work = deferred_[next++];
        assembler_.place(work.start);
        optimizer_.bound_variables().clear();
        effort_ = work.effort;
        if (work.kind == Deferred::Kind::Fallback)
            plain_action(work.node, work.want);
        else if (work.kind == Deferred::Kind::BranchFallback)
            plain_branch(work.node, work.sense, work.target);
        else if (target_.optimize && target_.is_running())
            emit(Op::CompileFunction, work.node, {}, static_cast<const Instruction*>(nullptr));
        else
            function_body(work.node);
        if (work.kind != Deferred::Kind::Function) jump(work.resume, work.node);
    }
    Vector<Instruction> code = assembler_.finish();
    if (target_.optimize) join_instructions(code);
    if (target_.is_running())
        for (Instruction& instruction : code)
            instruction.handler = target_.handlers[static_cast<std::size_t>(instruction.op)];
    return code;
}

void CodeGenerator::function_body(NodeId definition) {
    const Vector<NodeId> items = tree_.children(definition);
    const NodeId body = items.back();
    for (const NodeId parameter : std::span(items).subspan(2, items.size() - 3))
        if (tree_.is_string(parameter))
            optimizer_.bound_variables().push_back(&target_.symbols.intern(tree_.string(parameter)));
    effort_ = best_effort_;
    if (analysis_[body].reads_previous) emit(Op::Forget, body);
    evaluate(body, Want::Cell, false);
    emit(Op::Return, body);
}

void CodeGenerator::give(Value value, Want want, NodeId node) {
    if (want != Want::Nothing) emit(Op::PushConstant, node, assembler_.constant(std::move(value)));
}

// From a slot that may be a cell.
void CodeGenerator::convert(Want want, NodeId node) {
    if (want == Want::Nothing) emit(Op::Pop, node);
    if (want == Want::Contents) emit(Op::Read, node);
}

void CodeGenerator::remember(Want want, NodeId node) {
    emit(Op::Remember, node).flag = want == Want::Cell;
    convert(want, node);
}

// An action's step comes after its arguments, just before it acts. One that decides what runs has its step first.
void CodeGenerator::step(NodeId expression) {
    if (target_.emit_steps) emit(Op::Step, expression);
}

Instruction& CodeGenerator::act(Op op, NodeId expression, Operand a, Operand b) {
    step(expression);
    return emit(op, expression, a, b);
}

CodeGenerator::Arguments CodeGenerator::arguments_of(NodeId expression) const {
    return {expression, analysis_.arguments(expression), analysis_.passes_previous(expression)};
}

void CodeGenerator::evaluate(NodeId node, Want want, bool keep) {
    if (tree_.is_block(node))
        block(node, want, keep);
    else if (tree_.kind(node) == NodeKind::Expression)
        expression(node, want, keep);
    else
        word(node, want);
}

void CodeGenerator::word(NodeId node, Want want) {
    if (Symbol* variable = analysis_[node].symbol) {
        if (variable->name == rest_name) emit(Op::BindRest, node);
        emit(want == Want::Cell ? Op::PushCell : Op::PushContents, node, variable);
        if (want == Want::Nothing) emit(Op::Pop, node);
    } else if (want == Want::Cell && quirks_.shared_literals && tree_.kind(node) != NodeKind::Variable) {
        Symbol* literal = assembler_.literal(assembler_.value_of(tree_, node));
        if (tree_.is_string(node)) literal->cell->flags |= Cell::read_only;
        emit(Op::PushCell, node, literal);
    } else {
        give(assembler_.value_of(tree_, node), want, node);
    }
}

void CodeGenerator::block(NodeId node, Want want, bool keep) {
    const Vector<NodeId> statements = tree_.children(node);
    if (statements.empty()) {
        emit(Op::PushPrevious, node);
        convert(want, node);
        if (!keep) emit(Op::Forget, node);
    }
    Vector<const Symbol*>& bound = optimizer_.bound_variables();
    const std::size_t bound_before = bound.size();
    // An `if` and the clauses after it become jumps, with no use of the previous value.
    for (std::span<const NodeId> rest = statements; !rest.empty();) {
        const std::span<const NodeId> group = rest.first(target_.optimize ? analysis_.chain_length(rest) : 1);
        rest = rest.subspan(group.size());
        const Want group_want = rest.empty() ? want : Want::Nothing;
        const bool group_keep = rest.empty() ? keep : analysis_[rest.front()].reads_previous;
        if (group.size() == 1) {
            expression(group.front(), group_want, group_keep);
            if (const Symbol* local =
                    effort_ == Effort::Speculative ? analysis_.local_bound_by(group.front()) : nullptr)
                bound.push_back(local);
        } else {
            conditional(group, group_keep ? Want::Cell : group_want);
            if (group_keep) remember(group_want, group.back());
        }
    }
    bound.resize(bound_before);
}

void CodeGenerator::expression(NodeId node, Want want, bool keep) {
    const Form form = analysis_[node].form;
    if (form == Form::Sequence) return sequence(node, want, keep);
    action(node, keep ? Want::Cell : want);
    if (keep)
        remember(want, node);
    else if (may_read_previous(form))
        emit(Op::Forget, node); // So that it holds no external value open.
}

void CodeGenerator::sequence(NodeId node, Want want, bool keep) {
    const Arguments blocks = arguments_of(node);
    for (std::size_t index = 0; index < blocks.size(); ++index) {
        const bool is_last = index + 1 == blocks.size();
        const Want first_want = is_last || want == Want::Nothing ? want : Want::Cell;
        evaluate(blocks[index], index == 0 ? first_want : Want::Nothing, is_last ? keep : blocks.keep);
    }
    if (blocks.size() > 1 && want == Want::Contents) emit(Op::Read, node);
}

void CodeGenerator::action(NodeId node, Want want) {
    std::optional<Fallback> fallback;
    if (effort_ != Effort::Plain && want != Want::Nothing)
        fallback = optimizer_.push(node, want == Want::Cell, effort_);
    if (effort_ != Effort::Plain && want != Want::Contents && !fallback)
        fallback = optimizer_.effect(node, want != Want::Nothing, effort_);
    if (fallback)
        defer(*fallback, {.kind = Deferred::Kind::Fallback, .node = node, .want = want});
    else
        plain_action(node, want);
}

// The run has just been made. Only the fallback of the best effort has runs in it, which bounds the size of the code.
void CodeGenerator::defer(const Fallback& fallback, Deferred work) {
    work.start = fallback.label;
    work.resume = assembler_.new_label();
    if (fallback.is_likely && effort_ == Effort::Speculative) work.effort = Effort::Fast;
    assembler_.place(work.resume);
    deferred_.push_back(work);
}

// Jumps if the node's truth equals `sense`.
void CodeGenerator::branch(NodeId node, bool sense, Label target, bool keep) {
    if (keep) {
        evaluate(node, Want::Either, keep);
        return jump_if(node, sense, target);
    }
    const NodeId inner = tree_.unwrapped(node);
    if (tree_.kind(inner) == NodeKind::Expression && is_logical(analysis_[inner].form))
        return branch_on_logic(inner, sense, target);
    if (const auto fallback =
            effort_ != Effort::Plain ? optimizer_.branch(inner, sense, target, effort_) : std::nullopt)
        return defer(*fallback,
                     {.kind = Deferred::Kind::BranchFallback, .node = inner, .sense = sense, .target = target});
    evaluate(node, Want::Either, false);
    jump_if(node, sense, target);
}

void CodeGenerator::branch_on_logic(NodeId node, bool sense, Label target) {
    const Form form = analysis_[node].form;
    const Label after = assembler_.new_label();
    step(node);
    const Arguments terms = arguments_of(node);
    const bool deciding = form == Form::Or; // The truth that ends it early.
    for (std::size_t index = 0; index + 1 < terms.size(); ++index)
        branch(terms[index], deciding, deciding == sense ? target : after, terms.keep);
    branch(terms.items.back(), form == Form::Not ? !sense : sense, target, terms.keep);
    assembler_.place(after);
}

// For a word or an expression.
void CodeGenerator::plain_branch(NodeId node, bool sense, Label target) {
    if (tree_.kind(node) == NodeKind::Expression)
        plain_action(node, Want::Either);
    else
        word(node, Want::Either);
    jump_if(node, sense, target);
}

void CodeGenerator::jump_if(NodeId node, bool sense, Label target) {
    Instruction& test = emit(Op::JumpIf, node);
    test.flag = sense;
    test.jump = target;
}

void CodeGenerator::truth_value(NodeId node, Want want) {
    const Label is_false = assembler_.new_label();
    const Label end = assembler_.new_label();
    branch_on_logic(node, false, is_false);
    give(Value(1.0), want, node);
    if (want != Want::Nothing) jump(end, node);
    assembler_.place(is_false);
    give(Value(0.0), want, node);
    assembler_.place(end);
}

void CodeGenerator::conditional(std::span<const NodeId> clauses, Want want) {
    const Label ran = assembler_.new_label();
    step(clauses.front());
    if (analysis_[clauses.front()].form != Form::If) emit(Op::JumpIfPrevious, clauses.front()).jump = ran;

    for (const NodeId clause : clauses) {
        const Arguments arguments = arguments_of(clause);
        if (analysis_[clause].form == Form::Else) {
            body(arguments, 0);
            assembler_.place(ran);
            return give(Value(1.0), want, clause);
        }
        const Label next = assembler_.new_label();
        branch(arguments[0], false, next, arguments.keep);
        body(arguments, 1);
        if (clause != clauses.back() || want != Want::Nothing) jump(ran, clause);
        assembler_.place(next);
    }

    const Label end = assembler_.new_label();
    give(Value(0.0), want, clauses.back());
    if (want != Want::Nothing) jump(end, clauses.back());
    assembler_.place(ran);
    give(Value(1.0), want, clauses.back());
    assembler_.place(end);
}

// The test comes last, so that a round takes one jump.
void CodeGenerator::loop(const Arguments& arguments, Want want) {
    if (defers_loops_ && target_.optimize && target_.is_running()) {
        emit(Op::CompileLoop, arguments.expression, {}, static_cast<const Instruction*>(nullptr));
        return give(Value(0.0), want, arguments.expression);
    }
    const Effort outer_effort = std::exchange(effort_, best_effort_);
    const Label round = assembler_.new_label();
    const Label test = assembler_.new_label();
    step(arguments.expression);
    jump(test, arguments.expression);
    assembler_.place(round);
    // A round without an action counts as one, or no step limit could end it.
    const auto starts_with_action = [this](NodeId item) {
        return item + 1 < tree_.end(item) && analysis_[item + 1].form != Form::Sequence;
    };
    if (std::ranges::none_of(arguments.items, starts_with_action)) step(arguments.expression);
    body(arguments, 1);
    assembler_.place(test);
    branch(arguments[0], true, round, arguments.keep);
    effort_ = outer_effort;
    give(Value(0.0), want, arguments.expression);
}

void CodeGenerator::body(const Arguments& arguments, std::size_t first) {
    for (std::size_t index = first; index < arguments.size(); ++index)
        evaluate(arguments[index], Want::Nothing, arguments.keep);
}

std::shared_ptr<Unit> compile(const Target& target, const std::shared_ptr<const Script>& script, Ending ending) {
    return new_unit(target, script, SyntaxTree::root, nullptr,
                    [&](CodeGenerator& generator) { return generator.script(ending); });
}

const Instruction* compile_part(const Target& target, Unit& unit, const Instruction& stub) {
    const bool is_loop = stub.op == Op::CompileLoop;
    CodeGenerator generator(target, unit, is_loop ? stub.node : unit.script->tree.children(stub.node).back(), nullptr);
    return unit.parts
        .emplace_back(is_loop ? generator.lone_loop(stub.node, &stub + 1) : generator.lone_function(stub.node))
        .data();
}

std::shared_ptr<Unit> compile_function(const Target& target, const std::shared_ptr<const Script>& script,
                                       NodeId definition) {
    const NodeId body = script->tree.children(definition).back();
    return new_unit(target, script, body, nullptr,
                    [&](CodeGenerator& generator) { return generator.lone_function(definition); });
}

std::shared_ptr<Unit> compile_as(const Target& target, const std::shared_ptr<const Script>& script, NodeId expression,
                                 Symbol& action) {
    return new_unit(target, script, expression, &action,
                    [&](CodeGenerator& generator) { return generator.computed_action(expression); });
}

} // namespace esokit::sts
