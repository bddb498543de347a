// The debugger's `print`. An expression may call anything, so it runs on a second machine that has a sandbox and limits
// of its own, no streams, and copies of the variables. Only those that it comes to name are copied.

#include "common/error.hpp"
#include "common/execute.hpp"
#include "common/text.hpp"
#include "sts/runtime/text_form.hpp"
#include "sts/syntax/parser.hpp"
#include "sts/vm/evaluator.hpp"

#include <algorithm>

namespace esokit::sts {

namespace {

constexpr std::uint64_t replica_steps = 5'000'000;
constexpr double replica_seconds = 5;
constexpr std::uint64_t replica_extra_bytes = std::uint64_t{256} << 20;

class NoWriter final : public Writer {
public:
    std::size_t write_some(std::string_view bytes) override { return bytes.size(); }
};

HostSettings replica_settings(const Meter& meter) {
    HostSettings settings;
    settings.sandbox = true;
    settings.limits.max_steps = replica_steps;
    settings.limits.timeout_seconds = replica_seconds;
    settings.limits.max_memory_bytes = 2 * std::uint64_t{meter.memory_used()} + replica_extra_bytes;
    return settings;
}

} // namespace

class Evaluator::Replica {
public:
    Replica(const Evaluator& origin, std::size_t frame_index, Evaluator& machine)
        : origin_(origin), frame_index_(frame_index), sight_(origin.sight_of(frame_index)), machine_(machine) {
        machine.origin_ = &origin;
        machine.scope_ = sight_.scope;
        for (const auto& [name, original] : origin.symbols_.all()) declare(machine.symbols_.intern(name), *original);
        machine.symbols_.on_found([this](Symbol& symbol) { copy_bindings(symbol); });
        copy_bindings(*machine.rest_);
    }
    ~Replica() { machine_.symbols_.on_found({}); }
    Replica(const Replica&) = delete;
    Replica& operator=(const Replica&) = delete;

    Value evaluate(const SourcePtr& source) {
        const bool is_in_frame = frame_index_ < origin_.frame_count();
        const std::string& file_name =
            is_in_frame ? origin_.frame_at(frame_index_).function->unit->script->file_name : source->name();
        return machine_.run_code(machine_.code_of(source, file_name, Ending::LastValue));
    }

private:
    // A copy that still lacks what its original refers to. The list of these takes the place of recursion.
    struct Unfinished {
        const Value* original;
        Value copy;
    };

    void declare(Symbol& symbol, Symbol& original) {
        uncopied_.emplace(&symbol, &original);
        if (original.embedder_action) {
            symbol.embedder_action = std::make_shared<const EmbedderAction>(
                [](Call& call) -> Value { call.fail("belongs to the embedding program, so it cannot run here"); });
        }
        const std::size_t scope = sight_.binding_of(original).scope;
        if (scope == 0) return;
        machine_.shadows_.make_room(1);
        machine_.shadows_.push({&symbol, symbol.cell, 0});
        symbol.cell = machine_.store().new_cell(Value());
        symbol.scope = scope;
    }

    // Compiling a function looks up more names, so this is entered again; the outermost call finishes all.
    void copy_bindings(Symbol& symbol) {
        const auto entry = uncopied_.extract(&symbol);
        if (entry.empty()) return;
        Symbol& original = *entry.mapped();
        copy_binding(machine_.global_cell(symbol), *origin_.global_cell(original));
        if (const Shadow seen = sight_.binding_of(original); seen.scope != 0) copy_binding(symbol.cell, *seen.cell);

        if (std::exchange(is_finishing_, true)) return;
        while (!unfinished_.empty()) {
            const Unfinished next = std::move(unfinished_.back());
            unfinished_.pop_back();
            if (next.copy.is_array())
                finish(next.original->array(), next.copy.array());
            else
                finish(next.original->function(), next.copy.function());
        }
        is_finishing_ = false;
    }

    void copy_binding(Cell*& binding, Cell& original) {
        if (original.value.is_unbound()) return;
        Cell& cell = copy_of(Value::referring_to(original)).cell();
        ++cell.references;
        machine_.symbols_.release(std::exchange(binding, &cell));
    }

