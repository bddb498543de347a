// What tools can see of a machine.

#include "common/format.hpp"
#include "common/text.hpp"
#include "shtriped/vm/evaluator.hpp"

#include <set>

namespace esokit::shtriped {

std::size_t Evaluator::frame_count() const {
    return static_cast<std::size_t>(top_ - frames_.at_mark(0));
}

CallFrame Evaluator::frame(std::size_t index) const {
    const Frame& frame = frame_at(index);
    const Function& function = *frame.function;
    return {function.is_top_level ? "" : abbreviated(program_.names.text(function.name)),
            function.span_of(frame.next[-1])};
}

// Calls `visit(variable, word)` for each declared variable that the frame can reach, innermost first.
template <class Visitor>
void Evaluator::visit_variables(std::size_t frame_index, Visitor visit) const {
    const Frame* frame = frame_index < frame_count() ? &frame_at(frame_index) : nullptr;
    Scope* scope = frame != nullptr ? frame->scope : nullptr;
    const Function* const innermost = frame != nullptr ? frame->function : top_level_;
    for (const Function* function = innermost; function != nullptr; function = function->parent) {
        Scope* const own = scope != nullptr && scope->owner == function ? std::exchange(scope, scope->parent) : nullptr;
        for (const VariableId id : function->variables) {
            const Variable& variable = program_.variables[id];
            Word word = undeclared;
            if (variable.place == Place::Global && variable.slot < globals_.size()) word = globals_[variable.slot];
            if (variable.place == Place::Captured && own != nullptr) word = own->cell(variable.slot);
            if (variable.place == Place::Local && function == innermost) word = frame->slots[variable.slot];
            if (word != undeclared) visit(variable, word);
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
    visit_variables(frame_index, [&](const Variable& variable, Word word) {
        if (is_as_library_left_it(variable, word)) return;
        const Function& owner = *variable.owner;
        if (std::exchange(last_owner, &owner) != &owner) {
            if (!owner.is_top_level)
                groups.push_back({abbreviated(program_.names.text(owner.name)), {}});
            else
                groups.push_back({&owner == top_level_ ? "top level" : owner.tree->source->name(), {}});
        }
        groups.back().bindings.push_back({abbreviated(program_.names.text(variable.name)), describe(word, false)});
    });
    return groups;
}

Word Evaluator::visible_word(std::string_view name, std::size_t frame_index) const {
    const std::optional<Name> wanted = program_.names.find(name);
    Word found = undeclared;
    visit_variables(frame_index, [&](const Variable& variable, Word word) {
        if (found == undeclared && variable.name == wanted) found = word;
    });
    return found;
}

std::optional<std::string> Evaluator::value_of(std::string_view name) const {
    if (const Word word = visible_word(name, 0); word != undeclared) return describe(word, true);
    if (const auto known = program_.names.find(name); known && builtin_named(*known)) return "built-in function";
    return std::nullopt;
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
    visit_variables(frame_count(),
                    [&](const Variable& variable, Word) { names.emplace(program_.names.text(variable.name)); });
    return {names.begin(), names.end()};
}

std::string Evaluator::describe(Word word, bool at_length) const {
    if (is_integer(word)) {
        constexpr std::size_t most_bits_in_full = 20'000;
        const Integer number = Integer::share(word);
        return at_length && number.bit_length() <= most_bits_in_full ? number.to_string() : number.to_brief_string();
    }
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

} // namespace esokit::shtriped
