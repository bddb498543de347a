#include "common/error.hpp"
#include "common/host/polling.hpp"
#include "common/text.hpp"
#include "sts/analysis/habits.hpp"
#include "sts/analysis/imports.hpp"
#include "sts/library/library.hpp"
#include "sts/runtime/text_form.hpp"
#include "sts/vm/evaluator.hpp"

namespace esokit::sts {

namespace {

[[noreturn]] void refuse_type(std::string_view action, std::string_view wanted, const Value& given) {
    throw runtime_error(formatted("`{}` needs {}, but got {}", action, wanted, describe(given.type())));
}

} // namespace

// Some instructions are in the inner loop alone.
Evaluator::Next Evaluator::perform(const Instruction& instruction) {
    host().meter().poll(); // Code without a jump can take long too, if its strings are long.
    const std::size_t count = instruction.b.count;
    switch (instruction.op) {
    case Op::Step: step(unit().span(instruction)); break;
    case Op::PushContents:
    case Op::PushCell:
    case Op::CellThenReturn:
        if (!instruction.a.symbol->is_bound()) return miss_variable(*instruction.a.symbol);
        stack_.push(instruction.op == Op::PushContents ? instruction.a.symbol->cell->value
                                                       : Value::referring_to(*instruction.a.symbol->cell));
        break;
    case Op::BindRest: bind_rest(); break;
    case Op::Local:
    case Op::Global: {
        Symbol& name = *instruction.a.symbol;
        Value cell = instruction.op == Op::Local ? bind_local(name, pop_contents()) : bind_global(name, pop_contents());
        if (instruction.flag) stack_.push(std::move(cell));
        break;
    }
    case Op::BindNamed: bind_named(count, instruction.flag); break;
    case Op::Set: {
        Value contents = pop_contents();
        store().writable(stack_.back()) = std::move(contents);
        stack_.drop(1);
        break;
    }
    case Op::Get: get_element(instruction.flag); break;
    case Op::Adjust: adjust(instruction); break;
    case Op::RequireNumber: require_number(*instruction.a.action); break;
    case Op::Calculate:
    case Op::CalculateThenSet: {
        require_number(*instruction.a.action);
        const double right = stack_.pop().number();
        stack_.back() = Value(calculate(instruction.operation, stack_.back().number(), right));
        break;
    }
    case Op::Compare: {
        const Value right = pop_contents();
        if (right.is_string()) poll_before_work_on(host().meter(), right.text().size);
        stack_.back() =
            Value::flag(compare(instruction.operation, stack_.back().contents(), right, quirks().nil_compares_true));
        break;
    }
    case Op::Remember: previous_ = store().share(stack_.back()); break;
    case Op::PushPrevious: stack_.push(store().share(previous_)); break;
    case Op::JumpIfPrevious:
        if (previous_.contents().is_number() && previous_.contents().is_true())
            return instruction.moved(instruction.jump);
        break;
    case Op::Guard: guards_.push_back({heights(), &instruction}); break;
    case Op::Unguard: guards_.pop_back(); break;
    case Op::RunAction: {
        std::size_t given = count;
        for (; instruction.flag && given != 0 && stack_.back().is_unbound(); --given) stack_.drop(1);
        return run_action(*instruction.a.action, given);
    }
    case Op::Insert:
    case Op::Remove:
    case Op::Replace:
        run_action(*instruction.a.action, count);
        stack_.drop(1);
        break;
    case Op::Call: return call_named(*instruction.a.symbol, count);
    case Op::CallValue: return call_value(count);
    case Op::OpenCall: open_call(instruction.a.symbol); break;
    case Op::BindArgument: bind_argument(count); break;
    case Op::FinishCall: return finish_call(instruction.a.symbol, count);
    case Op::MakeFunction: make_function(instruction); break;
    case Op::CompileFunction:
    case Op::CompileLoop: return compile_now(instruction);
    case Op::LibraryNative: bind_library_native(); break;
    case Op::Import: return import_file(pop_string("import"));
    case Op::Eval: return eval_text();
    case Op::Fail: throw runtime_error(std::string(Value::copy_of_bits(instruction.a.bits).string()));
    default: assert(false);
    }
    return &instruction + 1;
}

Value Evaluator::pop_contents() {
    Value slot = stack_.pop();
    if (slot.is_cell()) return slot.cell().value;
    return slot;
}

String Evaluator::pop_string(std::string_view action) {
    const Value text = pop_contents();
    if (!text.is_string()) refuse_type(action, "a string", text);
    return String(text.string());
}

void Evaluator::require_number(const Action& action) {
    stack_.push(pop_contents());
    if (!stack_.back().is_number()) refuse_type(action.name, action.most == 1 ? "a number" : "numbers", stack_.back());
}

void Evaluator::get_element(bool as_cell) {
    const Value index = pop_contents();
    Value& slot = stack_.back();
    const Value& holder = slot.contents();
    if (!holder.is_array() && !holder.is_string()) {
        if (!as_cell) slot = holder;
        return;
    }
    if (!index.is_number()) refuse_type("get", "a number as its index", index);

    if (holder.is_string()) {
        const std::size_t at = checked_index("get", index.number(), holder.string().size(), Type::String);
        slot = store().string(holder.string().substr(at, 1));
    } else {
        const std::size_t at = checked_index("get", index.number(), holder.array().size(), Type::Array);
        slot = as_cell ? store().share_element(holder.array(), at) : holder.array()[at];
    }
}

void Evaluator::adjust(const Instruction& instruction) {
    Value& slot = stack_.back();
    if (!slot.contents().is_number()) refuse_type(instruction.a.action->name, "a number", slot.contents());
    const Value result(calculate(instruction.operation, slot.contents().number(), 1));
    store().writable(slot) = result;
    slot = result;
}

void Evaluator::bind_named(std::size_t count, bool is_global) {
    const Value contents = count == 2 ? pop_contents() : Value();
    const Value name = pop_contents();
    if (!name.is_string()) refuse_type(is_global ? "global" : "local", "a string as the name", name);
    if (count == 2) {
        Symbol& symbol = symbols_.intern(name.string());
        stack_.push(is_global ? bind_global(symbol, contents) : bind_local(symbol, contents));
        return;
    }

    Symbol* symbol = symbols_.find(name.string());
    if (symbol == rest_) bind_rest();
    const bool exists = symbol != nullptr && (is_global ? !global_cell(*symbol)->value.is_unbound()
                                                        : symbol->scope == scope_ && symbol->is_bound());
    stack_.push(Value::flag(exists));
}

void Evaluator::make_function(const Instruction& instruction) {
    const std::span<Value> names = stack_.last(instruction.b.count);
    if (!names[0].is_string() && !names[0].is_nil()) refuse_type("function", "a string or nil as the name", names[0]);

    Value made = new_function(store());
    Function& function = made.function();
    function.unit = frames_.back().function->unit;
    function.entry = instruction.moved(instruction.jump);
    function.definition = instruction.node;
    function.stack_need = instruction.a.count;
    function.parameters.reserve(names.size() - 1);
    for (const Value& parameter : names.subspan(1))
        if (parameter.is_string()) function.parameters.push_back(&symbols_.intern(parameter.string()));

    if (function.entry->op == Op::CompileFunction && function.entry->b.code != nullptr)
        function.entry = function.entry->b.code;
    if (instruction.flag) function.identity = unit().span(instruction).text().data();
    function.exact_count = function.parameters.size();

    Symbol* name = names[0].is_string() ? &symbols_.intern(names[0].string()) : nullptr;
    function.name = name != nullptr ? std::string_view(name->name) : "<function>";
    stack_.drop(names.size());
    stack_.push(name != nullptr ? bind_local(*name, std::move(made)) : std::move(made));
}

void Evaluator::bind_library_native() {
    const String name = pop_string("stdlib-native");
    const Action* action = find_library_native(name);
    if (action == nullptr) throw runtime_error(formatted("the library has no native `{}`", abbreviated(name)));
    stack_.push(bind_local(symbols_.intern(name), native_function(store(), symbols_, *action)));
}

Evaluator::Next Evaluator::compile_now(const Instruction& stub) {
    const Instruction* code = compile_part(target(), unit(), stub);
    const_cast<Instruction&>(stub).b.code = code; // The unit owns it, and no unit is const.
    statistics_.inlined_functions +=
        static_cast<std::uint64_t>(std::ranges::count(unit().parts.back(), Op::ExpectFunction, &Instruction::op));
    if (stub.op == Op::CompileFunction) frames_.back().function->entry = code;
    return code;
}

// Any action may be named, control included, so the expression is compiled once for each name that it meets.
Evaluator::Next Evaluator::run_computed() {
    const Value name = pop_contents();
    if (!name.is_string()) {
        const std::string message = formatted("an action's name must be a string, not {}", describe(name.type()));
        const SyntaxTree& tree = unit().script->tree;
        if (!name.is_function() && tree.kind(ip_->node) == NodeKind::Expression)
            if (const std::optional<Advice> advice = advice_on_action(LinkedTree(tree), ip_->node, ""))
                throw runtime_error(formatted("{}; {}", message, advice->text));
        throw with_note(runtime_error(message),
                        name.is_function() ? "use `call` to run a function value" : "use `pass` to give a value");
    }
    ComputedCode& known = *ip_->a.computed;
    const std::uint32_t name_hash = hash(name.text());
    if (const Table::Entry* found = known.find_string(name_hash, name.string())) return start_code(found->value);

    Symbol& action = symbols_.intern(name.string());
    const Value code = code_of(compile_as(target(), unit().script, ip_->node, action), action.name);
    known.make_room();
    known.add({name, code, name_hash});
    return start_code(code);
}

Evaluator::Next Evaluator::import_file(std::string_view path) {
    const SourcePtr source = find_script(host(), path, frames_.empty() ? "" : unit().script->file_name);
    if (!source) {
        throw with_note(runtime_error(formatted("cannot find `{}` to import", abbreviated(path, 200))),
                        "it is not in the working folder, beside this file, in an -I folder or the standard library");
    }
    if (import_frames_.size() == max_nesting)
        throw with_note(nesting_error("imports"), formatted("is `{}` part of an import cycle?", abbreviated(path)));

    const Value code = code_of(source, source->name(), Ending::One);
    import_frames_.push_back(frames_.size());
    return start_code(code);
}

Evaluator::Next Evaluator::eval_text() {
    constexpr std::size_t most_kept = 64;
    constexpr std::size_t longest_kept = 4096;
    const String text = pop_string("eval");
    const std::string& file_name = unit().script->file_name;

    const auto kept = recent_evals_.find(text);
    if (kept != recent_evals_.end() && kept->second.function().unit->script->file_name == file_name)
        return start_code(kept->second);

    const Value code = code_of(Source::verbatim("<eval>", text), file_name, Ending::LastValue, "eval");
    // Shared literals would carry changes from one `eval` to the next.
    if (text.size() <= longest_kept && !quirks().shared_literals) {
        if (recent_evals_.size() == most_kept) recent_evals_.clear();
        recent_evals_[text] = code;
    }
    return start_code(code);
}

Evaluator::Next Evaluator::miss_variable(const Symbol& symbol) {
    refuse_bracketed_parameters(ip_->node - 1);
    Diagnostic diagnostic = unknown_name(symbol, false);
    if (guards_.empty()) throw Error(ErrorKind::Runtime, std::move(diagnostic));

    diagnostic.severity = Severity::Warning;
    diagnostic.location = locate(unit().span(*ip_));
    host().warn(diagnostic);

    const Guard guard = guards_.back();
    guards_.pop_back();
    ip_ = guard.instruction;
    unwind(guard.heights);
    for (std::size_t cut = 0; cut < ip_->b.count; ++cut) stack_.push(Value::unbound());
    return ip_->moved(ip_->jump);
}

} // namespace esokit::sts