    // Each object is copied once, so what was shared is still shared.
    Value copy_of(const Value& slot) {
        if (!slot.is_object()) return slot;
        if (const auto known = copies_.find(slot.bits()); known != copies_.end()) return known->second.copy;
        Value copy = start_copy(slot);
        const Copied& kept = copies_.emplace(slot.bits(), Copied{slot, copy}).first->second;
        if (slot.is_array() || (slot.is_function() && slot.function().native == nullptr))
            unfinished_.push_back({&kept.original, copy});
        return copy;
    }

    Value start_copy(const Value& slot) {
        Store& store = machine_.store();
        if (slot.is_string()) return store.string(slot.string());
        if (slot.is_array()) return store.array(slot.array().size());
        if (slot.is_external()) return store.external(nullptr);
        if (slot.is_function())
            return slot.function().native != nullptr
                       ? native_function(store, machine_.symbols_, *slot.function().native)
                       : new_function(store);
        Value cell = Value::adopt(store.new_cell(copy_of(slot.cell().value)));
        cell.cell().flags = slot.cell().flags & Cell::read_only;
        return cell;
    }

    void finish(Array& original, Array& copy) {
        {
            // Now no later reading can give its elements cells that the copy would lack.
            const Meter::Scope scope(&origin_.host().meter());
            const_cast<Evaluator&>(origin_).store().detach(original);
        }
        for (const Value& slot : original.slots()) copy.append(copy_of(slot));
    }

    void finish(const Function& original, Function& copy) {
        copy.unit = compile_function(machine_.target(), original.unit->script, original.definition);
        machine_.note_literals(copy.unit);
        copy.definition = original.definition;
        copy.entry = copy.unit->code.data();
        copy.stack_need = copy.unit->stack_need;
        copy.name = original.name;
        for (const Symbol* parameter : original.parameters)
            copy.parameters.push_back(&machine_.symbols_.intern(parameter->name));
    }

    struct Copied {
        Value original;
        Value copy;
    };

    const Evaluator& origin_;
    std::size_t frame_index_;
    Sight sight_;
    Evaluator& machine_;
    HashMap<const Symbol*, Symbol*> uncopied_;
    HashMap<std::uint64_t, Copied> copies_;
    Vector<Unfinished> unfinished_;
    bool is_finishing_ = false;
};

void Evaluator::examine(std::string_view expression, std::size_t frame_index, const Look& look) const {
    Meter* const onlookers_meter = Meter::current();
    StringReader no_input;
    NoWriter no_output;
    Host sandbox(no_input, no_output, no_output, replica_settings(host().meter()));
    const Meter::Scope scope(&sandbox.meter());

    // One word alone is a name or a literal, unless it is a built-in action.
    SourcePtr source = Source::verbatim("<expression>", expression);
    const SyntaxTree tree = parse(source, quirks());
    constexpr NodeId only_word = 2;
    if (tree.end(SyntaxTree::root) == only_word + 1 && !tree.is_block(only_word)) {
        const std::string_view word = tree.written(only_word);
        const bool is_name = tree.kind(only_word) == NodeKind::Word ||
                             (tree.kind(only_word) == NodeKind::Variable && !is_constant_name(word.substr(1)));
        if (is_name) {
            const Meter::Scope as_before(onlookers_meter);
            if (const std::optional<Binding> named = variable(word, frame_index, Detail::Full)) return look(*named);
            if (meaning_of(word).action == nullptr) return;
        } else {
            source = Source::verbatim(source->name(), formatted("pass {}", word));
        }
    }

    Evaluator machine(sandbox, {.quirks = options().quirks});
    const Outcome outcome = execute(machine, [&] {
        try {
            look(bind_value({}, Replica(*this, frame_index, machine).evaluate(source), Detail::Full));
        } catch (const ExitRequest&) {
            throw runtime_error("`exit` cannot end the program from here");
        }
        return 0;
    });
    if (!outcome.error) return;
    if (outcome.error->kind() != ErrorKind::Limit) throw Error(*outcome.error);
    throw runtime_error(formatted("the expression is too costly to show: it may take {} steps, {} seconds and {}",
                                  replica_steps, replica_seconds, describe_size(sandbox.meter().max_memory())));
}

} // namespace esokit::sts
