#include "tools/tracer/state_changes.hpp"

#include <algorithm>

namespace esokit::inspect {

StateWatcher::Reading StateWatcher::Reading::of(const std::optional<Binding>& binding) {
    if (!binding) return {};
    return {std::hash<std::string>()(binding->value) | 1, binding->identity, binding->is_local};
}

// One look at a machine that stands still.
class StateWatcher::Look {
public:
    Look(StateWatcher& watcher, const Machine& machine)
        : watcher_(watcher), machine_(machine), depth_(std::max<std::size_t>(machine.frame_count(), 1)),
          function_(machine.frame_count() == 0 ? "" : machine.frame(0).name), time_(watcher.time_ + 1) {}

    std::vector<Change> find_changes(const Footprint& next) {
        const bool is_whole = watcher_.reach_ == Footprint::Reach::Anything;
        if (is_whole) read_all();
        Deque<Sample>& samples = watcher_.samples_;
        const std::size_t least_depth = std::min(depth_, watcher_.depth_);
        for (auto sample = samples.rbegin(); sample != samples.rend() && sample->depth >= least_depth; ++sample)
            judge(*sample);
        while (!samples.empty() && samples.back().depth >= depth_) samples.pop_back();
        // A caller's step goes on after a return, whatever the reach of the last step in the call.
        if (watcher_.reach_ != Footprint::Reach::Named || !is_in_last_frame()) judge_shared();

        // What no sample accounts for has come into being.
        for (const std::string& text : is_whole ? all_names_ : next.parameters) {
            Name& name = named(text);
            const std::optional<Binding>& now = read(text);
            if (name.second.judged_at != time_ && now && watcher_.time_ > 0) report(name, now);
        }
        return std::move(changes_);
    }

    // The first to be judged goes on top.
    void sample(const Footprint& footprint) {
        if (footprint.reach == Footprint::Reach::Anything) read_all();
        const auto& names = footprint.reach == Footprint::Reach::Anything ? all_names_ : footprint.names;
        for (const auto* list : {&footprint.parameters, &names})
            for (auto name = list->rbegin(); name != list->rend(); ++name) take_sample(*name);

        watcher_.time_ = time_;
        watcher_.depth_ = depth_;
        watcher_.function_ = function_;
        watcher_.reach_ = footprint.reach;
    }

private:
    bool is_in_last_frame() const { return depth_ == watcher_.depth_ && function_ == watcher_.function_; }
    Name& named(const std::string& text) { return *watcher_.names_.try_emplace(text).first; }

    const std::optional<Binding>& read(const std::string& name) {
        const auto [entry, is_new] = bindings_.try_emplace(name);
        if (is_new && !has_read_all_) entry->second = machine_.variable(name, 0, Detail::Brief);
        return entry->second;
    }

    void read_all() {
        if (std::exchange(has_read_all_, true)) return;
        bindings_.clear();
        for (StateGroup& group : machine_.state(0))
            for (Binding& binding : group.bindings)
                if (bindings_.try_emplace(binding.name, binding).second) all_names_.push_back(std::move(binding.name));
    }

    void judge(const Sample& sample) {
        History& history = sample.name->second;
        if (history.judged_at == time_) return;
        const std::optional<Binding>& now = read(sample.name->first);
        const Reading reading = Reading::of(now);

        // In another frame, the name may mean another variable.
        const bool is_latest = sample.time == watcher_.time_;
        const bool is_same_frame = is_latest ? is_in_last_frame() : sample.depth == depth_;
        const bool is_same_variable =
            now && (sample.reading.hash == 0 ? !now->is_local : reading.identity == sample.reading.identity);
        if (!is_same_frame && !is_same_variable) return;

        history.judged_at = time_;
        const bool is_told_since = history.reported_at > sample.time && history.reported.identity == reading.identity;
        const Reading& known = is_told_since ? history.reported : sample.reading;
        // A new variable may hide an equal one. A local one's identity may also change because the stack has moved.
        const bool has_changed = reading.hash != known.hash || (!known.is_local && reading.identity != known.identity);
        const bool is_left_behind = !now && (!is_latest || machine_.frame_count() == 0);
        if (has_changed && !is_left_behind) report(*sample.name, now);
        follow(*sample.name, now);
    }

    // A deeper call may hide a shared variable, so it is followed until a look from as far out fails to find it.
    void judge_shared() {
        for (auto shared = watcher_.shared_.begin(); shared != watcher_.shared_.end();) {
            const std::optional<Binding>& now = read(shared->name->first);
            const Reading reading = Reading::of(now);
            const bool is_same_variable = now && reading.identity == shared->reading.identity;
            if (is_same_variable && reading.hash != shared->reading.hash && shared->name->second.judged_at != time_)
                report(*shared->name, now);
            const bool is_shared = now && now->is_shared;
            if (is_shared) shared->reading = reading;
            const bool is_hidden = !is_same_variable && shared->depth < depth_;
            shared = is_shared || is_hidden ? std::next(shared) : watcher_.shared_.erase(shared);
        }
    }

    void follow(Name& name, const std::optional<Binding>& now) {
        if (!now || !now->is_shared) return;
        std::vector<Shared>& shared = watcher_.shared_;
        std::size_t depth = depth_;
        if (const auto known = std::ranges::find(shared, &name, &Shared::name); known != shared.end()) {
            depth = std::min(depth, known->depth);
            shared.erase(known);
        }
        if (shared.size() == most_shared) shared.erase(shared.begin());
        shared.push_back({&name, depth, Reading::of(now)});
    }

    void report(Name& name, const std::optional<Binding>& now) {
        name.second.judged_at = name.second.reported_at = time_;
        name.second.reported = Reading::of(now);
        changes_.push_back({name.first, now ? std::optional(now->value) : std::nullopt});
    }

    void take_sample(const std::string& text) {
        Name& name = named(text);
        if (std::exchange(name.second.sampled_at, time_) == time_) return;
        watcher_.samples_.push_back({&name, depth_, time_, Reading::of(read(text))});
        follow(name, read(text));
    }

    StateWatcher& watcher_;
    const Machine& machine_;
    std::size_t depth_;
    std::string function_;
    std::uint64_t time_;
    std::unordered_map<std::string, std::optional<Binding>> bindings_; // Those read so far.
    bool has_read_all_ = false;
    std::vector<std::string> all_names_;
    std::vector<Change> changes_;
};

std::vector<Change> StateWatcher::look(const Machine& machine, bool is_over) {
    const Footprint next = is_over ? Footprint{Footprint::Reach::Named} : machine.footprint();
    Look look(*this, machine);
    std::vector<Change> changes = look.find_changes(next);
    look.sample(next);
    return changes;
}

} // namespace esokit::inspect
