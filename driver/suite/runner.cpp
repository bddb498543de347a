#include "driver/suite/runner.hpp"

#include "common/error.hpp"
#include "common/text.hpp"
#include "driver/suite/scratch_folder.hpp"
#include "platform/platform.hpp"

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

} // namespace

Trial run_trial(ChildCommand command, const TrialLimits& limits, const std::function<void()>& check) {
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

std::string own_command_name() {
    return program_invocation_name;
}

} // namespace esokit::suite
