#include "driver/suite/trial.hpp"

#include "common/error.hpp"
#include "common/text.hpp"
#include "driver/suite/scratch_folder.hpp"
#include "platform/platform.hpp"

#include <cerrno>
#include <chrono>
#include <cstring>
#include <filesystem>
#include <memory>
#include <sys/wait.h>

namespace esokit::suite {
namespace {

constexpr std::uint64_t most_error_bytes = std::uint64_t{16} << 20;

struct Stop {
    Trial::End reason;
};

// Passes on `room` bytes in all, then stops the child.
auto limited_receiver(std::function<void(std::string_view)> receive, std::uint64_t room) {
    return [receive = std::move(receive), room](std::string_view bytes) mutable {
        receive(bytes.substr(0, room));
        if (bytes.size() > room) throw Stop{Trial::End::Flooded};
        room -= bytes.size();
    };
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

const char* Trial::end_name() const {
    switch (end) {
    case End::Crashed: return "crash";
    case End::TimedOut: return "timeout";
    case End::Flooded: return "flood";
    case End::NotStarted: return "not-started";
    case End::Exited: break;
    }
    return "exit";
}

std::string Trial::describe_end(const TrialLimits& limits) const {
    switch (end) {
    case End::Exited: return formatted("ended with status {}", status);
    case End::Crashed: return formatted("crashed ({})", strsignal(status - 128));
    case End::TimedOut: return formatted("timed out after {} s", limits.timeout_seconds);
    case End::NotStarted: return "could not be started";
    case End::Flooded: break;
    }
    if (errors.size() == most_error_bytes) return "flooded its standard error, and was stopped";
    return formatted("flooded its output, and was stopped after {}", describe_size(limits.output_bytes));
}

Trial run_trial(ChildCommand command, const TrialLimits& limits, const std::function<void()>& check) {
    Trial trial;
    if (!command.output.receive) command.output.receive = [&](std::string_view bytes) { trial.output += bytes; };
    command.output.receive = limited_receiver(std::move(command.output.receive), limits.output_bytes);
    command.errors.receive = limited_receiver([&](std::string_view bytes) { trial.errors += bytes; }, most_error_bytes);
    command.own_group = true;
    command.kills_leftovers = true;
    const std::unique_ptr<ScratchFolder> temporary_folder = give_temporary_folder(command);

    const auto started = std::chrono::steady_clock::now();
    const auto elapsed = [&] {
        return std::chrono::duration<double>(std::chrono::steady_clock::now() - started).count();
    };
    try {
        trial.usage = run_child(command, [&] {
            check();
            if (elapsed() > limits.timeout_seconds) throw Stop{Trial::End::TimedOut};
        });
        trial.status = trial.usage.exit_code();
        if (WIFSIGNALED(trial.usage.wait_status)) trial.end = Trial::End::Crashed;
    } catch (const Stop& stop) {
        trial.end = stop.reason;
    } catch (const Error& error) {
        if (error.kind() != ErrorKind::Runtime) throw;
        trial.end = Trial::End::NotStarted;
        trial.errors = render(error.diagnostic());
    }
    trial.seconds = elapsed();
    return trial;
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
