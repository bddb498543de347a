#include "tools/printing/formatting.hpp"

#include "common/printer.hpp"
#include "tools/printing/saved_text.hpp"

#include <cassert>

namespace esokit {

std::string format_file(const Language& language, const std::string& name, std::string_view bytes,
                        const QuirkSet& quirks) {
    const auto source = std::make_shared<const Source>(name, bytes);
    const std::string text = language.printer().format(source, quirks);
    const std::vector<std::string_view> before = split_at_newlines(source->text());
    std::vector<std::string_view> after = split_at_newlines(text);
    const SavedText saved(bytes);
    assert(after.size() == before.size() && saved.lines().size() == before.size());

    // Without its indent, a first line such as ` #!/` would no longer be read as code.
    if (Source(name, after.front()).text() != after.front()) after.front() = before.front();

    const std::string carriage_return = saved.encoded("\r"), line_feed = saved.encoded("\n");
    std::string result(saved.byte_order_mark());
    for (std::size_t index = 0; index < after.size(); ++index) {
        const SavedText::Line& line = saved.lines()[index];
        // Emptying this line would join the two line ends around it into one.
        const bool parts_ends = after[index].empty() && line.end == line_feed && index > 0 &&
                                saved.lines()[index - 1].end == carriage_return;
        if (after[index] == before[index] || parts_ends)
            result += line.bytes;
        else
            result += saved.encoded(after[index]);
        result += line.end;
    }
    return result;
}

} // namespace esokit
