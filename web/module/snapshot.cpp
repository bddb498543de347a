// The page marks what a step changed by comparing two snapshots. A change may lie in a part that is not shown, so each
// value comes with a digest of its parts, and each open one with a digest of every page.

#include "web/module/snapshot.hpp"

#include "common/error.hpp"
#include "tools/debugger/breakpoints.hpp"

#include <deque>

namespace esokit::web {
namespace {

constexpr std::size_t frames_per_page = 12;
constexpr std::size_t variables_per_page = 96;
constexpr std::size_t parts_per_page = 24;
constexpr std::size_t max_scopes = 12;
// Changes beyond these many parts go unmarked: in a value with all that it holds, and among an open value's own.
constexpr std::size_t max_digested_parts = 500;
constexpr std::size_t max_paged_parts = 12'000;

// JavaScript's numbers hold 32 bits exactly.
void add_to_digest(std::uint32_t& digest, const Binding& binding) {
    const std::hash<std::string> hash;
    for (const std::size_t word : {hash(binding.name), hash(binding.value), binding.part_count})
        digest = (digest ^ static_cast<std::uint32_t>(word)) * 16777619U;
}

// Breadth first, which also suits a value that holds itself.
std::uint32_t digest_of(const Binding& root) {
    std::uint32_t digest = 0;
    std::size_t parts_left = max_digested_parts;
    for (std::deque<Binding> waiting{root}; !waiting.empty(); waiting.pop_front()) {
        const Binding& binding = waiting.front();
        add_to_digest(digest, binding);
        for (std::size_t index = 0; index < binding.part_count && parts_left > 0; ++index, --parts_left)
            waiting.push_back(binding.part(index));
    }
    return digest;
}

Message describe_page(const Binding& whole, std::size_t first, std::size_t size,
                      const std::function<Message(const Binding&, std::size_t index)>& describe_part) {
    Message parts = Message::array();
    for (std::size_t index = first; index < std::min(whole.part_count, first + size); ++index)
        parts.push_back(describe_part(whole.part(index), index));
    std::vector<std::uint32_t> digests;
    for (std::size_t index = 0; whole.part_count > size && index < std::min(whole.part_count, max_paged_parts);
         ++index) {
        if (index % size == 0) digests.push_back(0);
        add_to_digest(digests.back(), whole.part(index));
    }
    return {{"first", first}, {"size", size}, {"parts", std::move(parts)}, {"digests", digests}};
}

} // namespace

SnapshotTaker::SnapshotTaker(const Message& view, const Workspace& workspace) : view_(view), workspace_(workspace) {
    for (const Tab& tab : workspace.tabs) offsets_.emplace_back(tab);
}

Message SnapshotTaker::take(const Machine& machine) const {
    // The page names a frame by its depth, which stays the same while calls come and go above it.
    const std::size_t depth = machine.frame_count(), wanted = view_.at("depth");
    const std::size_t frame = wanted > 0 && wanted < depth ? depth - wanted : 0;

    Message scopes = Message::array(), watches = Message::array();
    for (const StateGroup& group : machine.state(frame))
        if (scopes.size() < max_scopes) scopes.push_back(describe_scope(group));
    for (const Message& expression : view_.at("watches")) watches.push_back(describe_watch(machine, frame, expression));
    return {{"place", describe_place(machine, frame)},
            {"depth", depth},
            {"frame", frame},
            {"frames", describe_frames(machine, frame)},
            {"framesAreCalls", machine.frames_are_calls()},
            {"scopes", std::move(scopes)},
            {"watches", std::move(watches)}};
}

// Code that no tab holds is shown at the call that led to it.
Message SnapshotTaker::describe_place(const Machine& machine, std::size_t frame) const {
    for (; frame < machine.frame_count(); ++frame) {
        const Span span = machine.frame_span(frame);
        const Tab* tab = workspace_.tab_of(span.source);
        if (tab == nullptr) continue;
        Message place = offsets_[tab - workspace_.tabs.data()].range(span);
        place["file"] = tab->source->name();
        return place;
    }
    return nullptr;
}

Message SnapshotTaker::describe_frames(const Machine& machine, std::size_t chosen) const {
    const std::size_t first = chosen - chosen % frames_per_page;
    Message parts = Message::array();
    for (std::size_t index = first; index < std::min(machine.frame_count(), first + frames_per_page); ++index) {
        const auto [name, span] = machine.frame(index);
        const Tab* tab = workspace_.tab_of(span.source);
        parts.push_back({{"name", name},
                         {"file", tab != nullptr && workspace_.tabs.size() > 1 ? tab->source->name() : ""},
                         {"line", tab != nullptr ? tab->source->line_number(span.offset) : 0}});
    }
    return {{"first", first}, {"size", frames_per_page}, {"parts", std::move(parts)}};
}

// A variable's key leaves its scope out, so it stays open when a call gives that another title.
Message SnapshotTaker::describe_scope(const StateGroup& group) const {
    const std::string key = "scope " + group.title;
    Binding scope{.name = group.title, .value = {}, .part_count = group.bindings.size()};
    scope.part = [&](std::size_t index) { return group.bindings[index]; };
    const auto describe_part = [&](const Binding& variable, std::size_t /*index*/) {
        return describe_value(variable, "variable " + variable.name);
    };
    const std::size_t first = opened_at(key, scope.part_count, variables_per_page).value_or(0);
    return {{"key", key},
            {"name", scope.name},
            {"count", scope.part_count},
            {"page", describe_page(scope, first, variables_per_page, describe_part)}};
}

Message SnapshotTaker::describe_watch(const Machine& machine, std::size_t frame, const std::string& expression) const {
    Message watch{{"expression", expression}, {"problem", "has no value here"}};
    try {
        inspect::examine(machine, expression, frame, [&](Binding value) {
            value.name = expression;
            watch = {{"expression", expression}, {"value", describe_value(value, "watch " + expression)}};
        });
    } catch (const Error& error) {
        watch["problem"] = without_options(error.diagnostic()).message;
    }
    return watch;
}

// A stack is always open, at its top unless the page asks for another part.
Message SnapshotTaker::describe_value(const Binding& binding, const std::string& key) const {
    const bool is_stack = binding.kind == Binding::Kind::Stack;
    Message value{{"key", key},
                  {"name", binding.name},
                  {"text", binding.value},
                  {"count", binding.part_count},
                  {"digest", digest_of(binding)},
                  {"isStack", is_stack}};
    std::optional<std::size_t> first = opened_at(key, binding.part_count, parts_per_page);
    if (is_stack && !first) first = binding.part_count - std::min(binding.part_count, parts_per_page);
    const auto describe_part = [&](const Binding& part, std::size_t index) {
        return describe_value(part, formatted("{}\n{}", key, index));
    };
    if (first) value["page"] = describe_page(binding, *first, parts_per_page, describe_part);
    return value;
}

// A value that has shrunk since shows its last page.
std::optional<std::size_t> SnapshotTaker::opened_at(const std::string& key, std::size_t count,
                                                    std::size_t page_size) const {
    const Message& opened = view_.at("opened");
    if (count == 0 || !opened.contains(key)) return std::nullopt;
    const std::size_t index = std::min(opened.at(key).get<std::size_t>(), count - 1);
    return index - index % page_size;
}

} // namespace esokit::web
