#include "esokit/diagnostic.hpp"

#include "common/format.hpp"
#include "common/text.hpp"

namespace esokit {
namespace {

class Painter {
public:
    explicit Painter(bool colour) : colour_(colour) {}

    std::string heading(const std::optional<Location>& location, std::string_view label, std::string_view style,
                        std::string_view message) const {
        const std::string place =
            location ? formatted("{}:{}:{}:", visible(location->file), location->line, location->column) : "esokit:";
        return formatted("{} {} {}\n", paint(place, "1"), paint(label, style), visible(message));
    }

    std::string excerpt(const Location& location, std::string_view style) const {
        const std::string number = formatted("{:>5}", location.line);
        const std::string mark = formatted("{:~<{}}", '^', location.mark_width);
        return formatted("{} | {}\n{:{}} | {:{}}{}\n", number, location.excerpt, "", number.size(), "",
                         location.mark_start, paint(mark, style));
    }

private:
    std::string paint(std::string_view text, std::string_view style) const {
        return colour_ ? formatted("\x1b[{}m{}\x1b[0m", style, text) : std::string(text);
    }

    bool colour_;
};

} // namespace

std::string render(const Diagnostic& diagnostic, bool colour) {
    const Painter painter(colour);
    const bool is_error = diagnostic.severity == Severity::Error;
    const std::string_view style = is_error ? "1;31" : "1;35";
    std::string text =
        painter.heading(diagnostic.location, is_error ? "error:" : "warning:", style, diagnostic.message);
    if (diagnostic.location) text += painter.excerpt(*diagnostic.location, style);
    for (const Note& note : diagnostic.notes) text += painter.heading(note.location, "note:", "1;36", note.message);
    return text;
}

int Error::exit_status() const {
    switch (kind_) {
    case ErrorKind::Runtime: return 1;
    case ErrorKind::Usage: return 2;
    case ErrorKind::Syntax: return 3;
    case ErrorKind::Limit: return 4;
    case ErrorKind::Interrupted: return 130;  // As shells report SIGINT,
    case ErrorKind::OutputClosed: return 141; // and SIGPIPE.
    }
    return 1;
}

} // namespace esokit
