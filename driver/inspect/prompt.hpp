#pragma once

#include "common/host/streams.hpp"
#include "driver/inspect/line_editor.hpp"

#include <string>

namespace esokit::inspect {

struct PromptedLine {
    enum class Kind { Text, Cancelled, End };

    Kind kind;
    std::string text = {}; // Without its line end.
};

// The lines that a user types or pipes in. Only a terminal is shown a prompt.
class Prompt {
public:
    Prompt(const std::string& history_name, NameSource names);

    bool is_interactive() const { return is_interactive_; }
    // `input` is standard input's buffer, which a running program may share.
    PromptedLine read(const std::string& prompt, Input& input);

private:
    std::optional<std::string> read_unedited(const std::string& prompt, Input& input) const;

    bool is_interactive_;
    bool is_first_line_ = true;
    std::unique_ptr<LineEditor> editor_;
};

} // namespace esokit::inspect
