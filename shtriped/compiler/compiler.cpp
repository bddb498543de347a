#include "shtriped/compiler/compiler.hpp"

#include "common/host/polling.hpp"
#include "common/standard_library.hpp"
#include "shtriped/compiler/optimizer.hpp"
#include "shtriped/language.hpp"
#include "shtriped/syntax/parser.hpp"

#include <algorithm>

namespace esokit::shtriped {
namespace {

void emit(Function& function, std::size_t line, Opcode opcode, const Operand& subject = {}, std::size_t count = 0) {
    function.code.push_back({opcode, static_cast<std::uint32_t>(count), subject, static_cast<std::uint32_t>(line)});
}

bool has_form_of(Builtin builtin, std::span<const Identifier> words) {
    return words.size() == 2 && builtin_named(words[0].name) == builtin;
}

} // namespace

std::vector<SourcePtr> with_library(std::span<const SourcePtr> files, const Options& options) {
    std::vector<SourcePtr> all;
    if (options.load_stdlib) all.push_back(standard_library_file(language().info().preloaded_library));
    all.insert(all.end(), files.begin(), files.end());
    return all;
}

const Function& Compiler::add_file(const SourcePtr& source) {
    Function& function = add_top_level(add_tree(source));
    compile_top_level(function);
    return function;
}

const Function& Compiler::add_entry(const SourcePtr& source) {
    const SyntaxTree& tree = add_tree(source);
    if (entry_top_level_ == nullptr) entry_top_level_ = &add_top_level(tree);
    Function& function = *entry_top_level_;
    function.tree = &tree;
    function.code.clear();
    function.arguments.clear();
    // An entry that was refused halfway may have left its functions' variables in the chains.
    for (VariableId& head : innermost_)
        while (program_.variables[head].place != Place::Global) head = program_.variables[head].outer;
    for (const Identifier& word : tree.all_words) add_variable(function, word.name);
    // An earlier entry may have stopped at any line.
    for (const VariableId id : function.variables) presence_[id] = Presence::Unknown;
    compile_top_level(function);
    return function;
}

const SyntaxTree& Compiler::add_tree(const SourcePtr& source) {
    const SyntaxTree& tree = program_.trees.emplace_back(parse(source, program_.names));
    innermost_.resize(program_.names.size(), no_variable);
    return tree;
}

Function& Compiler::add_function(const Function* parent, const SyntaxTree& tree) {
    Function& function = program_.functions.emplace_back();
    function.number = static_cast<std::uint32_t>(program_.functions.size() - 1);
    function.parent = parent;
    function.tree = &tree;
    return function;
}

Function& Compiler::add_top_level(const SyntaxTree& tree) {
    Function& function = add_function(last_top_level_, tree);
    function.is_top_level = true;
    last_top_level_ = &function;
    return function;
}

void Compiler::compile_top_level(Function& function) {
    const std::size_t first_new = program_.functions.size();
    const std::size_t line_count = function.tree->lines.size();
    compile_body(function, {0, line_count});
    emit(function, line_count == 0 ? 0 : line_count - 1, Opcode::Finish);

    // Only now is it known which variables are captured. A function comes after its parent.
    link(function);
    for (std::size_t number = first_new; number < program_.functions.size(); ++number) {
        lay_out(program_.functions[number]);
        link(program_.functions[number]);
    }
}

std::uint32_t Compiler::compile_definition(const Function& parent, std::size_t line) {
    const SyntaxTree& tree = *parent.tree;
    const auto words = tree.words(line);
    if (settings_.inspectable)
        for (const VariableId id : parent.variables) capture(id);

    Function& function = add_function(&parent, tree);
    function.name = words[0].name;
    function.parameter_count = static_cast<std::uint32_t>(words.size() - 1);
    for (const Identifier& parameter : words.subspan(1)) {
        const VariableId id = add_variable(function, parameter.name);
        presence_[id] = Presence::Present;
    }
    compile_body(function, {line + 1, tree.lines[line].next});
    emit(function, function.code.back().line, Opcode::Return);
    for (const VariableId id : function.variables)
        innermost_[program_.variables[id].name] = program_.variables[id].outer;
    return function.number;
}

void Compiler::compile_body(Function& function, Body body) {
    add_variables(function, body);
    const auto& lines = function.tree->lines;
    for (std::size_t line = body.begin; line < body.end; line = lines[line].next) {
        if (Meter* meter = Meter::current()) meter->poll();
        compile_line(function, line, lines[line].next == body.end && !function.is_top_level);
    }
}

void Compiler::compile_line(Function& function, std::size_t line, bool is_last) {
    const auto words = function.tree->words(line);
    if (settings_.stepping) emit(function, line, Opcode::Step);
    if (function.tree->is_definition(line)) {
        const Operand subject = change_presence(function, words[0].name, Presence::Present);
        emit(function, line, Opcode::Define, subject, compile_definition(function, line));
        return;
    }
    const Operand callee = resolve(function, words[0].name);
    const auto builtin = builtin_named(callee.name);
    if (builtin && callee.variable == no_variable && words.size() == 2)
        compile_builtin(function, line, *builtin);
    else
        compile_call(function, line, callee, is_last);
}

void Compiler::compile_builtin(Function& function, std::size_t line, Builtin builtin) {
    const Name name = function.tree->words(line)[1].name;
    switch (builtin) {
    case Builtin::Declare:
        return emit(function, line, Opcode::Declare, change_presence(function, name, Presence::Present));
    case Builtin::Trash: return emit(function, line, Opcode::Trash, change_presence(function, name, Presence::Absent));
    case Builtin::Increment: return emit(function, line, Opcode::Increment, resolve(function, name));
    case Builtin::Decrement: return emit(function, line, Opcode::Decrement, resolve(function, name));
    default: return emit(function, line, Opcode::Transfer, resolve(function, name), static_cast<std::size_t>(builtin));
    }
}

void Compiler::compile_call(Function& function, std::size_t line, const Operand& callee, bool is_last) {
    const auto words = function.tree->words(line);
    const bool may_be_builtin = callee.presence != Presence::Present;
    if (may_be_builtin && (has_form_of(Builtin::Declare, words) || has_form_of(Builtin::Trash, words)))
        change_presence(function, words[1].name, Presence::Unknown);

    for (const Identifier& word : words.subspan(1)) {
        poll_now_and_then(function.arguments.size());
        function.arguments.push_back(resolve(function, word.name));
    }
    emit(function, line, is_last ? Opcode::TailCall : Opcode::Call, callee, words.size() - 1);
    if (words.size() > 1) emit(function, line, Opcode::Store, function.arguments.back());
}

void Compiler::add_variables(Function& function, Body body) {
    const SyntaxTree& tree = *function.tree;
    for (std::size_t line = body.begin; line < body.end; line = tree.lines[line].next) {
        const auto words = tree.words(line);
        if (tree.is_definition(line))
            add_variable(function, words[0].name);
        else if (has_form_of(Builtin::Declare, words))
            add_variable(function, words[1].name);
    }
}

VariableId Compiler::add_variable(Function& function, Name name) {
    const VariableId outer = innermost_[name];
    if (program_.variables[outer].owner == &function) return outer;
    const auto id = static_cast<VariableId>(program_.variables.size());
    poll_now_and_then(id);
    presence_.resize(id + 1, Presence::Absent);
    if (function.is_top_level)
        program_.variables.push_back({name, &function, outer, Place::Global, program_.global_count++});
    else
        program_.variables.push_back({name, &function, outer, Place::Local, 0});
    function.variables.push_back(id);
    return innermost_[name] = id;
}

Operand Compiler::resolve(const Function& function, Name name) {
    const VariableId id = innermost_[name];
    const Variable& variable = program_.variables[id];
    if (variable.owner != &function) {
        capture(id);
        return {{}, id, name, Presence::Unknown};
    }
    if (presence_[id] != Presence::Present) capture(variable.outer);
    if (presence_[id] == Presence::Absent) return {{}, variable.outer, name, Presence::Unknown};
    return {{}, id, name, presence_[id]};
}

// Gives the function's own variable of that name as it was before, or no variable.
Operand Compiler::change_presence(const Function& function, Name name, Presence presence) {
    const VariableId id = innermost_[name];
    if (program_.variables[id].owner != &function) return {{}, no_variable, name, Presence::Absent};
    return {{}, id, name, std::exchange(presence_[id], presence)};
}

// A lookup may fall through to any variable further along the chain, so those are captured too.
void Compiler::capture(VariableId id) {
    for (; program_.variables[id].place == Place::Local; id = program_.variables[id].outer)
        program_.variables[id].place = Place::Captured;
}

void Compiler::lay_out(Function& function) {
    function.slot_count = function.parameter_count;
    for (std::uint32_t index = 0; index < function.variables.size(); ++index) {
        Variable& variable = program_.variables[function.variables[index]];
        if (variable.place == Place::Captured)
            variable.slot = function.scope_size++;
        else
            variable.slot = index < function.parameter_count ? index : function.slot_count++;
    }
    function.scope_depth = function.parent->scope_depth + (function.scope_size > 0 ? 1 : 0);
    if (function.scope_size > 0)
        function.code.insert(function.code.begin(), {Opcode::OpenScope, 0, {}, function.code.front().line});
}

void Compiler::link(Function& function) const {
    for (Operand& argument : function.arguments) argument.address = program_.address_of(argument.variable, function);
    const Operand* next_argument = function.arguments.data();
    function.stack_need = function.slot_count;
    for (Instruction& instruction : function.code) {
        instruction.subject.address = program_.address_of(instruction.subject.variable, function);
        if (!instruction.is_call()) continue;
        instruction.first_argument = std::exchange(next_argument, next_argument + instruction.count);
        function.stack_need = std::max(function.stack_need, function.slot_count + instruction.count);
    }
    function.entry = function.code.data();
    function.patience = INT64_MAX;
    if (settings_.optimize) optimize(function);
}

} // namespace esokit::shtriped
