#pragma once

#include "esokit/diagnostic.hpp"
#include "platform/platform.hpp"

#include <cassert>
#include <cstdint>
#include <memory>
#include <string>
#include <string_view>
#include <vector>

namespace esokit {

constexpr std::size_t max_source_bytes = std::size_t{64} << 20;
// How deeply brackets, indents and JSON may nest, so that code which recurses over them fits the C++ stack.
// WebAssembly's calls use the browser's own stack, which is small.
constexpr std::size_t max_nesting = platform::is_webassembly ? 400 : 1000;

// A file's bytes as UTF-8 with `\n` line ends: a byte-order mark is dropped and UTF-16 is converted.
// Bytes that are not valid UTF-8 stay as they are.
std::string normalise_text(std::string_view bytes);

// Throws a limit error above `max_source_bytes`.
void check_source_size(std::string_view name, std::size_t bytes);

struct LineColumn {
    std::size_t line;
    std::size_t column;
};

// One program text, normalised, with a `#!/path` first line left empty.
class Source {
public:
    // `name` is what messages call it. `path` is the canonical path, or empty for text that came from no file.
    Source(std::string name, std::string_view bytes, std::string path = {});
    // Text that a program computed: no byte of it is changed.
    static std::shared_ptr<const Source> verbatim(std::string name, std::string_view text);

    const std::string& name() const { return name_; }
    const std::string& path() const { return path_; }
    std::string_view text() const { return text_; }
    bool is_standard_library() const;

    LineColumn position(std::size_t offset) const;
    std::size_t line_number(std::size_t offset) const;
    std::size_t line_count() const;
    // Numbered from 1, without its newline.
    std::string_view line(std::size_t number) const;

private:
    void index_lines() const;

    std::string name_;
    std::string path_;
    std::string text_;
    // Built on first use: a run without messages never needs it.
    mutable std::vector<std::uint32_t> line_starts_;
    // The last position asked for, so that walking along one very long line stays linear.
    mutable std::size_t last_offset_ = 0;
    mutable LineColumn last_position_{1, 1};
};

using SourcePtr = std::shared_ptr<const Source>;

// A range of bytes in a source. Whoever keeps a span keeps its source alive.
struct Span {
    const Source* source = nullptr;
    std::uint32_t offset = 0;
    std::uint32_t length = 0;

    static Span between(const Source& source, std::size_t begin, std::size_t end) {
        assert(begin <= end);
        return {&source, static_cast<std::uint32_t>(begin), static_cast<std::uint32_t>(end - begin)};
    }
    std::string_view text() const { return source->text().substr(offset, length); }
    bool operator==(const Span&) const = default;
};

// Nothing for a span without a source.
std::optional<Location> locate(Span span);

} // namespace esokit
