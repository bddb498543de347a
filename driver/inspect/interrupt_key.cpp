#include "driver/inspect/interrupt_key.hpp"

namespace esokit::inspect {
namespace {

// A signal handler can reach nothing but a global.
std::atomic<InterruptKey*> innermost_key = nullptr;

} // namespace

InterruptKey::InterruptKey(Meter* meter, int ignored)
    : meter_(meter), ignored_(ignored), outer_(innermost_key.exchange(this)) {
    // Without SA_RESTART, so that a blocked read returns.
    struct sigaction action {};
    action.sa_handler = on_signal;
    sigaction(SIGINT, &action, &outer_action_);
}

InterruptKey::~InterruptKey() {
    sigaction(SIGINT, &outer_action_, nullptr);
    innermost_key = outer_;
}

void InterruptKey::on_signal(int /*number*/) {
    InterruptKey* const key = innermost_key;
    if (key != nullptr && ++key->presses_ > key->ignored_ && key->meter_ != nullptr) key->meter_->interrupt();
}

} // namespace esokit::inspect
