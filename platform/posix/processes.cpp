#include "platform/processes.hpp"

#include "platform/files.hpp"
#include "platform/posix/child.hpp"

#include <fcntl.h>
#include <poll.h>
#include <sys/mman.h>
#include <unistd.h>

#include <array>
#include <cerrno>

namespace esokit::platform {
namespace {

// Unlike a pipe, a file in memory needs no feeding, and raises no SIGPIPE if the child leaves it unread.
Descriptor file_holding(std::string_view input) {
    Descriptor file(memfd_create("input", MFD_CLOEXEC));
    if (!file) throw ProcessFailure{errno};
    while (!input.empty()) {
        const std::optional<std::size_t> count = write_quietly(file.number(), input);
        if (!count) throw ProcessFailure{errno};
        input.remove_prefix(*count);
    }
    seek_to(file.number(), 0);
    return file;
}

// One output stream of a child.
class Outlet {
public:
    explicit Outlet(const ChildOutput& destination) : destination_(destination) {
        if (destination.descriptor >= 0) return;
        std::array<int, 2> ends{};
        if (pipe2(ends.data(), O_CLOEXEC) != 0) throw ProcessFailure{errno};
        ours_ = Descriptor(ends[0]);
        theirs_ = Descriptor(ends[1]);
    }

    int child_end() const { return theirs_ ? theirs_.number() : destination_.descriptor; }
    void close_child_end() { theirs_ = {}; }
    int our_end() const { return ours_.number(); }
    bool is_open() const { return static_cast<bool>(ours_); }

    void forward_some() {
        std::array<char, 16 << 10> buffer;
        const std::optional<std::size_t> count = read_some(ours_.number(), buffer);
        if (count ? *count == 0 : errno != EINTR)
            ours_ = {};
        else if (count && destination_.receive)
            destination_.receive({buffer.data(), *count});
    }

private:
    const ChildOutput& destination_;
    Descriptor ours_;
    Descriptor theirs_;
};

ChildResult run_to_end(const ChildCommand& command, std::chrono::milliseconds period,
                       const std::function<void()>& check) {
    const Descriptor input = command.input_descriptor < 0 ? file_holding(command.input) : Descriptor();
    Outlet output(command.output), errors(command.errors);
    Child child(command, {input ? input.number() : command.input_descriptor, output.child_end(), errors.child_end()});
    output.close_child_end();
    errors.close_child_end();

    std::optional<ChildResult> result;
    while (!result || output.is_open() || errors.is_open()) {
        // Leftovers that may live on have a right to be heard, so then the streams must end first.
        const bool may_finish = !result && (command.kills_leftovers || (!output.is_open() && !errors.is_open()));
        std::array<pollfd, 3> requests{{{output.our_end(), POLLIN, 0},
                                        {errors.our_end(), POLLIN, 0},
                                        {may_finish ? child.exit_event() : -1, POLLIN, 0}}};
        const int patience = may_finish && child.exit_event() < 0 ? 1 : static_cast<int>(period.count());
        // Once the family is dead, silence means that only a process out of our reach holds the streams.
        if (poll(requests.data(), requests.size(), patience) == 0 && result) break;
        if (requests[0].revents != 0) output.forward_some();
        if (requests[1].revents != 0) errors.forward_some();
        check(); // Ctrl-C reaches the child too, so ask first: its ending must not pass for a result.
        if (may_finish) result = child.try_finish();
    }
    return *result;
}

} // namespace

std::optional<ChildResult> run_child(const ChildCommand& command, std::chrono::milliseconds period,
                                     const std::function<void()>& check) {
    int cause = 0;
    try {
        return run_to_end(command, period, check);
    } catch (const ProcessFailure& failure) {
        cause = failure.cause;
    }
    errno = cause;
    return {};
}

} // namespace esokit::platform
