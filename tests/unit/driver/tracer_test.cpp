#include "common/generator.hpp"
#include "tests/unit/catch.hpp"
#include "tests/unit/run_program.hpp"
#include "tools/languages.hpp"
#include "tools/tracer/state_changes.hpp"

#include <algorithm>
#include <map>

namespace esokit::inspect {
namespace {

// Holds a StateWatcher, which reads few variables, against a comparison of all that are in sight.
class WholeStateCheck final : public Observer {
public:
    void before_step(const Machine& machine, Span span) override {
        if (span.source->is_standard_library()) return;
        std::map<std::string, std::optional<std::string>> reported;
        for (const Change& change : watcher_.look(machine, false)) reported[change.name] = change.value;

        std::map<std::string, std::pair<std::uintptr_t, std::string>> now;
        for (const StateGroup& group : machine.state(0))
            for (const Binding& binding : group.bindings)
                now.try_emplace(binding.name, binding.identity, binding.value);
        for (const auto& [name, variable] : now) {
            const auto before = before_.find(name);
            const bool is_same_variable = before != before_.end() && before->second.first == variable.first;
            const bool has_changed = is_same_variable && before->second.second != variable.second;
            const bool is_new = before == before_.end() && depth_ == 1 && machine.frame_count() == 1;
            if (has_changed || is_new || reported.contains(name)) {
                ++changes;
                if (reported[name] != variable.second) faults.push_back(name + " after " + last_step_);
            }
        }
        before_ = std::move(now);
        depth_ = machine.frame_count();
        last_step_ = span.text();

        const auto [offsets, is_new_file] = offsets_.try_emplace(std::string(span.source->text()));
        if (is_new_file) offsets->second = machine.step_offsets(SourcePtr(SourcePtr(), span.source));
        if (!std::ranges::binary_search(offsets->second, span.offset)) faults.push_back("unlisted: " + last_step_);
    }

    std::size_t changes = 0;
    std::vector<std::string> faults;

private:
    StateWatcher watcher_;
    std::map<std::string, std::pair<std::uintptr_t, std::string>> before_;
    std::size_t depth_ = 0;
    std::string last_step_;
    std::map<std::string, std::vector<std::uint32_t>> offsets_;
};

} // namespace

TEST_CASE("a trace misses no change, and every step is one that a breakpoint can move to") {
    for (const Language* language : all_languages()) {
        std::size_t changes = 0;
        for (std::uint64_t seed = 1; seed <= 150; ++seed) {
            const Sample sample = language->generator().write(seed).sample;
            WholeStateCheck check;
            HostSettings settings;
            settings.limits.max_steps = 1500;
            testing::run_program(*language, sample.source, sample.input,
                                 {.load_stdlib = sample.needs_library, .observer = &check}, settings);
            INFO(sample.source);
            CAPTURE(check.faults);
            CHECK(check.faults.empty());
            changes += check.changes;
        }
        CHECK(changes > 500);
    }
}

} // namespace esokit::inspect
