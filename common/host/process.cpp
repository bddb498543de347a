#include "common/host/process.hpp"

#include "common/error.hpp"
#include "common/host/descriptor.hpp"
#include "common/host/meter.hpp"
#include "common/host/process_tree.hpp"

#include <fcntl.h>
#include <poll.h>
#include <spawn.h>
#include <sys/mman.h>
#include <sys/resource.h>
#include <sys/syscall.h>
#include <sys/wait.h>
#include <unistd.h>

#include <array>
#include <csignal>

namespace esokit {
namespace {

[[noreturn]] void fail_to_start(const ChildCommand& command, int error_number) {
    throw runtime_error(formatted("cannot start `{}`: {}", command.words.front(), describe_errno(error_number)));
}

std::vector<char*> c_strings(const std::vector<std::string>& strings) {
    std::vector<char*> pointers;
    pointers.reserve(strings.size() + 1);
    for (const std::string& text : strings) pointers.push_back(const_cast<char*>(text.c_str()));
    pointers.push_back(nullptr);
    return pointers;
}

// Unlike a pipe, a file in memory needs no feeding, and raises no SIGPIPE if the child leaves it unread.
Descriptor file_of_input(const ChildCommand& command) {
    Descriptor file(memfd_create("input", MFD_CLOEXEC));
    if (!file) fail_to_start(command, errno);
    for (std::size_t done = 0; done < command.input.size();) {
        const std::string_view rest = command.input.substr(done);
        const ssize_t count = pwrite(file.number(), rest.data(), rest.size(), static_cast<off_t>(done));
        if (count < 0) fail_to_start(command, errno);
        done += count;
    }
    return file;
}

// One output stream of a child.
class Outlet {
public:
    Outlet(const ChildCommand& command, const ChildOutput& destination) : destination_(destination) {
        if (destination.descriptor >= 0) return;
        std::array<int, 2> ends{};
        if (pipe2(ends.data(), O_CLOEXEC) != 0) fail_to_start(command, errno);
        ours_ = Descriptor(ends[0]);
        theirs_ = Descriptor(ends[1]);
    }

    int child_end() const { return theirs_ ? theirs_.number() : destination_.descriptor; }
    void close_child_end() { theirs_ = {}; }
    int our_end() const { return ours_.number(); }
    bool is_open() const { return static_cast<bool>(ours_); }

    void forward_some() {
        std::array<char, 16 << 10> buffer;
        const ssize_t count = read(ours_.number(), buffer.data(), buffer.size());
        if (count > 0 && destination_.receive) destination_.receive({buffer.data(), static_cast<std::size_t>(count)});
        if (count == 0 || (count < 0 && errno != EINTR)) ours_ = {};
    }

private:
    const ChildOutput& destination_;
    Descriptor ours_;
    Descriptor theirs_;
};

// posix_spawn's child borrows our memory until it execs, and the kernel starts its peak from ours. A forked child
// starts from the few pages that were copied.
pid_t fork_and_exec(const ChildCommand& command, const std::array<int, 3>& streams, char* const* words,
                    char* const* environment) {
    const pid_t id = fork();
    if (id < 0) fail_to_start(command, errno);
    if (command.own_group) setpgid(id, id); // On both sides, so that it holds whichever runs first.
    if (id > 0) return id;

    for (int target = 0; target < 3; ++target) dup2(streams[target], target);
    for (const int number : {SIGPIPE, SIGXFSZ}) std::signal(number, SIG_DFL);
    if (command.folder.empty() || chdir(command.folder.c_str()) == 0) execve(words[0], words, environment);
    _exit(127);
}

pid_t spawn(const ChildCommand& command, const std::array<int, 3>& streams) {
    const std::vector<char*> words = c_strings(command.words);
    const std::vector<char*> environment = command.environment ? c_strings(*command.environment) : std::vector<char*>();
    if (command.exact_memory)
        return fork_and_exec(command, streams, words.data(), command.environment ? environment.data() : environ);

    posix_spawn_file_actions_t actions;
    posix_spawn_file_actions_init(&actions);
    for (int target = 0; target < 3; ++target)
        if (streams[target] != target) posix_spawn_file_actions_adddup2(&actions, streams[target], target);
    if (!command.folder.empty()) posix_spawn_file_actions_addchdir_np(&actions, command.folder.c_str());

    // We ignore or block these to see failed writes as errors; a child expects the defaults.
    sigset_t restored, blocked;
    sigemptyset(&restored);
    sigaddset(&restored, SIGPIPE);
    sigaddset(&restored, SIGXFSZ);
    sigemptyset(&blocked);
    posix_spawnattr_t attributes;
    posix_spawnattr_init(&attributes);
    posix_spawnattr_setsigdefault(&attributes, &restored);
    posix_spawnattr_setsigmask(&attributes, &blocked);
    posix_spawnattr_setflags(&attributes, POSIX_SPAWN_SETSIGDEF | POSIX_SPAWN_SETSIGMASK |
                                              (command.own_group ? POSIX_SPAWN_SETPGROUP : 0));

    pid_t id = 0;
    const int failure = posix_spawn(&id, words[0], &actions, &attributes, words.data(),
                                    command.environment ? environment.data() : environ);
    posix_spawnattr_destroy(&attributes);
    posix_spawn_file_actions_destroy(&actions);
    if (failure != 0) fail_to_start(command, failure);
    return id;
}

// Kills the process, and all that it started, unless it was waited for.
class Child {
public:
    Child(pid_t id, bool own_group)
        : id_(id), own_group_(own_group), exit_event_(static_cast<int>(syscall(SYS_pidfd_open, id, 0))) {}
    Child(const Child&) = delete;
    Child& operator=(const Child&) = delete;

