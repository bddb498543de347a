#pragma once

#include <chrono>
#include <string_view>

namespace esokit::suite {

// One line on standard error that is written over and over. Nothing is shown unless that is a terminal.
class ProgressLine {
public:
    ProgressLine();
    ~ProgressLine() { clear(); }
    ProgressLine(const ProgressLine&) = delete;
    ProgressLine& operator=(const ProgressLine&) = delete;

    bool has_terminal() const { return has_terminal_; }
    // Whether it is time for a new text.
    bool is_due() const;
    void show(std::string_view text);
    // Call this before printing anything else.
    void clear();

private:
    bool has_terminal_;
    bool is_shown_ = false;
    std::chrono::steady_clock::time_point shown_at_;
};

} // namespace esokit::suite
