#include "sahutorepol/analysis/resolver.hpp"

#include "common/host/meter.hpp"
#include "sahutorepol/quirks.hpp"

#include <cassert>
#include <utility>

namespace esokit::sahutorepol {

Resolver::Resolver(Node& root, const QuirkSet& quirks) : globals_come_first_(quirks.has(globals_hide_parameters)) {
    resolve(root);
}

Lookup Resolver::lookup(const Node& node) const {
    assert(has_lookup(node));
    const StoredLookup& stored = lookups_[node.resolution];
    return {std::span(candidates_).subspan(stored.first, stored.count), stored.is_certain};
}

void Resolver::resolve(Node& node) {
    if (Meter* meter = Meter::current()) meter->poll();
    switch (node.kind) {
    case Kind::Block: return resolve_block(node);
    case Kind::Variable: return resolve_use(node, false);
    case Kind::Declare: return resolve_declaration(node);
    case Kind::Take:
        if (!node.name.is_type_letter()) resolve_declaration(node);
        return;
    case Kind::Function:
        if (!node.name.empty()) resolve_declaration(node);
        return resolve_function(node);
    case Kind::Type:
        for (Node& member : node.children.front().children) {
            if (member.kind == Kind::Function) resolve_function(member);
            if (!member.declares()) resolve(member); // A syntax error, whose names still mean something.
        }
        return;
    case Kind::Call:
        resolve_use(node.children.front(), true);
        for (Node& argument : std::span(node.children).subspan(1)) resolve(argument);
        return;
    default:
        for (Node& child : node.children) resolve(child);
        if (node.kind == Kind::Set && node.children.front().children.empty())
            for (Variable* target : lookup(node.children.front()).candidates) ++target->writes;
    }
}

void Resolver::resolve_block(Node& block) {
    const std::size_t before = newly_declared_.size();
    for (Node& statement : block.children) resolve(statement);
    for (; newly_declared_.size() > before; newly_declared_.pop_back()) newly_declared_.back()->is_declared = false;
}

void Resolver::resolve_function(Node& function) {
    function.children.front().resolution = static_cast<std::uint32_t>(scopes_.size());
    Scope* enclosing = std::exchange(scope_, &scopes_.emplace_back());
    for (const Node& parameter : function.parameters()) {
        Variable& variable = add_local(parameter.name);
        variable.is_declared = true;
        variable.declaration = &parameter;
        variable.writes = 1;
    }
    if (function.name.type() != 'm') {
        Variable& variable = add_local(return_method);
        if (!variable.is_declared) {
            variable.is_declared = variable.holds_result = true;
            scope_->return_method = &variable;
        }
    }
    add_locals(function.children.back());

    resolve_block(function.children.back());
    for (const Variable* variable : scope_->variables) meanings_[variable->name].innermost = variable->outer;
    scope_ = enclosing;
}

Variable& Resolver::add_local(Name name) {
    Variable*& innermost = meanings_[name].innermost;
    if (innermost == nullptr || innermost->scope != scope_) {
        innermost = &variables_.emplace_back(Variable{.name = name, .scope = scope_, .outer = innermost});
        scope_->variables.push_back(innermost);
    }
    return *innermost;
}

void Resolver::add_locals(const Node& block) {
    for (const Node& statement : block.children) {
        if (statement.declares()) {
            if (statement.name.is_local()) add_local(statement.name);
        } else if (statement.has_block() && statement.kind != Kind::Type) {
            add_locals(statement.children.back());
        }
    }
}

Variable& Resolver::file_variable(Name name) {
    Variable*& variable = meanings_[name].in_file;
    if (variable == nullptr) variable = &variables_.emplace_back(Variable{.name = name});
    return *variable;
}

void Resolver::resolve_use(Node& variable, bool is_callee) {
    const Name name = variable.name;
    const std::size_t first = candidates_.size();
    const auto is_settled = [&] { return candidates_.size() > first && candidates_.back()->is_declared; };

    Variable* local = meanings_[name].innermost;
    if (globals_come_first_ && !name.is_local() && local != nullptr) add_candidate(file_variable(name));
    for (; local != nullptr && !is_settled(); local = local->outer) add_candidate(*local);
    if (!is_settled()) add_candidate(file_variable(name));

    if (!is_callee || !variable.children.empty() || candidates_.size() > first + 1)
        candidates_.back()->holds_result = false;
    finish_lookup(variable, first);
}

void Resolver::resolve_declaration(Node& declaration) {
    Variable* local = meanings_[declaration.name].innermost;
    const bool is_of_file = local == nullptr || (globals_come_first_ && !declaration.name.is_local());
    Variable& variable = is_of_file ? file_variable(declaration.name) : *local;
    if (variable.declaration == nullptr) variable.declaration = &declaration;
    ++variable.writes;
    variable.holds_result = false;
    mark_declared(variable);
    add_candidate(variable);
    finish_lookup(declaration, candidates_.size() - 1);
}

void Resolver::mark_declared(Variable& variable) {
    if (!std::exchange(variable.is_declared, true)) newly_declared_.push_back(&variable);
}

void Resolver::add_candidate(Variable& variable) {
    if (variable.scope != nullptr && variable.scope != scope_) variable.is_captured = true;
    candidates_.push_back(&variable);
}

void Resolver::finish_lookup(Node& node, std::size_t first) {
    node.resolution = static_cast<std::uint32_t>(lookups_.size());
    lookups_.push_back({static_cast<std::uint32_t>(first), static_cast<std::uint32_t>(candidates_.size() - first),
                        candidates_.back()->is_declared});
}

} // namespace esokit::sahutorepol