    ~Child() {
        if (reaped_) return;
        kill_process_tree(id_);
        if (own_group_) kill(-id_, SIGKILL);
        while (waitpid(id_, nullptr, 0) < 0 && errno == EINTR) {
        }
    }

    // Readable once the process has ended; -1 on kernels without process descriptors.
    int exit_event() const { return exit_event_.number(); }

    std::optional<ChildResult> try_reap(bool kills_leftovers) {
        if (own_group_ && kills_leftovers) {
            // Until the child is reaped, its number cannot come to mean another group.
            siginfo_t ended{};
            if (waitid(P_PID, id_, &ended, WEXITED | WNOHANG | WNOWAIT) == 0 && ended.si_pid == 0) return {};
            kill(-id_, SIGKILL);
        }
        int status = 0;
        rusage usage{};
        if (wait4(id_, &status, WNOHANG, &usage) == 0) return {};
        reaped_ = true;
        const auto seconds = [](const timeval& time) {
            return static_cast<double>(time.tv_sec) + static_cast<double>(time.tv_usec) / 1e6;
        };
        return ChildResult{status, seconds(usage.ru_utime) + seconds(usage.ru_stime),
                           static_cast<std::uint64_t>(usage.ru_maxrss) << 10};
    }

private:
    pid_t id_;
    bool own_group_;
    bool reaped_ = false;
    Descriptor exit_event_;
};

} // namespace

int ChildResult::exit_code() const {
    return WIFSIGNALED(wait_status) ? 128 + WTERMSIG(wait_status) : WEXITSTATUS(wait_status);
}

ChildResult run_child(const ChildCommand& command, const std::function<void()>& check) {
    const Descriptor input = command.input_descriptor < 0 ? file_of_input(command) : Descriptor();
    Outlet output(command, command.output), errors(command, command.errors);
    const int input_number = input ? input.number() : command.input_descriptor;
    Child child(spawn(command, {input_number, output.child_end(), errors.child_end()}), command.own_group);
    output.close_child_end();
    errors.close_child_end();

    const auto tick = static_cast<int>(Meter::tick_period.count());
    while (output.is_open() || errors.is_open()) {
        std::array<pollfd, 2> requests{{{output.our_end(), POLLIN, 0}, {errors.our_end(), POLLIN, 0}}};
        poll(requests.data(), requests.size(), tick);
        if (requests[0].revents != 0) output.forward_some();
        if (requests[1].revents != 0) errors.forward_some();
        check();
    }
    for (;;) {
        // Ctrl-C reaches the child too, so ask first: its ending must not pass for a result.
        check();
        if (const auto result = child.try_reap(command.kills_leftovers)) return *result;
        pollfd request{child.exit_event(), POLLIN, 0};
        poll(&request, 1, child.exit_event() >= 0 ? tick : 1);
    }
}

std::string shell_quoted(std::string_view text) {
    std::string word = "'";
    for (const char byte : text) {
        if (byte == '\'')
            word += "'\\''";
        else
            word += byte;
    }
    return word + "'";
}

} // namespace esokit
