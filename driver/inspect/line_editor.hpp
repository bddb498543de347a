#pragma once

#include "driver/inspect/completion.hpp"

#include <memory>
#include <optional>
#include <string>

namespace esokit::inspect {

// Editing, history and completion on a terminal, by libedit.
class LineEditor {
public:
    virtual ~LineEditor() = default;
    // With its newline. Nothing at the end of input, or when a signal came.
    virtual std::optional<std::string> read(const std::string& prompt) = 0;
};

// Null when libedit is not installed. Lines are kept between sessions under `history_name`.
std::unique_ptr<LineEditor> open_line_editor(const std::string& history_name, NameSource names);

} // namespace esokit::inspect
