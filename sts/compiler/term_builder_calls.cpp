// Calls as terms: the library's intrinsics, and the script's own functions, inlined.
//
// A function can be inlined if it has no loop, and its statements only assign to variables. Its names then need no
// bindings, because all the code that could look for them is in the same run. If anything goes wrong, the fallback
// makes the real call, so an error has its true chain of calls.
//
// Within a larger expression, it may assign only to its own locals. A call that makes up a whole run may change any
// variable or argument, provisionally.

#include "sts/compiler/term_builder.hpp"
#include "sts/library/infix.hpp"
#include "sts/library/library.hpp"

#include <algorithm>

namespace esokit::sts {

namespace {

constexpr std::size_t most_inlined_nodes = 200;

} // namespace

// Every operand must turn out to be a number: a string could be an operator, and change how the rest is read.
class TermBuilder::InfixReader {
public:
    InfixReader(TermBuilder& builder, const Vector<NodeId>& items) : builder_(builder), items_(items) {}

    const Term* read() {
        const bool is_sound = read_infix(items_.size(), *this).kind == InfixFault::Kind::None;
        return is_sound ? builder_.checked_number(operands_.back()) : nullptr;
    }

    std::string_view word(std::size_t index) {
        const SyntaxTree& tree = builder_.facts_->tree();
        word_ = tree.is_string(items_[index]) ? tree.string(items_[index]) : String();
        return word_;
    }

    void operand(std::size_t index) {
        operands_.push_back(builder_.facts_->tree().is_string(items_[index]) ? nullptr : builder_.build(items_[index]));
    }

    void prefix(const Infix& infix) {
        const Term*& top = operands_.back();
        if (infix.name == "!")
            top = compared(Operator::Equal, top, builder_.number(0));
        else
            top = builder_.math(infix.name == "~"
                                    ? invert_bits
                                    : unary_meaning(infix.name == "-" ? Operator::Subtract : Operator::Add, false),
                                top);
    }

    void binary(const Infix& infix) {
        const Term* right = operands_.back();
        operands_.pop_back();
        const Term*& left = operands_.back();
        if (infix.precedence <= and_precedence) {
            left = truth(left); // Both sides are always evaluated.
            left = builder_.arithmetic(infix.precedence == and_precedence ? Operator::Multiply : Operator::BitOr, left,
                                       truth(right));
        } else {
            left = infix.operation >= Operator::Equal ? compared(infix.operation, left, right)
                                                      : builder_.arithmetic(infix.operation, left, right);
        }
    }

private:
    const Term* compared(Operator relation, const Term* left, const Term* right) {
        left = builder_.checked_number(left);
        return builder_.relation(relation, left, builder_.checked_number(right));
    }

    const Term* truth(const Term* term) {
        return term != nullptr && term->is(Op::Relate) ? term : compared(Operator::NotEqual, term, builder_.number(0));
    }

