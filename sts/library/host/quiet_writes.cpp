#include "sts/library/host/quiet_writes.hpp"

#include <initializer_list>

namespace esokit::sts {

QuietWrites::QuietWrites() {
    sigset_t pending;
    sigpending(&pending);
    sigemptyset(&ours_);
    for (const int number : {SIGPIPE, SIGXFSZ})
        if (sigismember(&pending, number) == 0) sigaddset(&ours_, number);
    pthread_sigmask(SIG_BLOCK, &ours_, &outer_mask_);
}

QuietWrites::~QuietWrites() {
    constexpr timespec at_once{};
    while (sigtimedwait(&ours_, nullptr, &at_once) > 0) continue;
    pthread_sigmask(SIG_SETMASK, &outer_mask_, nullptr);
}

} // namespace esokit::sts
