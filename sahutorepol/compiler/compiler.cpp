#include "sahutorepol/compiler/compiler.hpp"

#include "sahutorepol/compiler/expression_compiler.hpp"
#include "sahutorepol/compiler/stubs.hpp"

namespace esokit::sahutorepol {
namespace {

struct FileContext {
    const Source& source;
    const Resolver& resolver;
    Runtime& runtime;
    Module& module;
    CompileOptions options;

    Function& add_function(Function::Role role, const Node& node) const {
        return runtime.code.functions.emplace_back(
            Function{.role = role,
                     .is_visible = true,
                     .name = role == Function::Role::Written ? node.name : no_name,
                     .module = &module,
                     .source = &source,
                     .header = node.range});
    }
};

// Compiles the statements of one function or top level.
class StatementCompiler {
public:
    StatementCompiler(const FileContext& file, Function& function, const Scope* scope)
        : file_(file), emitter_(file.runtime, function), variables_(emitter_, scope),
          expressions_(emitter_, variables_, file.resolver) {}

    std::optional<Operand> compile_top_level(const Node& root) {
        std::optional<Operand> value;
        if (root.kind == Kind::Block) {
            compile_block(root.children);
        } else {
            begin_step(root);
            value = expressions_.evaluate(root);
        }
        finish({.op = Op::End}, {root.range.end, root.range.end});
        return value;
    }

    Operand compile_lone_expression(const Node& function) {
        variables_.begin_function(function.parameters().size(), false);
        const Operand value = expressions_.evaluate(function.body().front());
        finish({.op = Op::End}, function.range);
        return value;
    }

private:
    struct CompiledFunction {
        Function& function;
        Vector<const Variable*> captured;
    };

    void compile_body(const Node& function, bool has_object) {
        emitter_.move_to(function.range);
        variables_.begin_function(function.parameters().size(), has_object);
        compile_block(function.body());
        emitter_.release_temporaries();
        emitter_.move_to(function.range);
        finish({.op = Op::Return, .a = variables_.load_result().index}, function.range);
    }

    void finish(const Instruction& last, Range range) {
        emitter_.move_to(range);
        emitter_.emit(last);
    }

    void begin_step(const Node& statement) {
        file_.runtime.host.meter().poll();
        emitter_.release_temporaries();
        emitter_.move_to(statement.range);
        if (file_.options.with_steps) emitter_.emit({.op = Op::Step});
    }

    void compile_block(const Vector<Node>& statements) {
        for (const Node& statement : statements) {
            begin_step(statement);
            compile_statement(statement);
        }
    }

    void compile_statement(const Node& statement) {
        switch (statement.kind) {
        case Kind::Declare: return declare(statement, emitter_.construct(statement.name.type()));
        case Kind::Function: return declare(statement, make_closure(compile_function(statement, false)));
        case Kind::Set: return expressions_.assign(statement);
        case Kind::If:
        case Kind::While: return compile_conditional(statement);
        case Kind::Type: return compile_type(statement);
        case Kind::Take: return compile_take(statement);
        default: expressions_.evaluate(statement);
        }
    }

    void declare(const Node& declaration, Operand value) {
        variables_.store(file_.resolver.lookup(declaration), value);
    }

    Operand compile_condition(const Node& statement) {
        const Operand value = expressions_.evaluate(statement.children.front());
        emitter_.move_to(statement.range);
        return value.type == 'i' ? value : emitter_.convert(value, 'b'); // Both are false just when their word is 0.
    }

    void compile_conditional(const Node& statement) {
        const std::size_t skip = emitter_.jump(Op::JumpIfEqual, compile_condition(statement));
        if (statement.kind == Kind::While)
            compile_loop(statement);
        else
            compile_block(statement.body());
        emitter_.land(skip);
    }

    // A loop has its condition again at its end, so that a round takes one jump.
    void compile_loop(const Node& statement) {
        Function& function = emitter_.function();
        const std::size_t header = emitter_.position();
        LoopSite* site = nullptr;
        function.has_loop = true;
        if (function.is_top_level() && file_.options.with_loop_sites) {
            site = &file_.runtime.code.loop_sites.emplace_back(LoopSite{&function, header});
            emitter_.emit({.op = Op::EnterLoop, .extra = {.loop = site}});
        }
        compile_block(statement.body());
        begin_step(statement);
        const std::size_t loop = emitter_.jump(Op::Loop, compile_condition(statement));
        function.code[loop].set_jump(loop, header);
        if (site != nullptr) site->end = emitter_.position();
    }

