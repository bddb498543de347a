#pragma once

#include <csignal>

namespace esokit::sts {

// While it lives, a write by this thread to a closed pipe or past the file size limit only fails. The signals that it
// raises are dropped, because they would end an embedding program, whose handlers are not ours to change.
class QuietWrites {
public:
    QuietWrites();
    ~QuietWrites();
    QuietWrites(const QuietWrites&) = delete;
    QuietWrites& operator=(const QuietWrites&) = delete;

private:
    sigset_t outer_mask_{};
    sigset_t ours_{}; // Those that were not pending already.
};

} // namespace esokit::sts
