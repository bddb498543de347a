#include "driver/inspect/views.hpp"

#include "common/format.hpp"
#include "common/text.hpp"

#include <algorithm>
#include <set>

namespace esokit::inspect {
namespace {

std::string group_view(StateGroup group, std::size_t title_width, Detail detail) {
    constexpr std::size_t row_width = 76, brief_rows = 4, few_bindings = 8;
    // Where some may be left out, it should be the functions.
    if (group.bindings.size() > few_bindings)
        std::stable_partition(group.bindings.begin(), group.bindings.end(),
                              [](const Binding& binding) { return binding.kind != Binding::Kind::Function; });
    std::string text = "  " + padded(visible(group.title), title_width);
    std::size_t used = 0, rows = 1;
    for (std::size_t index = 0; index < group.bindings.size(); ++index) {
        const std::string item = formatted("{} = {}", visible(group.bindings[index].name), group.bindings[index].value);
        if (used > 0 && used + count_characters(item) > row_width) {
            text += "\n  " + padded("", title_width);
            used = 0;
            if (++rows > brief_rows && detail == Detail::Brief)
                return text + formatted("   and {} more: see `info locals`\n", group.bindings.size() - index);
        }
        text += "   " + item;
        used += count_characters(item) + 3;
    }
    return text + "\n";
}

} // namespace

std::string painted(std::string_view text, Style style, bool colour) {
    if (!colour) return std::string(text);
    const char* const code = style == Style::Bold ? "1" : style == Style::Mark ? "1;32" : "1;31";
    return formatted("\x1b[{}m{}\x1b[0m", code, text);
}

std::string padded(std::string_view text, std::size_t width) {
    return std::string(text) + std::string(width - std::min(width, count_characters(text)), ' ');
}

std::string listed_line(const Source& source, std::size_t number) {
    constexpr std::size_t most_characters = 160;
    // A tab takes one column, as in the excerpts of diagnostics.
    std::string line(source.line(number).substr(0, 4 * most_characters + 1));
    std::ranges::replace(line, '\t', ' ');
    return formatted("{:>5} |{}{}", number, line.empty() ? "" : " ", abbreviated(line, most_characters));
}

std::string place_of(Span span) {
    if (span.source == nullptr) return "an unknown place";
    const auto [line, column] = span.source->position(span.offset);
    return formatted("{}:{}:{}", visible(span.source->name()), line, column);
}

std::string excerpt_view(Span span, bool colour) {
    const std::optional<Location> location = locate(span);
    if (!location) return {};
    const std::string number = formatted("{:>5}", location->line);
    const std::string mark = painted(formatted("{:~<{}}", '^', location->mark_width), Style::Mark, colour);
    return formatted("{} | {}\n{} | {}{}\n", number, location->excerpt, padded("", number.size()),
                     padded("", location->mark_start), mark);
}

std::string frame_title(const Machine& machine, std::size_t index) {
    const CallFrame frame = machine.frame(index);
    return formatted("#{:<2} {} at {}", index, frame.name.empty() ? "top level" : abbreviated(frame.name),
                     place_of(frame.span));
}

std::string state_view(const std::vector<StateGroup>& groups, Detail detail) {
    std::size_t title_width = 0;
    for (const StateGroup& group : groups)
        if (!group.bindings.empty()) title_width = std::max(title_width, count_characters(visible(group.title)));
    std::string text;
    for (const StateGroup& group : groups)
        if (!group.bindings.empty()) text += group_view(group, title_width, detail);
    return text;
}

std::vector<StateGroup> state_with_callers(const Machine& machine) {
    constexpr std::size_t callers_shown = 4;
    std::vector<StateGroup> groups = machine.state(0);
    if (!machine.frames_are_calls()) return groups;
    std::set<std::pair<std::string, std::uintptr_t>> shown;
    const auto is_shown = [&](const Binding& binding) { return !shown.emplace(binding.name, binding.identity).second; };
    for (StateGroup& group : groups) std::erase_if(group.bindings, is_shown);
    for (std::size_t index = 1; index < std::min(machine.frame_count(), callers_shown + 1); ++index) {
        std::vector<StateGroup> seen = machine.state(index);
        if (seen.empty()) continue;
        StateGroup& group = seen.front();
        std::erase_if(group.bindings, is_shown);
        groups.push_back({formatted("#{} {}", index, group.title), std::move(group.bindings)});
    }
    return groups;
}

} // namespace esokit::inspect
