#include "platform/posix/child.hpp"

#include "platform/posix/process_tree.hpp"

#include <spawn.h>
#include <sys/prctl.h>
#include <sys/resource.h>
#include <sys/socket.h>
#include <sys/syscall.h>
#include <sys/wait.h>
#include <unistd.h>

#include <algorithm>
#include <cassert>
#include <cerrno>
#include <csignal>

namespace esokit::platform {
namespace {

std::vector<char*> c_strings(const std::vector<std::string>& strings) {
    std::vector<char*> pointers;
    pointers.reserve(strings.size() + 1);
    for (const std::string& text : strings) pointers.push_back(const_cast<char*>(text.c_str()));
    pointers.push_back(nullptr);
    return pointers;
}

// All that posix_spawn needs, made ahead: after a fork, only calls that are safe in a signal handler may be made.
class Launcher {
public:
    Launcher(const ChildCommand& command, const std::array<int, 3>& streams, bool starts_group)
        : words_(c_strings(command.words)) {
        if (command.environment) environment_ = c_strings(*command.environment);
        posix_spawn_file_actions_init(&actions_);
        for (int target = 0; target < 3; ++target)
            if (streams[target] != target) posix_spawn_file_actions_adddup2(&actions_, streams[target], target);
        if (!command.folder.empty()) posix_spawn_file_actions_addchdir_np(&actions_, command.folder.c_str());

        // We ignore or block these to see failed writes as errors; a child expects the defaults.
        sigset_t restored, blocked;
        sigemptyset(&restored);
        sigaddset(&restored, SIGPIPE);
        sigaddset(&restored, SIGXFSZ);
        sigemptyset(&blocked);
        posix_spawnattr_init(&attributes_);
        posix_spawnattr_setsigdefault(&attributes_, &restored);
        posix_spawnattr_setsigmask(&attributes_, &blocked);
        posix_spawnattr_setflags(&attributes_, POSIX_SPAWN_SETSIGDEF | POSIX_SPAWN_SETSIGMASK |
                                                   (starts_group ? POSIX_SPAWN_SETPGROUP : 0));
    }
    ~Launcher() {
        posix_spawnattr_destroy(&attributes_);
        posix_spawn_file_actions_destroy(&actions_);
    }
    Launcher(const Launcher&) = delete;
    Launcher& operator=(const Launcher&) = delete;

