#include "driver/hunt/command_rival.hpp"

#include "driver/hunt/findings_folder.hpp"
#include "driver/suite/parallel.hpp"
#include "driver/suite/scratch_folder.hpp"

#include <filesystem>

namespace esokit::hunt {

CommandRival::CommandRival(const std::string& pattern, const std::string& library_form, const LanguageInfo& language,
                           std::size_t jobs, std::function<void()> check)
    : command_(pattern), library_words_(suite::ForwardedFlags({library_form}).translated({"--stdlib"}, language)),
      file_name_("program" + std::string(language.extension)), jobs_(jobs), check_(std::move(check)) {
    std::error_code ignored;
    command_.anchor_at(std::filesystem::current_path(ignored));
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
    const std::string path = scratch.path() + "/" + file_name_;
    write_file(path, sample.source);

    const std::vector<std::string> flags = sample.needs_library ? library_words_ : std::vector<std::string>();
    ChildCommand child{suite::ForeignCommand::shell_words_for(command_.line_for(path, {}, flags))};
    child.folder = scratch.path();
    child.input = sample.input;
    const suite::TrialLimits limits{request.seconds, request.program->expected().output.size() + spare_output_bytes};
    suite::Trial trial = suite::run_trial(std::move(child), limits, check);
    if (trial.end == suite::Trial::End::NotStarted)
        throw suite::with_errors_of(trial, usage_error("the command cannot run"));
    suite::see_through_shell(trial);
    // A shell gives the same statuses for a program that it cannot find, which `check_rival` tells apart.
    if (trial.end == Trial::End::NotStarted) trial.end = Trial::End::Exited;
    // The scratch folder's name would make two reports of one finding differ.
    const std::string folder = scratch.path() + "/";
    trial.errors.resize(std::min(trial.errors.size(), std::size_t{1} << 16));
    for (std::size_t at = trial.errors.find(folder); at != std::string::npos; at = trial.errors.find(folder, at))
        trial.errors.erase(at, folder.size());
    return trial;
}

} // namespace esokit::hunt
