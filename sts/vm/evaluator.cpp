#include "sts/vm/evaluator.hpp"

#include "common/error.hpp"
#include "common/execute.hpp"
#include "common/text.hpp"
#include "sts/runtime/text_form.hpp"
#include "sts/syntax/parser.hpp"
#include "sts/vm/shortcuts.hpp"

#include <algorithm>

namespace esokit::sts {

// Sets a running action's stack and guards aside while it calls back in, so its arguments stay where they are.
class Evaluator::Reentry {
public:
    explicit Reentry(Evaluator& machine) : machine_(machine), ip_(machine.ip_) {
        stack_.swap(machine.stack_);
        guards_.swap(machine.guards_);
        heights_ = machine.heights();
    }
    ~Reentry() {
        machine_.unwind(heights_);
        stack_.swap(machine_.stack_);
        guards_.swap(machine_.guards_);
        machine_.ip_ = ip_;
    }
    Reentry(const Reentry&) = delete;
    Reentry& operator=(const Reentry&) = delete;

    // The frames that show where an error happened are about to go.
    void add_place(Diagnostic& diagnostic) const {
        constexpr std::size_t most_notes = 10; // An error may pass through many re-entries.
        const std::size_t inner = machine_.frame_count() - heights_.frames;
        if (inner == 0) return;
        const Meter::Scope unmetered(nullptr);
        if (!diagnostic.location) diagnostic.location = locate(machine_.frame(0).span);
        if (diagnostic.notes.size() < most_notes) note_calls(diagnostic, machine_, 1, inner);
    }

private:
    Evaluator& machine_;
    const Instruction* ip_;
    Stack<Value> stack_;
    Vector<Guard> guards_;
    Heights heights_;
};

namespace {

class EntryCount {
public:
    explicit EntryCount(std::size_t& count) : count_(++count) {}
    ~EntryCount() { --count_; }
    EntryCount(const EntryCount&) = delete;
    EntryCount& operator=(const EntryCount&) = delete;

private:
    std::size_t& count_;
};

// Such a script is valid, but will not do what its author saw.
void warn_of_first_lookalike(const SyntaxTree& tree, Host& host) {
    for (NodeId node = SyntaxTree::root; node < tree.end(SyntaxTree::root); ++node)
        if (const std::optional<Diagnostic> found = lookalike_warning(tree, node)) return host.warn(*found);
}

// Whether a REPL has nothing to show for this action.
bool is_run_for_effect(const Symbol& action) {
    constexpr std::string_view quiet[] = {
        "print", "stdout-write", "stderr-write", "set",  "local", "global",   "insert", "remove",        "replace",
        "const", "if",           "elseif",       "else", "loop",  "function", "import", "stdlib-native", "sleep"};
    if (meaning_of(action.name).action != nullptr) return std::ranges::find(quiet, action.name) != std::end(quiet);
    return !action.embedder_action && !action.cell->value.is_function(); // A shell command speaks for itself.
}

} // namespace

Evaluator::Evaluator(Host& host, const Options& options)
    : Runtime(host, options), symbols_(store()), rest_(&symbols_.intern(rest_name)) {
    dispatch(nullptr);
}

Evaluator::~Evaluator() {
    unwind({});
    for (const std::weak_ptr<Unit>& weak : units_with_literals_)
        if (const std::shared_ptr<Unit> compiled = weak.lock())
            for (const std::unique_ptr<Symbol>& literal : compiled->literals) literal->cell->value = Value();
}

int Evaluator::run(std::span<const SourcePtr> files) {
    Value last;
    try {
        for (const SourcePtr& file : files) last = evaluate(file);
    } catch (const ExitRequest& request) {
        unwind({});
        return request.status;
    }
    constexpr int status_mask = 0xFF;
    if (!quirks().exit_with_last_value) return 0;
    return last.is_number() ? to_int32(last.number()) & status_mask : 1;
}

EntryResult Evaluator::enter(const SourcePtr& entry) {
    constexpr std::size_t longest_shown = 2000;
    unwind({});
    define_arguments();
    const Value code = code_of(entry, entry->name(), Ending::RememberedValue);
    const SyntaxTree& tree = code.function().unit->script->tree;
    if (const std::optional<Value> value = lone_variable(tree)) return {summary(*value, longest_shown), {}};
    try {
        const Value result = run_code(code);
        return {is_worth_showing(tree) ? summary(result, longest_shown) : "", {}};
    } catch (const ExitRequest& request) {
        unwind({});
        return {"", request.status};
    }
}

// Someone who types `$x` wants to see it, unless it names a built-in action or a function.
std::optional<Value> Evaluator::lone_variable(const SyntaxTree& tree) const {
    constexpr NodeId only_word = 2;
    if (tree.end(SyntaxTree::root) != only_word + 1 || tree.kind(only_word) != NodeKind::Variable) return std::nullopt;
    const Symbol* symbol = symbols_.find(tree.variable_name(only_word));
    if (symbol == nullptr || !symbol->is_bound()) return std::nullopt;

    const Value& value = symbol->cell->value;
    if (!value.is_string()) return value;
    const Symbol* named = symbols_.find(value.string());
    if (meaning_of(value.string()).action != nullptr || (named != nullptr && named->cell->value.is_function()))
        return std::nullopt;
    return value;
}

bool Evaluator::is_worth_showing(const SyntaxTree& tree) const {
    const Vector<NodeId> statements = tree.children(SyntaxTree::root);
    if (statements.empty()) return false;
    NodeId head = statements.back() + 1;
    while (tree.unwrapped(head) != head) head = tree.unwrapped(head) + 1;
    if (tree.is_block(head)) return false;

    const bool is_computed = tree.kind(head) == NodeKind::Variable;
    const Symbol* action = symbols_.find(is_computed ? tree.variable_name(head) : std::string_view(tree.string(head)));
    if (is_computed && action != nullptr)
        action = action->cell->value.is_string() ? symbols_.find(action->cell->value.string()) : nullptr;
    return action != nullptr && !is_run_for_effect(*action);
}

Value Evaluator::evaluate(const SourcePtr& source) {
    if (entries_ == 0) unwind({});
    define_arguments();
    return run_code(code_of(source, source->name(), Ending::LastValue));
}

Value Evaluator::run_code(const Value& code) {
    return run_from_outside([&] { return start_code(code); });
}

Value Evaluator::call(const Value& function, std::span<Value> arguments) {
    if (entries_ == 0) unwind({});
    // NOLINTNEXTLINE(performance-unnecessary-copy-initialization): the call may overwrite the cell.
    const Value callee = function.contents();
    if (!callee.is_function()) throw runtime_error(formatted("cannot call {}", describe(callee.type())));
    return run_from_outside([&] {
        stack_.make_room(arguments.size() + 1);
        for (Value& argument : arguments) stack_.push(std::move(argument));
        return call_function(callee, arguments.size());
    });
}

// `start` acts as an instruction would, and the one after it halts.
Value Evaluator::run_from_outside(const std::function<Next()>& start) {
    constexpr std::size_t most_entries = 200; // Each takes a piece of the C++ stack.
    if (entries_ == most_entries) throw nesting_error("calls from C++ back into the script", {}, most_entries);

    std::optional<Reentry> reentry;
    if (entries_ != 0) reentry.emplace(*this);
    const EntryCount count(entries_);
    const Instruction stub[] = {{.node = frames_.empty() ? 0 : ip_->node},
                                {.handler = handlers_[static_cast<std::size_t>(Op::Halt)], .op = Op::Halt}};
    try {
        ip_ = stub;
        dispatch(start());
        while (ip_ != nullptr) dispatch(ip_); // It may pause before it halts.
        return pop_contents();
    } catch (Error& error) {
        if (reentry) reentry->add_place(error.diagnostic());
        throw;
    }
}

void Evaluator::unwind(const Heights& heights) {
    assert(heights.slots <= stack_.size() && heights.shadows <= shadows_.size() && heights.frames <= frames_.size());
    commit_changes(); // A limit may have stopped a run.
    routine_stack_.truncate(0);
    stack_.truncate(heights.slots);
    while (shadows_.size() > heights.shadows) store().release(shadows_.pop().restore());
    scope_ = heights.scope;
    while (frames_.size() > heights.frames) Value::adopt(frames_.pop().function);
    while (!import_frames_.empty() && import_frames_.back() >= heights.frames) import_frames_.pop_back();
    if (frames_.empty()) guards_.clear();
    pending_import_.reset();
}

void Evaluator::define_arguments() {
    Symbol& name = symbols_.intern("args");
    if (name.is_bound()) return;
    Value words = store().array();
    for (const std::string& word : options().arguments) store().append(words, store().string(word));
    bind_global(name, std::move(words));
}

Target Evaluator::target() {
    return {store(), symbols_, quirks(), is_optimizing(), is_stepping(), handlers_};
}

Value Evaluator::code_of(const SourcePtr& source, const std::string& file_name, Ending ending, std::string_view name) {
    const auto script = std::allocate_shared<Script>(Allocator<Script>(), parse(source, quirks()), file_name);
    if (name.empty()) warn_of_first_lookalike(script->tree, host()); // Not in text that the program computed.
    return code_of(compile(target(), script, ending), name);
}

void Evaluator::note_literals(const std::shared_ptr<Unit>& unit) {
    if (!quirks().shared_literals) return;
    if (units_with_literals_.size() == units_with_literals_.capacity()) {
        std::erase_if(units_with_literals_, [](const std::weak_ptr<Unit>& weak) { return weak.expired(); });
        units_with_literals_.reserve(2 * units_with_literals_.size());
    }
    units_with_literals_.push_back(unit);
}

Value Evaluator::code_of(std::shared_ptr<Unit> unit, std::string_view name) {
    note_literals(unit);
    Value code = new_function(store());
    Function& function = code.function();
    function.entry = unit->code.data();
    function.stack_need = unit->stack_need;
    function.name = name;
    function.unit = std::move(unit);
    return code;
}

void Evaluator::define_action(std::string_view name, EmbedderAction run) {
    Symbol& symbol = symbols_.intern(name);
    if (meaning_of(symbol).action != nullptr)
        throw usage_error(formatted("`{}` is a built-in action, which cannot be replaced", abbreviated(name)));
    symbol.embedder_action = std::make_shared<const EmbedderAction>(std::move(run));
}

std::optional<Value> Evaluator::global(std::string_view name) {
    Symbol* symbol = symbols_.find(name);
    if (symbol == nullptr || global_cell(*symbol)->value.is_unbound()) return std::nullopt;
    return global_cell(*symbol)->value;
}

void Evaluator::set_global(std::string_view name, Value contents) {
    bind_global(symbols_.intern(name), contents.contents());
}

std::unique_ptr<Runtime> make_runtime(Host& host, const Options& options) {
    return std::make_unique<Evaluator>(host, options);
}

} // namespace esokit::sts
