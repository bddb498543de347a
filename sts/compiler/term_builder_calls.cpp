// Calls as terms: the library's intrinsics, and the script's own functions, inlined.
//
// A function can be inlined if its statements only branch, loop and assign to variables. Its names then need no
// bindings, because all the code that could look for them is in the same run. If anything goes wrong, the fallback
// makes the real call, so an error has its true chain of calls.
//
// Within a larger expression, it may assign only to its own locals. A call that makes up a whole run may change any
// variable or argument, provisionally, though not in a loop. One that calls itself, and assigns only to its own locals,
// becomes a Routine.

#include "sts/compiler/term_builder.hpp"
#include "sts/library/infix.hpp"
#include "sts/library/library.hpp"

#include <algorithm>

namespace esokit::sts {

namespace {

constexpr std::size_t most_inlined_nodes = 300;

NodeId body_node(const Function& function) {
    return function.unit->script->tree.children(function.definition).back();
}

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
    if (function.identity == nullptr || arguments.size() != function.parameters.size()) return nullptr;
    for (Inlining* outer : inlinings_) {
        if (outer->identity != function.identity || outer->use != Use::PureValue) continue;
        outer->needs_routine = outer->routine == nullptr;
        const Term* passing = outer->needs_routine ? nullptr : routine_arguments(arguments);
        if (passing == nullptr) return nullptr;
        return make({.kind = Term::Kind::Call, .is_fresh = false, .first = passing, .routine = outer->routine});
    }
    if (inlinings_.size() == deepest_inlining || facts_of(function) == nullptr) return nullptr;

    Inlining inlining{function.identity, use, names_.size()};
    const Term* done = nullptr;
    if (!pass_arguments(function, arguments, use, done)) return nullptr;
    const Term* result = body_of(function, inlining, done);
    return inlining.needs_routine ? routine(function, arguments) : result;
}

// The parameters have just been bound.
const Term* TermBuilder::body_of(const Function& function, Inlining& inlining, const Term* done) {
    const Facts* const outer_facts = std::exchange(facts_, facts_of(function));
    inlinings_.push_back(&inlining);
    const Term* result = function_result(body_node(function), done);
    inlinings_.pop_back();
    names_.resize(inlining.first_name);
    facts_ = outer_facts;
    return result;
}

const Term* TermBuilder::routine(const Function& function, const Vector<NodeId>& arguments) {
    const Term* passing = routine_arguments(arguments);
    if (passing == nullptr) return nullptr;
    RoutinePlan& plan = routines_.emplace_back(RoutinePlan{assembler_.routine(), assembler_.new_label()});
    Inlining inlining{function.identity, Use::PureValue, names_.size(), &plan};
    const std::size_t first_lookup = lookups_.size();
    const std::size_t first_bound = ever_bound_.size();
    for (const Symbol* parameter : function.parameters) {
        const Term* copy = scratch();
        bind({parameter, copy, false});
        if (copy != nullptr) plan.routine->parameters.push_back(&copy->a.symbol->cell->value);
    }
    const std::size_t first_scratch = scratch_count_;
    const Term* body = body_of(function, inlining, nullptr);
    if (body == nullptr) return nullptr;
    add_locals(*plan.routine, first_scratch);

    // A name from outside must mean the same at every depth, so no level may hide it from the next.
    const std::span<const Symbol* const> bound = std::span(ever_bound_).subspan(first_bound);
    for (const Lookup& lookup : std::span(lookups_).subspan(first_lookup))
        if (lookup.names <= inlining.first_name && std::ranges::find(bound, lookup.symbol) != bound.end())
            return nullptr;
    return make(
        {.kind = Term::Kind::Call, .is_fresh = body->is_fresh, .first = passing, .second = body, .routine = &plan});
}

// Null too if there are none, as a routine without parameters could never end.
const Term* TermBuilder::routine_arguments(const Vector<NodeId>& arguments) {
    const Term* done = nullptr;
    for (const NodeId node : arguments) {
        const Term* argument = build(node);
        if (argument == nullptr ||
            !add(done, make({.kind = Term::Kind::Store, .op = Op::PassToRoutine, .first = argument})))
            return nullptr;
    }
    return done;
}

void TermBuilder::add_locals(Routine& routine, std::size_t first_scratch) {
    for (std::size_t number = first_scratch; number < scratch_count_; ++number)
        routine.locals.push_back(&assembler_.scratch(number)->cell->value);
}

const Facts* TermBuilder::facts_of(const Function& function) {
    const SyntaxTree& tree = function.unit->script->tree;
    const NodeId body = body_node(function);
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
    for (const Name& parameter : parameters) bind(parameter);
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
        // A missing variable is an error even if the function never reads it.
        return is_infallible(argument) || add(done, store(scratch(), &argument)) ? &argument : nullptr;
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

} // namespace esokit::sts
