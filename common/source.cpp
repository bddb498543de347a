#include "common/source.hpp"

#include "common/error.hpp"
#include "common/standard_library.hpp"
#include "common/text.hpp"

#include <algorithm>

namespace esokit {
namespace {

std::string utf16_to_utf8(std::string_view bytes, bool big_endian) {
    const auto unit_at = [&](std::size_t index) {
        const auto first = static_cast<unsigned char>(bytes[index]);
        const auto second = static_cast<unsigned char>(bytes[index + 1]);
        return static_cast<char32_t>(big_endian ? first << 8 | second : second << 8 | first);
    };
    constexpr char32_t replacement = 0xFFFD;
    std::string text;
    for (std::size_t index = 0; index + 1 < bytes.size(); index += 2) {
        char32_t code = unit_at(index);
        if (is_high_surrogate(code) && index + 3 < bytes.size() && is_low_surrogate(unit_at(index + 2))) {
            index += 2;
            code = join_surrogates(code, unit_at(index));
        }
        append_utf8(text, is_surrogate(code) ? replacement : code);
    }
    if (bytes.size() % 2 != 0) append_utf8(text, replacement);
    return text;
}

std::string decode_by_mark(std::string_view bytes) {
    if (bytes.starts_with("\xEF\xBB\xBF")) return std::string(bytes.substr(3));
    if (bytes.starts_with("\xFF\xFE")) return utf16_to_utf8(bytes.substr(2), false);
    if (bytes.starts_with("\xFE\xFF")) return utf16_to_utf8(bytes.substr(2), true);
    return std::string(bytes);
}

// Both would otherwise parse as nonsense or, in Pipe, as another program.
void refuse_unread_encodings(std::string_view name, std::string_view bytes) {
    using namespace std::string_view_literals;
    if (bytes.starts_with("\xFF\xFE\0\0"sv) || bytes.starts_with("\0\0\xFE\xFF"sv))
        throw usage_error(formatted("cannot read `{}`: it is UTF-32; save it as UTF-8", visible(name)));

    const std::string_view start = bytes.substr(0, 8);
    bool alternates = start.size() == 8;
    for (std::size_t index = 1; alternates && index < start.size(); ++index)
        alternates = (start[index] == 0) != (start[index - 1] == 0);
    if (alternates)
        throw usage_error(formatted(
            "cannot read `{}`: it looks like UTF-16 without a byte-order mark; save it as UTF-8", visible(name)));
}

void drop_interpreter_line(std::string& text) {
    if (!text.starts_with("#!")) return;
    const std::size_t path = text.find_first_not_of(" \t", 2);
    if (path != std::string::npos && text[path] == '/') text.erase(0, text.find('\n'));
}

// A tab takes one column, so that the mark lines up on any terminal.
std::string excerpt_of(std::string_view text) {
    std::string plain(text);
    std::ranges::replace(plain, '\t', ' ');
    return visible(plain);
}

} // namespace

std::string normalise_text(std::string_view bytes) {
    std::string text = decode_by_mark(bytes);
    std::size_t kept = text.find('\r');
    if (kept == std::string::npos) return text;
    for (std::size_t index = kept; index < text.size(); ++index) {
        if (text[index] != '\r')
            text[kept++] = text[index];
        else if (index + 1 == text.size() || text[index + 1] != '\n')
            text[kept++] = '\n';
    }
    text.resize(kept);
    return text;
}

Source::Source(std::string name, std::string_view bytes, std::string path)
    : name_(std::move(name)), path_(std::move(path)) {
    check_source_size(name_, bytes.size());
    refuse_unread_encodings(name_, bytes);
    text_ = normalise_text(bytes);
    drop_interpreter_line(text_);
}

SourcePtr Source::verbatim(std::string name, std::string_view text) {
    check_source_size(name, text.size());
    auto source = std::make_shared<Source>(std::move(name), "");
    source->text_ = text;
    return source;
}

bool Source::is_standard_library() const {
    return path_.starts_with(standard_library_folder);
}

void Source::index_lines() const {
    if (!line_starts_.empty()) return;
    line_starts_.push_back(0);
    for (std::size_t end = text_.find('\n'); end != std::string::npos; end = text_.find('\n', end + 1))
        line_starts_.push_back(static_cast<std::uint32_t>(end + 1));
}

std::size_t Source::line_number(std::size_t offset) const {
    index_lines();
    return std::ranges::upper_bound(line_starts_, offset) - line_starts_.begin();
}

LineColumn Source::position(std::size_t offset) const {
    offset = std::min(offset, text_.size());
    const std::size_t number = line_number(offset);
    if (number != last_position_.line) {
        last_offset_ = line_starts_[number - 1];
        last_position_ = {number, 1};
    }
    if (offset >= last_offset_)
        last_position_.column += count_characters(text().substr(last_offset_, offset - last_offset_));
    else
        last_position_.column -= count_characters(text().substr(offset, last_offset_ - offset));
    last_offset_ = offset;
    return last_position_;
}

std::size_t Source::line_count() const {
    index_lines();
    return line_starts_.size() - (line_starts_.back() == text_.size() ? 1 : 0);
}

std::string_view Source::line(std::size_t number) const {
    index_lines();
    if (number == 0 || number > line_starts_.size()) return {};
    const std::size_t end = number < line_starts_.size() ? line_starts_[number] - 1 : text_.size();
    return text().substr(line_starts_[number - 1], end - line_starts_[number - 1]);
}

void check_source_size(std::string_view name, std::size_t bytes) {
    if (bytes > max_source_bytes)
        throw limit_error(
            formatted("`{}` is larger than the size limit of {} MiB", visible(name), max_source_bytes >> 20));
}

std::optional<Location> locate(Span span) {
    if (span.source == nullptr) return {};
    const Source& source = *span.source;
    const auto [number, column] = source.position(span.offset);
    const std::string_view line = source.line(number);
    const std::size_t line_start = line.data() - source.text().data();

    // Of a long line, only the part around the mark is shown.
    constexpr std::size_t window = 120, lead = 50;
    const std::size_t mark = std::min(span.offset - line_start, line.size());
    std::size_t begin = line.size() > window && mark > lead ? mark - lead : 0;
    std::size_t end = std::min(line.size(), begin + window);
    while (begin < mark && is_continuation_byte(line[begin])) ++begin;
    while (end > mark && end < line.size() && is_continuation_byte(line[end])) --end;
    const std::size_t mark_end = std::min<std::size_t>(end, mark + span.length);

    const std::string before = (begin > 0 ? "..." : "") + excerpt_of(line.substr(begin, mark - begin));
    const std::string marked = excerpt_of(line.substr(mark, mark_end - mark));
    const std::string after = excerpt_of(line.substr(mark_end, end - mark_end)) + (end < line.size() ? "..." : "");
    return Location{.file = source.name(),
                    .line = number,
                    .column = column,
                    .excerpt = before + marked + after,
                    .mark_start = count_characters(before),
                    .mark_width = std::max<std::size_t>(1, count_characters(marked))};
}

} // namespace esokit
