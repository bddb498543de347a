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

bool is_logical(Form form) {
    return form == Form::And || form == Form::Or || form == Form::Not;
}

bool may_read_previous(Form form) {
    return form == Form::ElseIf || form == Form::Else || form == Form::Computed || form == Form::Eval ||
           form == Form::Import;
}

} // namespace

CodeGenerator::CodeGenerator(const Target& target, Unit& unit, NodeId top, Symbol* action)
    : target_(target), unit_(unit), tree_(unit.script->tree), quirks_(quirks_for(*unit.script, target.quirks)),
      analysis_(tree_, target.symbols, top, action), assembler_(unit, target.store),
      optimizer_(analysis_, assembler_, target.symbols, quirks_) {
    unit.stack_need = analysis_[top].stack_need;
}

void CodeGenerator::script(Ending ending) {
    block(SyntaxTree::root, ending == Ending::One ? Want::Nothing : Want::Cell, ending == Ending::RememberedValue);
    if (ending == Ending::One) give(Value(1.0), Want::Cell, SyntaxTree::root);
    emit(Op::Leave, SyntaxTree::root);
    finish();
}

void CodeGenerator::computed_action(NodeId expression) {
    is_hot_ = target_.optimize;
    action(expression, Want::Cell);
    emit(Op::Leave, expression);
    finish();
}

void CodeGenerator::lone_function(NodeId body) {
    is_hot_ = target_.optimize;
    function_body(body);
    finish();
}

void CodeGenerator::finish() {
    // The list grows while it is worked through.
    for (std::size_t next = 0; next != deferred_.size();) {
        const Deferred work = deferred_[next++];
        assembler_.place(work.start);
        is_hot_ = target_.optimize && work.kind == Deferred::Kind::Function;
        if (work.kind == Deferred::Kind::Function) {
            function_body(work.node);
            continue;
        }
        if (work.kind == Deferred::Kind::Fallback)
            action(work.node, work.want);
        else
            branch_on_action(work.node, work.sense, work.target);
        jump(work.resume, work.node);
    }
    assembler_.finish();
    if (target_.optimize) join_instructions(unit_.code);
}

void CodeGenerator::function_body(NodeId body) {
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
    emit(Op::Remember, node);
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
        Symbol* literal = assembler_.literal(assembler_.value_of(node));
        if (tree_.is_string(node)) literal->cell->flags |= Object::read_only;
        emit(Op::PushCell, node, literal);
    } else {
        give(assembler_.value_of(node), want, node);
    }
}

void CodeGenerator::block(NodeId node, Want want, bool keep) {
    const Vector<NodeId> statements = tree_.children(node);
    if (statements.empty()) {
        emit(Op::PushPrevious, node);
        convert(want, node);
        if (!keep) emit(Op::Forget, node);
    }
    for (std::span<const NodeId> rest = statements; !rest.empty();) {
        const std::span<const NodeId> group = rest.first(chain_length(rest));
        rest = rest.subspan(group.size());
        const Want group_want = rest.empty() ? want : Want::Nothing;
        const bool group_keep = rest.empty() ? keep : analysis_[rest.front()].reads_previous;
        if (group.size() == 1) {
            expression(group.front(), group_want, group_keep);
        } else {
            conditional(group, group_keep ? Want::Cell : group_want);
            if (group_keep) remember(group_want, group.back());
        }
    }
}

// An `if` and the clauses after it become jumps, with no use of the previous value.
std::size_t CodeGenerator::chain_length(std::span<const NodeId> statements) const {
    if (!target_.optimize || analysis_[statements[0]].form != Form::If) return 1;
    std::size_t length = 1;
    for (const NodeId clause : statements.subspan(1)) {
        const Form form = analysis_[clause].form;
        if ((form != Form::ElseIf && form != Form::Else) || analysis_.passes_previous(clause)) break;
        ++length;
        if (form == Form::Else) break;
    }
    return length;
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
    std::optional<Label> fallback;
    if (is_hot_) fallback = want == Want::Nothing ? optimizer_.effect(node) : optimizer_.push(node, want == Want::Cell);
    if (!fallback) return plain_action(node, want);

    const Label resume = assembler_.new_label();
    assembler_.place(resume);
    deferred_.push_back({Deferred::Kind::Fallback, node, *fallback, resume, want});
}

// Jumps if the node's truth equals `sense`.
void CodeGenerator::branch(NodeId node, bool sense, Label target, bool keep) {
    const NodeId inner = tree_.unwrapped(node);
    const NodeFacts& facts = analysis_[inner];
    if (!keep && tree_.kind(inner) == NodeKind::Expression &&
        (is_logical(facts.form) || facts.form == Form::Compare || facts.is_numeric))
        return branch_on_action(inner, sense, target);
    evaluate(node, Want::Either, keep);
    Instruction& test = emit(Op::JumpIf, node);
    test.flag = sense;
    test.jump = target;
}

void CodeGenerator::branch_on_action(NodeId node, bool sense, Label target) {
    const Form form = analysis_[node].form;
    const Label after = assembler_.new_label();
    if (is_logical(form)) {
        step(node);
        const Arguments terms = arguments_of(node);
        const bool deciding = form == Form::Or; // The truth that ends it early.
        for (std::size_t index = 0; index + 1 < terms.size(); ++index)
            branch(terms[index], deciding, deciding == sense ? target : after, terms.keep);
        branch(terms.items.back(), form == Form::Not ? !sense : sense, target, terms.keep);
    } else if (const auto fallback = is_hot_ ? optimizer_.branch(node, sense, target) : std::nullopt) {
        deferred_.push_back({Deferred::Kind::BranchFallback, node, *fallback, after, Want::Nothing, sense, target});
    } else {
        action(node, Want::Either);
        Instruction& test = emit(Op::JumpIf, node);
        test.flag = sense;
        test.jump = target;
    }
    assembler_.place(after);
}

void CodeGenerator::truth_value(NodeId node, Want want) {
    const Label is_false = assembler_.new_label();
    const Label end = assembler_.new_label();
    branch_on_action(node, false, is_false);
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
    const bool was_hot = std::exchange(is_hot_, target_.optimize);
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
    is_hot_ = was_hot;
    give(Value(0.0), want, arguments.expression);
}

void CodeGenerator::body(const Arguments& arguments, std::size_t first) {
    for (std::size_t index = first; index < arguments.size(); ++index)
        evaluate(arguments[index], Want::Nothing, arguments.keep);
}

std::shared_ptr<Unit> compile(const Target& target, const std::shared_ptr<const Script>& script, Ending ending) {
    auto unit = std::allocate_shared<Unit>(Allocator<Unit>(), script);
    CodeGenerator(target, *unit, SyntaxTree::root, nullptr).script(ending);
    return unit;
}

std::shared_ptr<Unit> compile_function(const Target& target, const std::shared_ptr<const Script>& script,
                                       NodeId definition) {
    auto unit = std::allocate_shared<Unit>(Allocator<Unit>(), script);
    const NodeId body = script->tree.children(definition).back();
    CodeGenerator(target, *unit, body, nullptr).lone_function(body);
    return unit;
}

std::shared_ptr<Unit> compile_as(const Target& target, const std::shared_ptr<const Script>& script, NodeId expression,
                                 Symbol& action) {
    auto unit = std::allocate_shared<Unit>(Allocator<Unit>(), script);
    CodeGenerator(target, *unit, expression, &action).computed_action(expression);
    return unit;
}

} // namespace esokit::sts
