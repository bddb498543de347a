#include "driver/hunt/command_rival.hpp"

#include "driver/hunt/findings_folder.hpp"
#include "driver/suite/parallel.hpp"
#include "driver/suite/scratch_folder.hpp"

namespace esokit::hunt {

CommandRival::CommandRival(const std::string& pattern, const std::string& library_form, const Language& language,
                           std::size_t jobs, std::function<void()> check)
    : runner_(pattern, {library_form}), language_(language), jobs_(jobs), check_(std::move(check)) {
    runner_.anchor();
}

std::vector<Trial> CommandRival::run(std::span<const Request> requests) {
    std::vector<Trial> results(requests.size());
    suite::for_each_in_parallel(requests.size(), jobs_, check_, [&](std::size_t index, const suite::Check& check) {
        results[index] = run_one(requests[index], check);
    });
    return results;
}

Trial CommandRival::run_one(const Request& request, const std::function<void()>& check) const {
    constexpr std::uint64_t spare_output_bytes = 1 << 20;
    const Sample& sample = request.program->sample();
    const suite::ScratchFolder scratch;
    const std::string path = formatted("{}/program{}", scratch.path(), language_.info().extension);
    write_file(path, sample.source);

    suite::Invocation invocation{path, &language_};
    if (sample.needs_library) invocation.flags = {"--stdlib"};
    const suite::TrialLimits limits{request.seconds, request.program->expected().output.size() + spare_output_bytes};
    Trial trial =
        runner_.run(invocation, {.words = {}, .folder = scratch.path(), .input = sample.input}, limits, check);
    if (trial.end == Trial::End::NotStarted && trial.status == 0)
        throw suite::with_errors_of(trial, usage_error("the command cannot run"));
    // The statuses 126 and 127 may be a script's own. The hunter sees for itself whether the command is missing.
    if (trial.end == Trial::End::NotStarted) trial.end = Trial::End::Exited;
    // The scratch folder's name would make two reports of one finding differ.
    const std::string folder = scratch.path() + "/";
    trial.errors.resize(std::min(trial.errors.size(), std::size_t{1} << 16));
    for (std::size_t at = trial.errors.find(folder); at != std::string::npos; at = trial.errors.find(folder, at))
        trial.errors.erase(at, folder.size());
    return trial;
}

} // namespace esokit::hunt
