#include "sahutorepol/vm/probe.hpp"

#include "common/text.hpp"
#include "sahutorepol/analysis/messages.hpp"
#include "sahutorepol/runtime/describe.hpp"
#include "sahutorepol/runtime/queue.hpp"
#include "sahutorepol/runtime/tree.hpp"
#include "sahutorepol/syntax/parser.hpp"

#include <algorithm>

namespace esokit::sahutorepol {
namespace {

constexpr std::size_t most_probed_instructions = 2'000'000;
constexpr std::size_t most_probed_bytes = std::size_t{16} << 20;

// Ends the fishing of a result, with what the callback was given.
struct Caught {
    std::string values;
};

SyntaxTree tree_of(std::string_view expression) {
    return parse_expression(Source::verbatim("expression", expression));
}

} // namespace

void Evaluator::examine(std::string_view expression, std::size_t frame_index, const Look& look) const {
    if (const auto stored = variable(expression, frame_index, Detail::Full)) return look(*stored);
    Meter* const onlookers_meter = Meter::current();
    auto& self = const_cast<Evaluator&>(*this); // The probe leaves all as it was.
    const Meter::Scope metered(&host().meter());
    self.collect_if_due();
    Probe probe(self, frame_index);
    Binding result = probe.evaluate(expression);
    const Meter::Scope as_before(onlookers_meter);
    look(std::exchange(result, {})); // What opening it takes is then freed under the same meter.
}

Probe::Probe(Evaluator& evaluator, std::size_t frame_index)
    : evaluator_(evaluator), call_(evaluator.visible_call(frame_index)),
      module_(const_cast<Module&>(evaluator.module_of(call_))),
      memory_at_start_(evaluator.host().meter().memory_used()) {
    // Only plain code says what it changes.
    if (evaluator_.is_optimizing()) {
        for (Function& function : evaluator_.runtime_.code.functions) {
            save(function.best);
            function.best = nullptr;
        }
    }
    evaluator_.probe_ = this;
}

Probe::~Probe() {
    for (; !undo_.empty(); undo_.pop_back()) undo_.back()();
    if (has_swapped_stacks_) evaluator_.stack_.swap(other_stack_);
    evaluator_.probe_ = nullptr;
}

Binding Probe::evaluate(std::string_view expression) {
    SyntaxTree tree = tree_of(expression);
    const bool is_call = tree.root.kind == Kind::Call;
    Variables variables;
    find_variables(tree.root, variables);
    const Value value = run(std::move(tree), variables);
    if (is_call)
        if (const auto fished = fish(value.word)) return {{}, "fishes " + *fished};
    return bind_value({}, value.type, value.word, Detail::Full);
}

void Probe::find_variables(const Node& node, Variables& variables) const {
    if (node.kind == Kind::Variable && std::ranges::count(variables, node.name, &Variables::value_type::first) == 0) {
        const Word* value = evaluator_.variable_named(node.name, call_);
        if (value == nullptr)
            throw runtime_error(messages::undeclared_name(node.name, evaluator_.names_in_sight(call_)));
        variables.emplace_back(node.name, *value);
    }
    for (const Node& child : node.children) find_variables(child, variables);
}

Probe::Value Probe::run(SyntaxTree tree, const Variables& variables) {
    std::vector<Name> names;
    for (const auto& variable : variables) names.push_back(variable.first);
    const std::pair key{&module_, std::string(tree.source->text())};
    auto& cache = evaluator_.expressions_;
    if (!cache.contains(key))
        cache.emplace(key, compile_expression(std::move(tree), names, evaluator_.runtime_, module_));
    const CompiledFile& compiled = cache.at(key);

    CallStack& stack = evaluator_.stack_;
    if (!std::exchange(has_swapped_stacks_, true)) stack.swap(other_stack_);
    stack.clear();
    Word* parameter = stack.push_plain(compiled.top_level, evaluator_.host().meter())->registers;
    for (const auto& variable : variables) *parameter++ = variable.second;
    evaluator_.dispatch();
    return {compiled.value->type, stack.innermost()->registers[compiled.value->index]};
}

// Nothing unless the function takes a callback and calls it.
std::optional<std::string> Probe::fish(Word function) {
    const Function& code = as<Closure>(function).function;
    if (code.role != Function::Role::Written || *code.signature != "f") return std::nullopt;
    Runtime& runtime = evaluator_.runtime_;
    bait_ = runtime.make_closure(as<Closure>(runtime.empty_function).function, {});
    try {
        run(tree_of("f__r(m__c)"), {{Name("f__r"), function}, {Name("m__c"), bait_}});
    } catch (const Caught& caught) {
        return caught.values;
    }
    return std::nullopt;
}

void Probe::before(const Instruction& instruction, const Word* registers) {
    if (++instructions_ > most_probed_instructions) throw runtime_error("the expression takes too long");
    if (evaluator_.host().meter().memory_used() > memory_at_start_ + most_probed_bytes)
        throw runtime_error(formatted("the expression needs more than {}", describe_size(most_probed_bytes)));

    switch (instruction.op) {
    case Op::StoreGlobal: return save(instruction.extra.module->slots[instruction.b]);
    case Op::StoreCell: return save(as<Cell>(registers[instruction.b]).value);
    case Op::SetMember: {
        auto& object = as<Object>(registers[instruction.b]);
        if (const auto index = object.type.find(instruction.extra.member->name)) save(object.members()[*index]);
        return;
    }
    case Op::TakeType: return save(instruction.extra.library->taker->types[instruction.extra.library->taken.type()]);
    case Op::RunLibrary:
        if (const Module* library = instruction.extra.library->module; library == nullptr || !library->has_finished())
            throw runtime_error("an expression cannot run a library here");
        return;
    case Op::Apply: return before_builtin(builtins()[instruction.builtin], registers[instruction.b]);
    case Op::Call:
        if (registers[instruction.b] == bait_) {
            const CallSite& site = *instruction.extra.call;
            std::string values;
            for (std::size_t index = 0; index < site.arguments.size(); ++index)
                values += (index == 0 ? "" : " | ") +
                          describe_value((*site.signature)[index], registers[site.arguments[index]], Detail::Full);
            throw Caught{values.empty() ? "nothing" : values};
        }
        return;
    default: return;
    }
}

void Probe::before_builtin(const Builtin& builtin, Word first) {
    const char owner = builtin.operands.empty() ? '\0' : builtin.operands.front();
    if (owner == 'S' || builtin.result == 'S') throw runtime_error("an expression cannot use a stream here");
    if (owner == 'q') {
        auto& queue = as<Queue>(first);
        undo_.emplace_back([&queue, old = &queue.copy(evaluator_.runtime_.heap)] { queue.share_with(*old); });
    } else if (owner == 't') {
        auto& tree = as<Tree>(first);
        save(tree.value);
        save(tree.left);
        save(tree.right);
    }
}

} // namespace esokit::sahutorepol
