// The body of an inlined function as terms. Its locals become scratch symbols.

#include "sts/compiler/term_builder.hpp"

#include <algorithm>

namespace esokit::sts {

const Term* TermBuilder::function_result(NodeId body, const Term* done) {
    const SyntaxTree& tree = facts_->tree();
    const Vector<NodeId> statements = tree.is_block(body) ? tree.children(body) : Vector<NodeId>{};
    if (statements.empty()) return nullptr;
    const bool ends_in_statement =
        inlinings_.back()->use == Use::Statement || (*facts_)[statements.back()].form == Form::Set;
    if (!add_statements(std::span(statements).first(statements.size() - (ends_in_statement ? 0 : 1)), done))
        return nullptr;
    if (inlinings_.back()->use == Use::Statement) return done;
    const Term* result = ends_in_statement ? number(1) : build(statements.back());
    if (result == nullptr) return nullptr;

    // The function's own cells are about to lose their names.
    const auto is_result = [&](const Name& name) { return name.is_own && name.term == &result->last(); };
    const bool is_fresh =
        result->is_fresh || std::ranges::any_of(std::span(names_).subspan(inlinings_.back()->first_name), is_result);
    return make({.kind = Term::Kind::Then,
                 .is_number = result->is_number,
                 .is_fresh = is_fresh,
                 .first = done,
                 .second = result});
}

bool TermBuilder::add_statements(std::span<const NodeId> statements, const Term*& done) {
    while (!statements.empty()) {
        const std::span<const NodeId> group = statements.first(facts_->chain_length(statements));
        statements = statements.subspan(group.size());
        if (!add(done, (*facts_)[group.front()].form == Form::If ? conditional(group) : statement(group.front())))
            return false;
    }
    return true;
}

const Term* TermBuilder::conditional(std::span<const NodeId> clauses) {
    const Vector<NodeId> items = facts_->arguments(clauses.front());
    const bool is_else = (*facts_)[clauses.front()].form == Form::Else;
    const Term* condition = is_else ? nullptr : build(items.front());
    if (!is_else && condition == nullptr) return nullptr;

    const Term* body = nullptr;
    if (!add_blocks(std::span(items).subspan(is_else ? 0 : 1), body)) return nullptr;
    if (is_else) return body;

    const Term* otherwise = clauses.size() > 1 ? conditional(clauses.subspan(1)) : nullptr;
    if (clauses.size() > 1 && otherwise == nullptr) return nullptr;
    return make({.kind = Term::Kind::If, .first = condition, .second = body, .third = otherwise});
}

// For code that may not run, so what its new locals mean afterwards is not known.
bool TermBuilder::add_blocks(std::span<const NodeId> blocks, const Term*& done) {
    const std::size_t first_local = names_.size();
    for (const NodeId block : blocks) {
        const Vector<NodeId> statements = facts_->tree().children(block);
        if (statements.empty() || !add_statements(statements, done)) return false;
    }
    for (Name& name : std::span(names_).subspan(first_local)) name = {name.symbol, nullptr, false};
    return true;
}

const Term* TermBuilder::loop(NodeId node, const Vector<NodeId>& arguments) {
    // Until a round binds one of its locals, the name may mean that of the round before.
    const SyntaxTree& tree = facts_->tree();
    for (NodeId inner = node; inner < tree.end(node); ++inner)
        if (const Symbol* local = facts_->local_bound_by(inner); local != nullptr && own_variable(local) == nullptr)
            bind({local, nullptr, false});

    const std::size_t changes_before = change_count_;
    const Term* condition = build(arguments.front());
    const Term* body = nullptr;
    if (condition == nullptr || !add_blocks(std::span(arguments).subspan(1), body) || change_count_ != changes_before)
        return nullptr;
    return make({.kind = Term::Kind::Loop, .first = condition, .second = body});
}

const Term* TermBuilder::statement(NodeId node) {
    const Form form = (*facts_)[node].form;
    Vector<NodeId> arguments = facts_->arguments(node);
    if (form == Form::Loop) return loop(node, arguments);
    if (const Symbol* name = facts_->local_bound_by(node)) {
        const Term* value = build(arguments[1]);
        if (const Term* known = own_variable(name)) return store(known, value);
        const Term* local = scratch();
        if (local != nullptr) bind({name, local, true});
        return store(local, value);
    }
    if (form == Form::Set || form == Form::Increment || form == Form::Decrement)
        return assignment(node, arguments, nullptr);

    const Function* callee = expect_callee(node, arguments);
    if (callee != nullptr && callee->native == nullptr && inlinings_.back()->use != Use::PureValue)
        return inlined(*callee, arguments, Use::Statement);
    if (callee != nullptr && callee->native != nullptr && callee->native->intrinsic == Intrinsic::Assign)
        return arguments.size() == 2 ? assignment(node, arguments, callee->native) : nullptr;
    const Term* unused = build(node); // It may still be an error.
    return store(scratch(), unused);
}

const Term* TermBuilder::assignment(NodeId node, const Vector<NodeId>& arguments, const Action* compound) {
    if (!facts_->is_plain_variable(arguments[0])) return nullptr;
    Symbol& name = *(*facts_)[arguments[0]].symbol;
    const Term* target = inlinings_.back()->use == Use::PureValue ? own_variable(&name) : variable(name);
    if (target == nullptr || target->kind == Term::Kind::Literal) return nullptr;

    const Form form = (*facts_)[node].form;
    if (form == Form::Set) return store(target, build(arguments[1]));
    if (compound != nullptr) return store(target, arithmetic(compound->operation, target, build(arguments[1])));
    return store(target, arithmetic(Operator::Add, target, number(form == Form::Increment ? 1 : -1)));
}

void TermBuilder::bind(const Name& name) {
    names_.push_back(name);
    ever_bound_.push_back(name.symbol);
}

// Null unless the innermost inlined function may change this variable.
const Term* TermBuilder::own_variable(const Symbol* symbol) const {
    for (std::size_t index = names_.size(); index-- > inlinings_.back()->first_name;)
        if (const Name& name = names_[index]; name.symbol == symbol)
            return name.is_own && name.term->kind == Term::Kind::Scratch ? name.term : nullptr;
    return nullptr;
}

const Term* TermBuilder::scratch() {
    return make({.kind = Term::Kind::Scratch, .is_fresh = false, .a = new_scratch()});
}

const Term* TermBuilder::store(const Term* target, const Term* value) {
    if (target == nullptr || value == nullptr || (value->is_irrevocable && !is_infallible(*target))) return nullptr;
    const Op op = target->kind == Term::Kind::Scratch ? Op::Spill : Op::Change;
    if (op == Op::Change && ++change_count_ > most_changes) return nullptr;
    return make({.kind = Term::Kind::Store, .op = op, .a = target->a, .first = value});
}

// Puts a statement after those in `done`, which may be none.
bool TermBuilder::add(const Term*& done, const Term* statement) {
    done = statement == nullptr ? nullptr : make({.kind = Term::Kind::Then, .first = done, .second = statement});
    return done != nullptr;
}

} // namespace esokit::sts
