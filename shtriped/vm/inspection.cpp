// What tools can see of a machine.

#include "common/format.hpp"
#include "common/text.hpp"
#include "shtriped/syntax/parser.hpp"
#include "shtriped/vm/evaluator.hpp"

#include <algorithm>
#include <numeric>
#include <set>

namespace esokit::shtriped {

std::size_t Evaluator::frame_count() const {
    return static_cast<std::size_t>(top_ - frames_.at_mark(0));
}

CallFrame Evaluator::frame(std::size_t index) const {
    const Function& function = *frame_at(index).function;
    return {function.is_top_level ? "" : abbreviated(program_.names.text(function.name)), frame_span(index)};
}

Span Evaluator::frame_span(std::size_t index) const {
    return frame_at(index).function->span_of(frame_at(index).next[-1]);
}

std::span<const VariableId> Evaluator::variables_named(Name name, const Function& owner) const {
    const auto key_of = [this](VariableId id) {
        return std::pair(program_.variables[id].owner->number, program_.variables[id].name);
    };
    // The first of the program's variables stands for none.
    if (variable_index_.size() + 1 != program_.variables.size()) {
        variable_index_.resize(program_.variables.size() - 1);
        std::iota(variable_index_.begin(), variable_index_.end(), 1);
        std::ranges::sort(variable_index_, {}, key_of);
    }
    const auto is_before = [&](VariableId id) { return key_of(id) < std::pair(owner.number, name); };
    const auto first = std::partition_point(variable_index_.begin(), variable_index_.end(), is_before);
    const auto is_match = [&](VariableId id) { return key_of(id) == std::pair(owner.number, name); };
    return {first, std::find_if_not(first, variable_index_.end(), is_match)};
}

// Calls `visit(variable, word)` for each declared variable that the frame can reach, or those of one name, innermost
// first.
template <class Visitor>
void Evaluator::visit_variables(std::size_t frame_index, std::optional<Name> wanted, Visitor visit) const {
    const Frame* frame = frame_index < frame_count() ? &frame_at(frame_index) : nullptr;
    Scope* scope = frame != nullptr ? frame->scope : nullptr;
    const Function* const innermost = frame != nullptr ? frame->function : top_level_;
    for (const Function* function = innermost; function != nullptr; function = function->parent) {
        Scope* const own = scope != nullptr && scope->owner == function ? std::exchange(scope, scope->parent) : nullptr;
        for (const VariableId id : wanted ? variables_named(*wanted, *function) : std::span(function->variables)) {
            const Variable& variable = program_.variables[id];
            const Word* word = nullptr;
            if (variable.place == Place::Global && variable.slot < globals_.size()) word = &globals_[variable.slot];
            if (variable.place == Place::Captured && own != nullptr) word = &own->cell(variable.slot);
            if (variable.place == Place::Local && function == innermost) word = &frame->slots[variable.slot];
            if (word != nullptr && *word != undeclared) visit(variable, *word);
        }
    }
}

bool Evaluator::is_as_library_left_it(const Variable& variable, Word word) const {
    return variable.place == Place::Global && variable.slot < library_globals_.size() &&
           library_globals_[variable.slot] == word;
}

std::vector<StateGroup> Evaluator::state(std::size_t frame_index) const {
    std::vector<StateGroup> groups;
    const Function* last_owner = nullptr;
    visit_variables(frame_index, {}, [&](const Variable& variable, const Word& word) {
        if (is_as_library_left_it(variable, word)) return;
        const Function& owner = *variable.owner;
        if (std::exchange(last_owner, &owner) != &owner) {
            if (!owner.is_top_level)
                groups.push_back({abbreviated(program_.names.text(owner.name)), {}});
            else
                groups.push_back({&owner == top_level_ ? "top level" : owner.tree->source->name(), {}});
        }
        groups.back().bindings.push_back(bind(variable, word, Detail::Brief));
    });
    return groups;
}

Word Evaluator::visible_word(std::string_view name, std::size_t frame_index) const {
    Word found = undeclared;
    if (const std::optional<Name> known = program_.names.find(name)) {
        visit_variables(frame_index, known, [&](const Variable& /*variable*/, Word word) {
            if (found == undeclared) found = word;
        });
    }
    return found;
}

std::optional<Binding> Evaluator::variable(std::string_view name, std::size_t frame_index, Detail detail) const {
    const std::optional<Name> known = program_.names.find(name);
    if (!known) return std::nullopt;
    std::optional<Binding> found;
    visit_variables(frame_index, known, [&](const Variable& variable, const Word& word) {
        if (!found) found = bind(variable, word, detail);
    });
    if (!found && builtin_named(*known)) found = {std::string(name), "built-in function", Binding::Kind::Function};
    return found;
}

// Arguments are copied, so a line changes only what it names.
Footprint Evaluator::footprint() const {
    Footprint footprint{Footprint::Reach::Named};
    const Function& function = *top_->function;
    for (const Identifier& word : function.tree->words(top_->next[-1].line))
        footprint.names.emplace_back(program_.names.text(word.name));
    for (const VariableId id : std::span(function.variables).first(function.parameter_count))
        footprint.parameters.emplace_back(program_.names.text(program_.variables[id].name));
    return footprint;
}

std::vector<std::uint32_t> Evaluator::step_offsets(const SourcePtr& file) const {
    Names unused;
    const SyntaxTree tree = parse(file, unused);
    std::vector<std::uint32_t> offsets(tree.lines.size());
    for (std::size_t line = 0; line < offsets.size(); ++line) offsets[line] = tree.span(line).offset;
    return offsets;
}

// A line that starts with a name which is in use is taken for a call. A space at its end keeps it open for a body.
bool Evaluator::is_whole_entry(std::string_view lines) const {
    const std::string_view line = lines.substr(0, lines.find('\n'));
    if (lines.size() > line.size() + 1 || line.ends_with(' ') || line.find('[') != std::string_view::npos) return false;
    const Word word = visible_word(line.substr(0, line.find(' ')), frame_count());
    return is_closure(word) || (word != undeclared && line.find(' ') == std::string_view::npos);
}

std::vector<std::string> Evaluator::names() const {
    std::set<std::string> names;
    for (const char builtin : builtin_names) names.emplace(1, builtin);
    visit_variables(frame_count(), {},
                    [&](const Variable& variable, Word) { names.emplace(program_.names.text(variable.name)); });
    return {names.begin(), names.end()};
}

std::string Evaluator::describe(Word word, bool at_length) const {
    if (is_integer(word)) return bind_integer({}, Integer::share(word), at_length ? Detail::Full : Detail::Brief).value;
    constexpr std::size_t most_parameters = 8;
    const Function& function = *as_closure(word).function;
    std::string parameters;
    for (std::size_t index = 0; index < function.parameter_count && index <= most_parameters; ++index) {
        const Name name = program_.variables[function.variables[index]].name;
        parameters += ' ';
        parameters += index < most_parameters ? abbreviated(program_.names.text(name), 20) : "...";
    }
    return formatted("<function {}{}>", abbreviated(program_.names.text(function.name), 20), parameters);
}

Binding Evaluator::bind(const Variable& variable, const Word& word, Detail detail) const {
    const std::string name = abbreviated(program_.names.text(variable.name));
    Binding binding = is_integer(word) ? bind_integer(name, Integer::share(word), detail)
                                       : Binding{name, describe(word, false), Binding::Kind::Function};
    binding.identity = reinterpret_cast<std::uintptr_t>(&word);
    binding.is_local = variable.place != Place::Global;
    return binding;
}

} // namespace esokit::shtriped