    TermBuilder& builder_;
    const Vector<NodeId>& items_;
    Vector<const Term*> operands_;
    String word_;
};

const Function* TermBuilder::expect_callee(NodeId call, Vector<NodeId>& arguments) {
    const Form form = (*facts_)[call].form;
    if (!speculates_ || (form != Form::Named && form != Form::CallValue)) return nullptr;
    const Term* held = form == Form::Named ? variable(*(*facts_)[call].symbol) : build(arguments.front());
    if (held == nullptr || held->kind != Term::Kind::Variable) return nullptr;
    if (form == Form::CallValue) arguments.erase(arguments.begin());

    Symbol& name = *held->a.symbol;
    // A name of the library's that is not bound yet is about to be imported.
    const Action* native = name.is_bound() ? nullptr : find_library_native(name.name);
    const Value& callee =
        native != nullptr ? native_function(target_.store, target_.symbols, *native) : name.cell->value;
    if (!callee.is_function() || name.embedder_action) return nullptr;
    if (std::ranges::find(guards_, &name, &Guard::name) == guards_.end()) guards_.push_back({&name, callee});
    return &callee.function();
}

const Term* TermBuilder::call(NodeId node, Vector<NodeId> arguments) {
    const Function* function = expect_callee(node, arguments);
    if (function == nullptr) return nullptr;
    if (function->native == nullptr) return inlined(*function, arguments, Use::PureValue);

    const Intrinsic intrinsic = function->native->intrinsic;
    if (intrinsic == Intrinsic::Infix) return InfixReader(*this, arguments).read();
    if ((intrinsic != Intrinsic::GetEntry && intrinsic != Intrinsic::HasEntry) || arguments.size() != 2) return nullptr;
    const Term* map = build(arguments[0]);
    return access(intrinsic == Intrinsic::GetEntry ? Op::GetEntry : Op::HasEntry, map, build(arguments[1]));
}

const Term* TermBuilder::procedure_call(NodeId node, bool gives_result) {
    Vector<NodeId> arguments = facts_->arguments(node);
    const Function* function = expect_callee(node, arguments);
    if (function == nullptr || function->native != nullptr) return nullptr;
    return inlined(*function, arguments, gives_result ? Use::Value : Use::Statement);
}

const Term* TermBuilder::inlined(const Function& function, const Vector<NodeId>& arguments, Use use) {
    if (function.identity == nullptr || arguments.size() != function.parameters.size() ||
        inlining_depth_ == deepest_inlining)
        return nullptr;
    const NodeId body = function.unit->script->tree.children(function.definition).back();
    const Facts* facts = facts_of(function, body);
    const std::size_t first_name = names_.size();
    const Term* done = nullptr;
    if (facts == nullptr || !pass_arguments(function, arguments, use, done)) return nullptr;

    const Facts* const outer_facts = std::exchange(facts_, facts);
    const std::size_t outer_first_name = std::exchange(first_name_, first_name);
    const Use outer_use = std::exchange(use_, use);
    ++inlining_depth_;
    const Term* result = function_result(body, done);
    --inlining_depth_;
    use_ = outer_use;
    names_.resize(std::exchange(first_name_, outer_first_name));
    facts_ = outer_facts;
    return result;
}

const Facts* TermBuilder::facts_of(const Function& function, NodeId body) {
    const SyntaxTree& tree = function.unit->script->tree;
    if (tree.end(body) - body > most_inlined_nodes) return nullptr;
    std::unique_ptr<Facts>& facts = inlined_facts_[function.identity];
    if (!facts) facts = std::make_unique<Facts>(tree, target_.symbols, body);
    return facts.get();
}

// Binds the parameters, but only if all the arguments are terms.
bool TermBuilder::pass_arguments(const Function& function, const Vector<NodeId>& arguments, Use use,
                                 const Term*& done) {
    Vector<Name> parameters;
    for (std::size_t index = 0; index < arguments.size(); ++index) {
        const Term* argument = build(arguments[index]);
        const Term* meaning = argument != nullptr ? passed(*argument, use, done) : nullptr;
        if (meaning == nullptr) return false;
        parameters.push_back({function.parameters[index], meaning, meaning != argument && argument->is_fresh});
    }
    names_.insert(names_.end(), parameters.begin(), parameters.end());
    return true;
}

// What the parameter stands for. Arguments are passed by reference, so if the argument is a variable, it is that.
const Term* TermBuilder::passed(const Term& argument, Use use, const Term*& done) {
    const bool is_new_literal = argument.kind == Term::Kind::Literal && argument.is_fresh;
    if (is_new_literal && use == Use::PureValue) {
        Term named = argument; // Its cell now has a name, so whoever is given it is not its only holder.
        named.is_fresh = false;
        return make(named);
    }
    if (argument.is_atom() && !is_new_literal) {
        // A missing variable is an error even if the function never reads it. A global stays bound for ever.
        const Symbol* variable = argument.kind == Term::Kind::Variable ? argument.a.symbol : nullptr;
        const bool may_be_missing = variable != nullptr && (variable->scope != 0 || !variable->is_bound()) &&
                                    std::ranges::find(bound_variables_, variable) == bound_variables_.end();
        return !may_be_missing || add(done, store(scratch(), &argument)) ? &argument : nullptr;
    }
    // A copy will do for a cell that nothing else has, or that nothing is going to change.
    const bool needs_cell = use != Use::PureValue && !argument.is_fresh;
    if (!needs_cell) {
        const Term* copy = scratch();
        return add(done, store(copy, &argument)) ? copy : nullptr;
    }
    if (!argument.last().is(Op::ElementAt)) return nullptr;
    Symbol* alias = assembler_.alias(alias_count_++);
    if (!add(done, make({.kind = Term::Kind::Store, .op = Op::Alias, .a = alias, .first = &argument}))) return nullptr;
    return make({.kind = Term::Kind::Alias, .is_fresh = false, .a = alias});
}

const Term* TermBuilder::function_result(NodeId body, const Term* done) {
    const SyntaxTree& tree = facts_->tree();
    const Vector<NodeId> statements = tree.is_block(body) ? tree.children(body) : Vector<NodeId>{};
    if (statements.empty()) return nullptr;
    const bool ends_in_statement = use_ == Use::Statement || (*facts_)[statements.back()].form == Form::Set;
    if (!add_statements(std::span(statements).first(statements.size() - (ends_in_statement ? 0 : 1)), done))
        return nullptr;
    if (use_ == Use::Statement) return done;
    const Term* result = ends_in_statement ? number(1) : build(statements.back());
    if (result == nullptr) return nullptr;

    // The function's own cells are about to lose their names.
    const auto is_result = [&](const Name& name) { return name.is_own && name.term == &result->last(); };
    const bool is_fresh = result->is_fresh || std::ranges::any_of(std::span(names_).subspan(first_name_), is_result);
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
    const std::size_t first_local = names_.size();
    for (const NodeId block : std::span(items).subspan(is_else ? 0 : 1)) {
        const Vector<NodeId> statements = facts_->tree().children(block);
        if (statements.empty() || !add_statements(statements, body)) return nullptr;
    }
    for (Name& name : std::span(names_).subspan(first_local)) name = {name.symbol, nullptr, false};
    if (is_else) return body;

    const Term* otherwise = clauses.size() > 1 ? conditional(clauses.subspan(1)) : nullptr;
    if (clauses.size() > 1 && otherwise == nullptr) return nullptr;
    return make({.kind = Term::Kind::If, .first = condition, .second = body, .third = otherwise});
}

const Term* TermBuilder::statement(NodeId node) {
    const Form form = (*facts_)[node].form;
    Vector<NodeId> arguments = facts_->arguments(node);
    if (form == Form::Local && arguments.size() == 2 && facts_->tree().is_string(arguments[0])) {
        const Term* value = build(arguments[1]);
        const Symbol* name = &target_.symbols.intern(facts_->tree().string(arguments[0]));
        if (const Term* known = own_variable(name)) return store(known, value);
        const Term* local = scratch();
        if (local != nullptr) names_.push_back({name, local, true});
        return store(local, value);
    }
    if (form == Form::Set || form == Form::Increment || form == Form::Decrement)
        return assignment(node, arguments, nullptr);

    const Function* callee = expect_callee(node, arguments);
    if (callee != nullptr && callee->native == nullptr && use_ != Use::PureValue)
        return inlined(*callee, arguments, Use::Statement);
    if (callee != nullptr && callee->native != nullptr && callee->native->intrinsic == Intrinsic::Assign)
        return arguments.size() == 2 ? assignment(node, arguments, callee->native) : nullptr;
    const Term* unused = build(node); // It may still be an error.
    return store(scratch(), unused);
}

const Term* TermBuilder::assignment(NodeId node, const Vector<NodeId>& arguments, const Action* compound) {
    if (!facts_->is_plain_variable(arguments[0])) return nullptr;
    Symbol& name = *(*facts_)[arguments[0]].symbol;
    const Term* target = use_ == Use::PureValue ? own_variable(&name) : variable(name);
    if (target == nullptr || target->kind == Term::Kind::Literal) return nullptr;

    const Form form = (*facts_)[node].form;
    if (form == Form::Set) return store(target, build(arguments[1]));
    if (compound != nullptr) return store(target, arithmetic(compound->operation, target, build(arguments[1])));
    return store(target, arithmetic(Operator::Add, target, number(form == Form::Increment ? 1 : -1)));
}

// Null unless the innermost inlined function may change this variable.
const Term* TermBuilder::own_variable(const Symbol* symbol) const {
    for (std::size_t index = names_.size(); index-- > first_name_;)
        if (const Name& name = names_[index]; name.symbol == symbol)
            return name.is_own && name.term->kind == Term::Kind::Scratch ? name.term : nullptr;
    return nullptr;
}

const Term* TermBuilder::scratch() {
    return make({.kind = Term::Kind::Scratch, .is_fresh = false, .a = new_scratch()});
}

const Term* TermBuilder::store(const Term* target, const Term* value) {
    if (target == nullptr || value == nullptr) return nullptr;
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
