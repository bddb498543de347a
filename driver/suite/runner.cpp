#include "driver/suite/runner.hpp"

#include "common/error.hpp"
#include "common/text.hpp"
#include "driver/suite/scratch_folder.hpp"
#include "platform/platform.hpp"
#include "tools/languages.hpp"
#include "tools/suite/shell_words.hpp"

#include <cerrno>
#include <chrono>
#include <csignal>
#include <cstring>
#include <filesystem>
#include <memory>

namespace esokit::suite {
namespace {

constexpr std::uint64_t most_error_bytes = std::uint64_t{16} << 20;

struct Stop {
    Trial::End reason;
    std::string mishap;
};

// Passes on `room` bytes in all, then stops the child.
auto limited_receiver(std::function<void(std::string_view)> receive, std::uint64_t room, std::string mishap) {
    return [receive = std::move(receive), room, mishap = std::move(mishap)](std::string_view bytes) mutable {
        receive(bytes.substr(0, room));
        if (bytes.size() > room) throw Stop{Trial::End::Flooded, mishap};
        room -= bytes.size();
    };
}

void mark_as_crash(Trial& trial) {
    trial.end = Trial::End::Crashed;
    trial.mishap = formatted("crashed ({})", strsignal(trial.status - 128));
}

void mark_as_not_started(Trial& trial) {
    trial.end = Trial::End::NotStarted;
    trial.mishap = "could not be started";
}

// A child that is killed cannot remove its temporary files, so it gets a TMPDIR that goes with the result.
std::unique_ptr<ScratchFolder> give_temporary_folder(ChildCommand& command) {
    std::unique_ptr<ScratchFolder> folder;
    try {
        folder = std::make_unique<ScratchFolder>();
    } catch (const Error&) {
        return nullptr; // Where we can make nothing, the child can leave nothing.
    }
    std::vector<std::string> variables = platform::environment();
    std::erase_if(variables, [](const std::string& variable) { return variable.starts_with("TMPDIR="); });
    variables.push_back("TMPDIR=" + folder->path());
    command.environment = std::move(variables);
    return folder;
}

Trial run_trial(ChildCommand command, const TrialLimits& limits, const Check& check) {
    Trial trial;
    if (!command.output.receive) command.output.receive = [&](std::string_view bytes) { trial.output += bytes; };
    command.output.receive =
        limited_receiver(std::move(command.output.receive), limits.output_bytes,
                         formatted("flooded its output, and was stopped after {}", describe_size(limits.output_bytes)));
    command.errors.receive = limited_receiver([&](std::string_view bytes) { trial.errors += bytes; }, most_error_bytes,
                                              "flooded its standard error, and was stopped");
    command.own_group = true;
    command.kills_leftovers = true;
    const std::unique_ptr<ScratchFolder> temporary_folder = give_temporary_folder(command);

    const auto started = std::chrono::steady_clock::now();
    const auto elapsed = [&] {
        return std::chrono::duration<double>(std::chrono::steady_clock::now() - started).count();
    };
    try {
        const ChildResult result = run_child(command, [&] {
            check();
            if (elapsed() > limits.timeout_seconds)
                throw Stop{Trial::End::TimedOut, formatted("timed out after {} s", limits.timeout_seconds)};
        });
        trial.status = result.exit_code();
        trial.cpu_seconds = result.cpu_seconds;
        trial.peak_memory_bytes = result.peak_memory_bytes;
        if (result.signal != 0) mark_as_crash(trial);
    } catch (const Stop& stop) {
        trial.end = stop.reason;
        trial.mishap = stop.mishap;
    } catch (const Error& error) {
        if (error.kind() != ErrorKind::Runtime) throw;
        mark_as_not_started(trial);
        trial.errors = error.what();
    }
    trial.seconds = elapsed();
    return trial;
}

// The shell stands between us and a command, and reports its crash or its absence as an exit status.
void see_through_shell(Trial& trial) {
    if (trial.end != Trial::End::Exited) return;
    if (trial.status == 126 || trial.status == 127) mark_as_not_started(trial);
    for (const int signal : {SIGILL, SIGTRAP, SIGABRT, SIGBUS, SIGFPE, SIGKILL, SIGSEGV})
        if (trial.status == 128 + signal) mark_as_crash(trial);
}

std::string own_executable() {
    std::error_code failure;
    std::string path = std::filesystem::read_symlink("/proc/self/exe", failure);
    if (failure) throw usage_error("cannot find esokit's own executable through /proc/self/exe: " + failure.message());
    return path;
}

} // namespace

Runner::Runner(Options options, HostSettings settings) : options_(std::move(options)), settings_(std::move(settings)) {
    const std::optional<std::string> other_build = build_under_test();
    executable_ = other_build ? *other_build : own_executable();
}

Runner::Runner(const std::string& command, std::vector<std::string> forwarded_flags)
    : foreign_(command), forwarded_(std::move(forwarded_flags)) {}

void Runner::anchor() {
    std::error_code ignored;
    for (std::string& folder : settings_.library_folders) folder = absolute_path(folder);
    if (foreign_) foreign_->anchor_at(std::filesystem::current_path(ignored));
}

std::optional<std::string> Runner::obstacle_in(std::span<const std::string> flags, const Language& language) const {
    return foreign_ ? forwarded_.obstacle_in(flags, language.info()) : std::nullopt;
}

Trial Runner::run(const Invocation& invocation, ChildCommand child, const TrialLimits& limits,
                  const Check& check) const {
    child.words = foreign_ ? std::vector<std::string>{"/bin/sh", "-c", command_line(invocation)}
                           : esokit_words(invocation, executable_);
    Trial trial = run_trial(std::move(child), limits, check);
    if (foreign_ && trial.status != invocation.expected_status) see_through_shell(trial);
    return trial;
}

std::string Runner::command_line(const Invocation& invocation) const {
    if (!foreign_) return join_words(esokit_words(invocation, own_command_name()));
    return foreign_->line_for(as_operand(invocation.program), invocation.arguments,
                              forwarded_.translated(invocation.flags, invocation.language->info()));
}

std::vector<std::string> Runner::esokit_words(const Invocation& invocation, const std::string& executable) const {
    Options options = options_;
    options.quirks = invocation.quirks;
    std::vector<std::string> words{executable, "run"};
    if (language_of_file(invocation.program) != invocation.language)
        words.insert(words.end(), {"--lang", std::string(invocation.language->info().name)});
    for (const auto& part : {run_flags(options, settings_), invocation.flags,
                             std::vector<std::string>{"--", invocation.program}, invocation.arguments})
        words.insert(words.end(), part.begin(), part.end());
    return words;
}

std::vector<std::string> run_flags(const Options& options, const HostSettings& settings) {
    std::vector<std::string> flags;
    const auto add = [&](const char* name, const std::string& value) { flags.insert(flags.end(), {name, value}); };
    if (settings.sandbox) flags.emplace_back("--sandbox");
    if (!options.optimize) flags.emplace_back("--no-optimize");
    if (options.load_stdlib) flags.emplace_back("--stdlib");
    if (options.quirks.all) add("--dialect", "original");
    for (const std::string& name : options.quirks.names) add("--quirk", name);
    for (const std::string& folder : settings.library_folders) add("-I", folder);

    const Limits& limits = settings.limits;
    if (limits.max_steps) add("--max-steps", std::to_string(*limits.max_steps));
    if (limits.max_depth != Limits().max_depth) add("--max-depth", std::to_string(limits.max_depth));
    if (limits.max_memory_bytes) add("--max-memory", std::to_string(*limits.max_memory_bytes));
    if (limits.max_output_bytes) add("--max-output", std::to_string(*limits.max_output_bytes));
    return flags;
}

std::optional<std::string> build_under_test() {
    const std::string path = platform::environment_variable("ESOKIT_UNDER_TEST").value_or("");
    return path.empty() ? std::nullopt : std::optional(absolute_path(path));
}

std::string own_command_name() {
    return program_invocation_name;
}

std::string absolute_path(const std::string& path) {
    std::error_code ignored;
    return std::filesystem::current_path(ignored) / (path.starts_with("./") ? path.substr(2) : path);
}

} // namespace esokit::suite
