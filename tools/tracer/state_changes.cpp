#include "tools/tracer/state_changes.hpp"

#include <algorithm>

namespace esokit::inspect {

bool StateWatcher::View::has(const Binding& binding) const {
    const auto found = values.find(binding.name);
    return found != values.end() && found->second == binding.value;
}

const StateWatcher::View* StateWatcher::caller_at(std::size_t depth) {
    while (!callers_.empty() && callers_.back().depth > depth) callers_.pop_back();
    return callers_.empty() ? nullptr : &callers_.back();
}

std::vector<Change> StateWatcher::look(const Machine& machine) {
    constexpr std::size_t callers_kept = 1000;
    const std::size_t frames = machine.frame_count();
    View now{std::max<std::size_t>(frames, 1), frames == 0 ? "" : machine.frame(0).name, {}};
    const bool is_same_frame = now.depth == last_.depth && now.frame_name == last_.frame_name;
    const bool has_returned = now.depth <= last_.depth && !is_same_frame;
    const View* caller = has_returned ? caller_at(now.depth) : nullptr;

    std::vector<Change> changes;
    for (const StateGroup& group : machine.state(0)) {
        for (const Binding& binding : group.bindings) {
            const bool is_hidden = !now.values.emplace(binding.name, binding.value).second;
            if (!is_hidden && !last_.has(binding) && (caller == nullptr || !caller->has(binding)))
                changes.push_back({binding.name, binding.value});
        }
    }
    if (is_same_frame && frames > 0) {
        const std::size_t kept = changes.size();
        for (const auto& entry : last_.values)
            if (!now.values.contains(entry.first)) changes.push_back({entry.first, std::nullopt});
        std::ranges::sort(std::span(changes).subspan(kept), {}, &Change::name);
    }

    if (caller != nullptr && caller->depth == now.depth) callers_.pop_back();
    if (now.depth > last_.depth) callers_.push_back(std::move(last_));
    if (callers_.size() > callers_kept) callers_.pop_front();
    last_ = std::move(now);
    return changes;
}

} // namespace esokit::inspect
