#include "sahutorepol/compiler/compiler.hpp"

#include "sahutorepol/compiler/expression_compiler.hpp"
#include "sahutorepol/compiler/optimizer.hpp"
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
    StatementCompiler(const FileContext& file, Function& function, const Scope* scope, VariableAccess* enclosing)
        : file_(file), emitter_(file.runtime, function), variables_(emitter_, scope, enclosing),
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

private:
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
        if (file_.options.optimize) optimize(emitter_.function(), file_.runtime);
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

    // A loop has its condition again at its end, so that a round takes one jump.
    void compile_conditional(const Node& statement) {
        const std::size_t skip = emitter_.jump(Op::JumpIfEqual, compile_condition(statement));
        compile_block(statement.body());
        if (statement.kind == Kind::While) {
            begin_step(statement);
            const std::size_t loop = emitter_.jump(Op::Loop, compile_condition(statement));
            emitter_.function().code[loop].set_jump(loop, skip + 1);
        }
        emitter_.land(skip);
    }

    Function& compile_function(const Node& node, bool has_object) {
        Function& function = file_.add_function(Function::Role::Written, node);
        // On the heap, because definitions nest deeply.
        std::make_unique<StatementCompiler>(file_, function, &file_.resolver.scope(node), &variables_)
            ->compile_body(node, has_object);
        return function;
    }

    Word constant_closure(Function& function) { return file_.runtime.pin(file_.runtime.make_closure(function, {})); }

    Operand make_closure(Function& function) {
        if (function.captures.empty()) return emitter_.load('f', constant_closure(function));
        return emitter_.produce('f', {.op = Op::MakeClosure, .extra = {.function = &function}});
    }

    Type::Member compile_member(const Node& node, char owner) {
        if (node.kind == Kind::Function) {
            const bool has_object = takes_object(node, owner);
            Function& function = compile_function(node, has_object);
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
    const auto value = StatementCompiler(file, top_level, nullptr, nullptr).compile_top_level(tree.root);
    module.slots.resize(module.layout.size(), undeclared);
    return {top_level, value};
}

} // namespace esokit::sahutorepol