    CompiledFunction compile_function(const Node& node, bool has_object) {
        Function& function = file_.add_function(Function::Role::Written, node);
        // On the heap, because definitions nest deeply.
        const auto inner = std::make_unique<StatementCompiler>(file_, function, &file_.resolver.scope(node));
        inner->compile_body(node, has_object);
        return {function, inner->variables_.captured()};
    }

    Word constant_closure(Function& function) { return file_.runtime.pin(file_.runtime.make_closure(function, {})); }

    Operand make_closure(const CompiledFunction& compiled) {
        if (compiled.captured.empty()) return emitter_.load('f', constant_closure(compiled.function));
        Vector<Operand> cells;
        for (const Variable* variable : compiled.captured) cells.push_back(variables_.cell_of(*variable));
        return emitter_.make_closure(compiled.function, cells);
    }

    Type::Member compile_member(const Node& node, char owner) {
        if (node.kind == Kind::Function) {
            const bool has_object = takes_object(node, owner);
            Function& function = compile_function(node, has_object).function;
            return {node.name, has_object ? undeclared : constant_closure(function), &function};
        }
        if (node.kind == Kind::Take)
            return {node.name, undeclared,
                    &build_initializer(file_.runtime, file_.module, owner, node.name, library_of(node))};
        if (const auto word = emitter_.shared_default(node.name.type())) return {node.name, *word, nullptr};
        return {node.name, undeclared, &build_initializer(file_.runtime, file_.module, owner, node.name)};
    }

    void compile_type(const Node& node) {
        Type& type = file_.runtime.code.types.emplace_back(Type{.letter = node.name.type()});
        for (const Node& declaration : node.body()) {
            const Type::Member member = compile_member(declaration, type.letter);
            if (const auto earlier = type.find(member.name)) {
                type.members[*earlier] = member;
            } else {
                type.member_numbers.emplace(member.name, static_cast<std::uint32_t>(type.members.size()));
                type.members.push_back(member);
            }
        }
        emitter_.emit({.op = Op::DefineType, .extra = {.type = &type}});
    }

    void compile_take(const Node& take) {
        if (const auto value = emitter_.take(library_of(take), take.name)) declare(take, *value);
    }

    Span library_of(const Node& take) const { return take.children.front().range.in(file_.source); }

    const FileContext& file_;
    Emitter emitter_;
    VariableAccess variables_;
    ExpressionCompiler expressions_;
};

} // namespace

CompiledFile compile(const SyntaxTree& tree, const Resolver& resolver, Runtime& runtime, Module& module,
                     CompileOptions options) {
    runtime.code.sources.push_back(tree.source);
    const FileContext file{*tree.source, resolver, runtime, module, options};
    Function& top_level = file.add_function(Function::Role::TopLevel, tree.root);
    const auto value = StatementCompiler(file, top_level, nullptr).compile_top_level(tree.root);
    module.slots.resize(module.layout.size(), undeclared);
    module.top_level = &top_level;
    module.progress = 0;
    return {top_level, value};
}

CompiledFile compile_expression(SyntaxTree tree, std::span<const Name> parameters, Runtime& runtime, Module& module) {
    Node definition{.kind = Kind::Function, .range = tree.root.range, .name = Name("_m_")};
    definition.children.resize(2);
    for (const Name name : parameters)
        definition.children.front().children.push_back({.kind = Kind::Parameter, .name = name});
    definition.children.back().children.push_back(std::move(tree.root));
    const Resolver resolver(definition, {});

    runtime.code.sources.push_back(tree.source);
    const FileContext file{*tree.source, resolver, runtime, module, {}};
    Function& function = file.add_function(Function::Role::Written, definition);
    return {function,
            StatementCompiler(file, function, &resolver.scope(definition)).compile_lone_expression(definition)};
}

} // namespace esokit::sahutorepol
