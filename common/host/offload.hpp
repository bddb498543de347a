#pragma once

#include <functional>
#include <memory>
#include <optional>
#include <utility>

namespace esokit {

void offload_and_wait(std::function<void()> work);

// Runs a long call that cannot be interrupted on a thread of its own, while this one polls the current meter.
// If the meter throws, the call is left to finish unheard. So `work` must own all that it uses, and hold no Integer.
template <class Work>
auto offload(Work work) {
    struct Job {
        Work work;
        std::optional<decltype(std::declval<Work&>()())> result;
    };
    const auto job = std::make_shared<Job>(Job{std::move(work), {}});
    offload_and_wait([job] { job->result.emplace(job->work()); });
    return std::move(*job->result);
}

} // namespace esokit
