#include "common/format.hpp"
#include "common/text.hpp"
#include "pipe/compiler/compiler.hpp"
#include "pipe/vm/evaluator.hpp"

#include <algorithm>
#include <charconv>

namespace esokit::pipe {
namespace {

constexpr std::size_t items_in_state = 12;
constexpr std::size_t items_in_value = 200;
constexpr std::size_t scopes_in_state = 8;

std::string show_value(Value value) {
    const bool is_character =
        value == '\n' || (value >= ' ' && value <= max_code_point && !is_surrogate(static_cast<char32_t>(value)));
    if (!is_character) return std::to_string(value);
    std::string character;
    append_utf8(character, static_cast<char32_t>(value));
    return formatted("{} '{}'", value, visible(character));
}

// The top is on the right.
std::string show_stack(const ValueStack& stack, std::size_t most) {
    const bool is_cut = stack.size() > most;
    std::string text = is_cut ? "..." : "";
    for (const Value value : stack.last(std::min(most, stack.size())))
        text += (text.empty() ? "" : ", ") + std::to_string(value);
    return is_cut ? formatted("[{}] ({} values)", text, stack.size()) : formatted("[{}]", text);
}

Binding bind_stack(std::string name, const ValueStack& stack, Detail detail = Detail::Brief) {
    return {std::move(name), show_stack(stack, detail == Detail::Brief ? items_in_state : items_in_value),
            Binding::Kind::Stack, stack.size(), [&stack](std::size_t index) {
                return Binding{std::to_string(index), show_value(stack[index])};
            }};
}

std::string stack_name(std::size_t depth) {
    return depth == 0 ? "global" : formatted("stack{}", depth);
}

std::string scope_name(std::size_t depth) {
    return depth == 0 ? "top level" : formatted("scope {}", depth);
}

// `stack` is the current scope's, with a `~` for each level outwards; `stack2` is the one at depth 2.
std::optional<std::size_t> depth_named(std::string_view name, std::size_t current) {
    if (name == "global") return 0;
    if (name == "cache") return current + 1;
    const std::size_t levels = std::min(name.find_first_not_of('~'), name.size());
    if (name.substr(levels) == "stack") return current - std::min(levels, current);

    constexpr std::string_view prefix = "stack";
    if (!name.starts_with(prefix)) return std::nullopt;
    std::size_t depth = 0;
    const char* const end = name.data() + name.size();
    const auto [stop, problem] = std::from_chars(name.data() + prefix.size(), end, depth);
    if (problem != std::errc() || stop != end || depth > current) return std::nullopt;
    return depth;
}

} // namespace

Span Evaluator::command_at(std::uint32_t offset) const {
    return {program_.source.get(), offset, offset < program_.source->text().size() ? 1U : 0U};
}

// A `(` lies outside its scope, and a `)` inside.
std::uint32_t Evaluator::scope_around(std::uint32_t offset) const {
    const Vector<Scope>& scopes = program_.scopes;
    const auto after =
        std::partition_point(scopes.begin() + 1, scopes.end(), [&](const Scope& scope) { return scope.open < offset; });
    auto scope = static_cast<std::uint32_t>(after - scopes.begin() - 1);
    while (scopes[scope].close < offset) scope = scopes[scope].parent;
    return scope;
}

const Scope& Evaluator::scope_of_frame(std::size_t index) const {
    std::uint32_t scope = scope_.value_or(0);
    for (; index > 0; --index) scope = program_.scopes[scope].parent;
    return program_.scopes[scope];
}

std::size_t Evaluator::current_depth() const {
    return scope_of_frame(0).depth;
}

std::size_t Evaluator::frame_count() const {
    return scope_ ? current_depth() + 1 : 0;
}

CallFrame Evaluator::frame(std::size_t index) const {
    const std::size_t depth = current_depth() - index;
    return {depth == 0 ? "" : scope_name(depth), command_at(index == 0 ? at_->offset : scope_of_frame(index - 1).open)};
}

std::vector<StateGroup> Evaluator::state(std::size_t frame_index) const {
    std::vector<StateGroup> groups{{"register", {{"pipe", show_value(pipe_)}}}};
    const auto add_scope = [&](std::size_t depth) {
        groups.push_back({scope_name(depth), {bind_stack(stack_name(depth), stacks_[depth])}});
    };
    const std::size_t innermost = current_depth() - std::min(frame_index, current_depth());
    for (std::size_t depth = innermost; depth > 0 && innermost - depth < scopes_in_state; --depth) add_scope(depth);
    add_scope(0);

    const ValueStack& cache = stacks_[innermost + 1];
    if (frame_index == 0 && cache.size() > 0) groups[1].bindings.push_back(bind_stack("cache", cache));
    return groups;
}

std::optional<Binding> Evaluator::variable(std::string_view name, std::size_t frame_index, Detail detail) const {
    if (name == "pipe") return Binding{"pipe", show_value(pipe_)};
    const std::optional<std::size_t> depth =
        depth_named(name, current_depth() - std::min(frame_index, current_depth()));
    if (!depth) return std::nullopt;
    return bind_stack(std::string(name), stacks_[*depth], detail);
}

std::vector<std::uint32_t> Evaluator::step_offsets(const SourcePtr& file) const {
    const CompiledProgram program = compile(file, options().quirks, host().meter().limits(), CodeStyle::Stepping);
    std::vector<std::uint32_t> offsets;
    for (const Instruction& instruction : program.code)
        if (instruction.use() == Use::Step) offsets.push_back(instruction.offset);
    return offsets;
}

std::vector<std::string> Evaluator::names() const {
    return {"cache", "global", "pipe", "stack"};
}

std::string Evaluator::show_top_level() const {
    std::string text = formatted("pipe = {}   stack = {}", show_value(pipe_), show_stack(stacks_[0], items_in_state));
    if (stacks_[1].size() > 0) text += "   cache = " + show_stack(stacks_[1], items_in_state);
    return text;
}

} // namespace esokit::pipe
