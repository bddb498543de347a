#include "driver/suite/progress_line.hpp"

#include "common/format.hpp"
#include "driver/console.hpp"

namespace esokit::suite {

ProgressLine::ProgressLine() : has_terminal_(is_terminal(standard_error)) {}

bool ProgressLine::is_due() const {
    constexpr std::chrono::milliseconds interval{50};
    return has_terminal_ && (!is_shown_ || std::chrono::steady_clock::now() - shown_at_ >= interval);
}

void ProgressLine::show(std::string_view text) {
    // Wrapping is off while the line is written, so that a narrow terminal cuts it instead of scrolling.
    print_error(formatted("\r\x1b[K\x1b[?7l{}\x1b[?7h", text));
    is_shown_ = true;
    shown_at_ = std::chrono::steady_clock::now();
}

void ProgressLine::clear() {
    if (is_shown_) print_error("\r\x1b[K");
    is_shown_ = false;
}

} // namespace esokit::suite
