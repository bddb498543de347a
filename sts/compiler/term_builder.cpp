#include "sts/compiler/term_builder.hpp"

#include <algorithm>

namespace esokit::sts {

void TermBuilder::begin(bool speculates) {
    assert(names_.empty() && inlinings_.empty());
    speculates_ = speculates;
    terms_.clear();
    guards_.clear();
    routines_.clear();
    lookups_.clear();
    ever_bound_.clear();
    reads_rest_ = false;
    visits_ = scratch_count_ = alias_count_ = change_count_ = 0;
}

const Term* TermBuilder::make(Term term) {
    term.is_irrevocable |= term.kind == Term::Kind::Loop || term.kind == Term::Kind::Call;
    for (const Term* part : {term.first, term.second, term.third})
        term.is_irrevocable |= part != nullptr && part->is_irrevocable;
    return terms_.size() < most_terms ? &terms_.emplace_back(term) : nullptr;
}

// The optimizer may evaluate the two sides in either order, and finds out that one is no number only at the end. So if
// the second is irrevocable, the first becomes a statement before it, which falls back at once.
const Term* TermBuilder::binary(Term term) {
    if (!term.second->is_irrevocable) return make(term);
    const bool needs_number = term.op <= Op::BitOr;
    if (is_infallible(*term.first) && (term.first->is_number || !needs_number)) return make(term);

    const Term* check = nullptr;
    if (term.first->is_atom() && needs_number) {
        check = make({.kind = Term::Kind::Store, .op = Op::CheckNumber, .first = term.first});
    } else {
        const Term* value = needs_number ? checked_number(term.first) : term.first;
        term.first = scratch();
        check = store(term.first, value);
    }
    const Term* result = check != nullptr ? make(term) : nullptr;
    if (result == nullptr) return nullptr;
    return make({.kind = Term::Kind::Then,
                 .is_number = term.is_number,
                 .is_fresh = term.is_fresh,
                 .first = check,
                 .second = result});
}

// A global stays bound for ever.
bool TermBuilder::is_infallible(const Term& term) const {
    if (term.kind != Term::Kind::Variable) return term.is_atom();
    const Symbol* name = term.a.symbol;
    return (name->scope == 0 && name->is_bound()) ||
           std::ranges::find(bound_variables_, name) != bound_variables_.end();
}

const Term* TermBuilder::build(NodeId node) {
    const SyntaxTree& tree = facts_->tree();
    node = tree.unwrapped(node);
    if (tree.is_block(node) || ++visits_ > most_terms) return nullptr;
    return tree.kind(node) == NodeKind::Expression ? action(node, facts_->arguments(node)) : word(node);
}

const Term* TermBuilder::number(double value) {
    return make({.kind = Term::Kind::Literal, .is_number = true, .a = assembler_.operand(Value(value))});
}

const Term* TermBuilder::word(NodeId node) {
    if (Symbol* symbol = (*facts_)[node].symbol) {
        if (facts_->is_plain_variable(node)) return variable(*symbol);
        if (!inlinings_.empty()) return nullptr; // An inlined call has no `$...` of its own.
        reads_rest_ = true;
        return variable(*symbol);
    }
    Symbol* literal = assembler_.operand(assembler_.value_of(facts_->tree(), node));
    return make({.kind = Term::Kind::Literal,
                 .is_number = literal->cell->value.is_number(),
                 .is_fresh = !target_.quirks.shared_literals,
                 .a = literal});
}

const Term* TermBuilder::variable(Symbol& symbol) {
    const auto name =
        std::find_if(names_.rbegin(), names_.rend(), [&](const Name& known) { return known.symbol == &symbol; });
    lookups_.push_back({&symbol, static_cast<std::size_t>(names_.rend() - name)});
    return name != names_.rend() ? name->term : make({.kind = Term::Kind::Variable, .is_fresh = false, .a = &symbol});
}

const Term* TermBuilder::action(NodeId node, const Vector<NodeId>& arguments) {
    const Form form = (*facts_)[node].form;
    const auto folded = [&](const auto& combine) {
        const Term* result = build(arguments[0]);
        for (std::size_t index = 1; index < arguments.size() && result != nullptr; ++index)
            result = combine(result, build(arguments[index]));
        return result;
    };

    switch (form) {
    case Form::Named:
    case Form::CallValue: return call(node, arguments);
    case Form::Pass: return arguments.size() == 1 ? build(arguments[0]) : nullptr;
    case Form::SizeOf: return unary(Op::Size, build(arguments[0]), true);
    case Form::TypeOf: return unary(Op::TypeOf, build(arguments[0]), true);
    case Form::Asc: return unary(Op::ByteString, build(arguments[0]), false);
    case Form::Copy: {
        const Term* original = build(arguments[0]);
        return original != nullptr && original->is_number && original->is_fresh ? original
                                                                                : unary(Op::Copy, original, false);
    }
    case Form::Get:
    case Form::Char:
        return folded([&](const Term* holder, const Term* index) {
            return access(form == Form::Get ? Op::ElementAt : Op::ByteAt, holder, index);
        });
    case Form::Math: return math(facts_->builtin(node).math, build(arguments[0]));
    case Form::Arithmetic: {
        const Operator operation = facts_->builtin(node).operation;
        if (arguments.size() == 1)
            return math(unary_meaning(operation, target_.quirks.unary_sign_is_abs), build(arguments[0]));
        return folded([&](const Term* left, const Term* right) { return arithmetic(operation, left, right); });
    }
    case Form::Compare:
        return folded([&](const Term* left, const Term* right) {
            return relation(facts_->builtin(node).operation, left, right);
        });
    case Form::And:
    case Form::Or:
        return folded([&](const Term* left, const Term* right) {
            return logical(form == Form::And ? Term::Kind::And : Term::Kind::Or, left, right);
        });
    case Form::Not: {
        const Term* argument = build(arguments[0]);
        return logical(Term::Kind::Not, argument, argument);
    }
    default: return nullptr;
    }
}

const Term* TermBuilder::unary(Op op, const Term* argument, bool gives_number) {
    if (argument == nullptr) return nullptr;
    return make({.kind = Term::Kind::Unary, .op = op, .is_number = gives_number, .first = argument});
}

// A holder from arithmetic is refused: if that went wrong, its NaN may look like any object.
const Term* TermBuilder::access(Op op, const Term* holder, const Term* key) {
    if (holder == nullptr || key == nullptr || holder->is_number) return nullptr;
    return binary({.kind = Term::Kind::Binary,
                   .op = op,
                   .is_number = op == Op::ByteAt || op == Op::HasEntry,
                   .is_fresh = op != Op::ElementAt,
                   // A routine that falls back is given up for good, which a missing key should not bring about.
                   .is_irrevocable = op == Op::GetEntry && has_routines(),
                   .first = holder,
                   .second = key});
}

// A null function leaves the number as it is.
const Term* TermBuilder::math(MathFunction function, const Term* argument) {
    if (function == nullptr || argument == nullptr) return unary(Op::CheckNumber, argument, true);
    return make({.kind = Term::Kind::Unary,
                 .op = function == round_down ? Op::RoundDown : Op::ApplyMath,
                 .is_number = true,
                 .a = function,
                 .first = argument});
}

const Term* TermBuilder::checked_number(const Term* argument) {
    return argument != nullptr && argument->is_number ? argument : unary(Op::CheckNumber, argument, true);
}

const Term* TermBuilder::arithmetic(Operator operation, const Term* left, const Term* right) {
    if (left == nullptr || right == nullptr) return nullptr;
    const Op op = member_of(Op::Add, Operator::Add, operation);
    return binary({.kind = Term::Kind::Binary,
                   .op = op,
                   .operation = operation,
                   .is_number = true,
                   .first = left,
                   .second = right});
}

const Term* TermBuilder::relation(Operator operation, const Term* left, const Term* right) {
    if (left == nullptr || right == nullptr) return nullptr;
    return binary({.kind = Term::Kind::Binary,
                   .op = Op::Relate,
                   .operation = operation,
                   .is_number = true,
                   .first = left,
                   .second = right});
}

const Term* TermBuilder::logical(Term::Kind kind, const Term* left, const Term* right) {
    if (left == nullptr || right == nullptr) return nullptr;
    return make({.kind = kind, .is_number = true, .first = left, .second = right});
}

} // namespace esokit::sts