    // Gives 0, or the cause of the failure.
    int launch(pid_t& id) const {
        return posix_spawn(&id, words_[0], &actions_, &attributes_, words_.data(),
                           environment_.empty() ? environ : environment_.data());
    }

private:
    std::vector<char*> words_;
    std::vector<char*> environment_;
    posix_spawn_file_actions_t actions_{};
    posix_spawnattr_t attributes_{};
};

struct Ending {
    int failure_to_start = 0;
    int wait_status = 0;
    rusage usage{};
    bool has_leftovers = false;
};

ChildResult result_of(const Ending& ending) {
    const auto seconds = [](const timeval& time) {
        return static_cast<double>(time.tv_sec) + static_cast<double>(time.tv_usec) / 1e6;
    };
    return {.wait_status = ending.wait_status,
            .cpu_seconds = seconds(ending.usage.ru_utime) + seconds(ending.usage.ru_stime),
            .peak_memory_bytes = static_cast<std::uint64_t>(ending.usage.ru_maxrss) << 10,
            .status = WIFEXITED(ending.wait_status) ? WEXITSTATUS(ending.wait_status) : 0,
            .signal = WIFSIGNALED(ending.wait_status) ? WTERMSIG(ending.wait_status) : 0};
}

void close_all_but_standard_input() {
    if (syscall(SYS_close_range, 1U, ~0U, 0U) == 0) return;
    for (long number = std::min(sysconf(_SC_OPEN_MAX), 65536L); number > 0; --number) close(static_cast<int>(number));
}

// It stays until the line is closed, so that its number still names the family when that is killed.
[[noreturn]] void supervise(const Launcher& launcher, int line) {
    std::signal(SIGCHLD, SIG_DFL);
    prctl(PR_SET_CHILD_SUBREAPER, 1);
    Ending ending;
    pid_t id = 0;
    ending.failure_to_start = launcher.launch(id);
    dup2(line, STDIN_FILENO);
    close_all_but_standard_input(); // A pipe or a socket that stayed open here would never be seen to end.

    for (pid_t ended = 0; ending.failure_to_start == 0 && ended != id && ended >= 0;)
        ended = wait4(-1, &ending.wait_status, 0, &ending.usage);
    pid_t orphan = 0;
    while ((orphan = waitpid(-1, nullptr, WNOHANG)) > 0) continue;
    ending.has_leftovers = orphan == 0;

    send(STDIN_FILENO, &ending, sizeof ending, MSG_NOSIGNAL);
    char ignored = 0;
    recv(STDIN_FILENO, &ignored, 1, 0);
    _exit(0);
}

bool may_lose_status() {
    struct sigaction action {};
    sigaction(SIGCHLD, nullptr, &action);
    return action.sa_handler != SIG_DFL || (action.sa_flags & SA_NOCLDWAIT) != 0;
}

} // namespace

Child::Child(const ChildCommand& command, const std::array<int, 3>& streams)
    // A group is the cheaper way to track orphans, but one in the background cannot read the terminal.
    : own_group_(command.own_group || (command.tracks_orphans && !open_file("/dev/tty", OpenMode::Read))),
      kills_leftovers_(command.kills_leftovers),
      // The kernel starts a spawned process's peak memory from its parent's, and a fork's peak is small.
      is_supervised_(command.kills_leftovers || command.exact_memory || (command.tracks_orphans && !own_group_) ||
                     may_lose_status()) {
    assert(!command.words.empty());
    const Launcher launcher(command, streams, own_group_ && !is_supervised_);
    if (!is_supervised_) {
        if (const int failure = launcher.launch(id_)) throw ProcessFailure{failure};
        exit_event_ = Descriptor(static_cast<int>(syscall(SYS_pidfd_open, id_, 0)));
        return;
    }

    std::array<int, 2> ends{};
    if (socketpair(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC, 0, ends.data()) != 0) throw ProcessFailure{errno};
    exit_event_ = Descriptor(ends[0]);
    const Descriptor line(ends[1]);
    // No handler of this process may run in the supervisor, and Ctrl-C must not end it.
    sigset_t all, outer_mask;
    sigfillset(&all);
    pthread_sigmask(SIG_SETMASK, &all, &outer_mask);
    id_ = fork();
    const int cause = errno;
    if (own_group_ && id_ >= 0) setpgid(id_, id_); // On both sides, so that it holds whichever runs first.
    if (id_ == 0) supervise(launcher, line.number());
    pthread_sigmask(SIG_SETMASK, &outer_mask, nullptr);
    if (id_ < 0) throw ProcessFailure{cause};
}

Child::~Child() {
    if (id_ == 0) return;
    kill_family();
    reap();
}

std::optional<ChildResult> Child::try_finish() {
    assert(id_ > 0);
    Ending ending;
    if (!is_supervised_) {
        const pid_t ended = wait4(id_, &ending.wait_status, WNOHANG, &ending.usage);
        if (ended == 0) return {};
        id_ = 0;
        if (ended < 0) throw ProcessFailure{errno};
        return result_of(ending);
    }

    const ssize_t count = recv(exit_event_.number(), &ending, sizeof ending, MSG_DONTWAIT);
    if (count < 0 && errno == EAGAIN) return {};
    // Only SIGKILL silences a supervisor.
    if (count != sizeof ending) ending = {.wait_status = SIGKILL, .has_leftovers = true};
    if (kills_leftovers_ && ending.has_leftovers) kill_family();
    reap();
    if (ending.failure_to_start != 0) throw ProcessFailure{ending.failure_to_start};
    return result_of(ending);
}

void Child::kill_family() const {
    kill_process_tree(id_);
    if (own_group_) kill(-id_, SIGKILL);
}

void Child::reap() {
    // Not `close`: another thread's fork may hold a copy.
    if (is_supervised_) shutdown(exit_event_.number(), SHUT_WR);
    while (waitpid(id_, nullptr, 0) < 0 && errno == EINTR) continue;
    id_ = 0;
}

} // namespace esokit::platform
