#include "shtriped/compiler/compiler.hpp"

#include "common/host/polling.hpp"
#include "shtriped/syntax/parser.hpp"

#include <algorithm>
#include <cassert>
#include <utility>

namespace esokit::shtriped {
namespace {

void emit(Function& function, std::size_t line, Opcode opcode, const Operand& subject = {}, std::size_t count = 0) {
    function.code.push_back({opcode, static_cast<std::uint32_t>(count), subject, static_cast<std::uint32_t>(line)});
}

Opcode opcode_of(Builtin builtin) {
    switch (builtin) {
    case Builtin::Declare: return Opcode::Declare;
    case Builtin::Trash: return Opcode::Trash;
    case Builtin::Increment: return Opcode::Increment;
    case Builtin::Decrement: return Opcode::Decrement;
    default: return Opcode::Transfer;
    }
}

// The optimisations themselves are made as the program runs, where they turn out to matter.
void optimize(Function& function) {
    constexpr std::int64_t first_threshold = 3;
    function.threshold = first_threshold;
    function.may_have_summary = function.parameter_count > 0 && function.record_slot == no_slot;
}

} // namespace

const Function& Compiler::add_file(const SourcePtr& source) {
    return compile(resolver_.add_file(program_.trees.emplace_back(parse(source, program_.names))));
}

const Function& Compiler::add_entry(const SourcePtr& source) {
    return compile(resolver_.add_entry(program_.trees.emplace_back(parse(source, program_.names))));
}

const Function& Compiler::compile(const Resolver::File& file) {
    adopt_scopes();
    const SyntaxTree& tree = program_.trees.back();
    Function& function = program_.functions[file.top_level];
    function.tree = &tree;
    function.variables = resolver_.scopes()[file.top_level].variables;
    function.code.clear();
    function.arguments.clear();

    std::size_t first_new = program_.functions.size();
    while (program_.functions[first_new - 1].tree == &tree && first_new - 1 > file.top_level) --first_new;
    meanings_ = file.meanings;
    next_function_ = first_new;
    compile_body(function, 0, tree.lines.size());
    emit(function, tree.lines.empty() ? 0 : tree.lines.size() - 1, Opcode::Finish);
    assert(next_function_ == program_.functions.size());

    // Only now is it known which variables are captured. A function comes after its parent.
    link(function);
    for (std::size_t number = first_new; number < program_.functions.size(); ++number) {
        lay_out(program_.functions[number]);
        link(program_.functions[number]);
    }
    return function;
}

void Compiler::adopt_scopes() {
    while (program_.functions.size() < resolver_.scopes().size()) {
        const Resolver::Scope& scope = resolver_.scopes()[program_.functions.size()];
        Function function;
        function.number = static_cast<std::uint32_t>(program_.functions.size());
        function.parent = scope.parent == Resolver::no_scope ? nullptr : &program_.functions[scope.parent];
        function.is_top_level = !scope.line;
        function.tree = scope.tree;
        function.variables = scope.variables;
        program_.functions.push_back(std::move(function));
    }
    while (program_.variables.size() < resolver_.variables().size()) {
        const Resolver::Variable& variable = resolver_.variables()[program_.variables.size()];
        const Function& owner = program_.functions[variable.scope];
        if (owner.is_top_level)
            program_.variables.push_back(
                {variable.name, &owner, variable.outer, Place::Global, program_.global_count++});
        else
            program_.variables.push_back({variable.name, &owner, variable.outer, Place::Local, 0});
    }
}

void Compiler::compile_body(Function& function, std::size_t begin, std::size_t end) {
    const SyntaxTree& tree = *function.tree;
    for (std::size_t line = begin; line < end; line = tree.lines[line].next) {
        poll_now_and_then(line);
        if (settings_.stepping) emit(function, line, Opcode::Step);
        if (tree.is_definition(line))
            compile_definition(function, line);
        else
            compile_call(function, line, tree.lines[line].next == end && !function.is_top_level);
    }
}

void Compiler::compile_definition(Function& parent, std::size_t line) {
    if (settings_.inspectable && !parent.is_top_level)
        for (const VariableId id : parent.variables) capture(id);
    Function& function = program_.functions[next_function_++];
    const auto words = parent.tree->words(line);
    function.name = words[0].name;
    function.parameter_count = static_cast<std::uint32_t>(words.size() - 1);
    compile_body(function, line + 1, parent.tree->lines[line].next);
    emit(function, function.code.back().line, Opcode::Return);
    emit(parent, line, Opcode::Define, operand_at(parent, line, 0), function.number);
}

void Compiler::compile_call(Function& function, std::size_t line, bool is_last) {
    const auto words = function.tree->words(line);
    if (const auto builtin = builtin_run_by(words, meanings_[function.tree->lines[line].first_word])) {
        const bool is_own = builtin == Builtin::Declare || builtin == Builtin::Trash;
        const Operand subject = is_own ? operand_at(function, line, 1) : use(function, line, 1);
        return emit(function, line, opcode_of(*builtin), subject, static_cast<std::size_t>(*builtin));
    }
    for (std::size_t word = 1; word < words.size(); ++word) {
        poll_now_and_then(word);
        function.arguments.push_back(use(function, line, word));
    }
    emit(function, line, is_last ? Opcode::TailCall : Opcode::Call, use(function, line, 0), words.size() - 1);
    if (words.size() > 1) emit(function, line, Opcode::Store, function.arguments.back());
}

Operand Compiler::operand_at(const Function& function, std::size_t line, std::size_t word) const {
    const std::size_t index = function.tree->lines[line].first_word + word;
    return {{}, meanings_[index].variable, function.tree->all_words[index].name, meanings_[index].presence};
}

// A word that is looked up captures whatever it may find outside its function.
Operand Compiler::use(const Function& function, std::size_t line, std::size_t word) {
    const Operand operand = operand_at(function, line, word);
    if (!program_.is_local(operand, function))
        capture(operand.variable);
    else if (operand.presence != Presence::Present)
        capture(program_.variables[operand.variable].outer);
    return operand;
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
    Function* keeper = function.parent;
    while (!keeper->is_top_level && keeper->scope_size == 0) keeper = keeper->parent;
    if (!keeper->is_top_level) function.record_slot = keeper->scope_size + keeper->record_count++;
    function.own_record = reinterpret_cast<Integer::Word>(&function);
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
    if (settings_.optimize) optimize(function);
}

} // namespace esokit::shtriped
