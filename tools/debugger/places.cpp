#include "tools/debugger/places.hpp"

#include "common/error.hpp"
#include "common/read_number.hpp"
#include "common/text.hpp"
#include "tools/analysis/document.hpp"

#include <algorithm>

namespace esokit::inspect {
namespace {

// `wanted` may leave out leading folders.
bool is_file_named(const Source& source, std::string_view wanted) {
    if (wanted.starts_with("./")) wanted.remove_prefix(2);
    const std::string tail = formatted("/{}", wanted);
    return source.name() == wanted || source.path() == wanted || source.name().ends_with(tail) ||
           source.path().ends_with(tail);
}

// Takes a number, and the colon before it, off the end of the text.
std::optional<std::size_t> take_last_number(std::string_view& text) {
    const std::size_t start = text.rfind(':') + 1;
    const std::string digits(text.substr(start));
    if (digits.empty() || digits.find_first_not_of("0123456789") != std::string::npos) return std::nullopt;
    text = text.substr(0, std::max<std::size_t>(start, 1) - 1);
    const std::size_t number = read_number<std::size_t>(digits).value_or(SIZE_MAX);
    if (number == 0) throw usage_error("lines and columns are numbered from 1");
    return number;
}

Place parse_place(std::string_view text, const Source& current) {
    const std::optional<std::size_t> last = take_last_number(text);
    if (!last) return {.function = std::string(text)};
    const std::optional<std::size_t> first = take_last_number(text);
    return {.file = text.empty() ? current.name() : std::string(text),
            .line = first.value_or(*last),
            .column = first ? *last : 0};
}

void require_line(const Source& source, std::size_t line) {
    if (line > source.line_count())
        throw usage_error(
            formatted("there is no line {}: `{}` has {}", line, source.name(), counted(source.line_count(), "line")));
}

} // namespace

void Place::move_to_step(const Source& source, const Machine& machine) {
    require_line(source, line);
    std::string_view rest = source.line(line);
    for (std::size_t passed = 1; passed < column && !rest.empty(); ++passed) rest.remove_prefix(decode_utf8(rest).size);

    const Meter::Scope unmetered(nullptr);
    const SourcePtr borrowed(SourcePtr(), &source);
    const std::vector<std::uint32_t> offsets = machine.step_offsets(borrowed);
    const auto next = std::ranges::lower_bound(offsets, static_cast<std::uint32_t>(rest.data() - source.text().data()));
    if (next == offsets.end()) throw usage_error(formatted("there is no step at or after {}", text()));
    const LineColumn found = source.position(*next);
    line = found.line;
    if (column != 0) column = found.column;
}

void Place::settle(const Arrival& arrival, const Machine& machine) {
    if (!is_pending || line == 0 || arrival.span.source == nullptr || !is_file_named(*arrival.span.source, file))
        return;
    is_pending = false;
    try {
        move_to_step(*arrival.span.source, machine);
    } catch (const Error& error) {
        machine.host().warn(warning(error.what(), {}));
    }
}

bool Place::is_reached_by(const Arrival& arrival) const {
    if (!function.empty()) return arrival.starts_function && arrival.function == function;
    if (arrival.line != line || (column == 0 && !arrival.starts_line)) return false;
    const Source& source = *arrival.span.source;
    if (column != 0 && source.position(arrival.span.offset).column != column) return false;
    return is_file_named(source, file);
}

std::string Place::text() const {
    if (!function.empty()) return visible(function);
    return formatted("{}:{}", visible(file), line) + (column == 0 ? "" : formatted(":{}", column));
}

PlaceReader::PlaceReader(const Program& program, const HostSettings& settings) {
    for (const SourcePtr& file : program.files)
        files_.push_back({file, query::analyse({program.language, {file}, program.options}, settings).tree});
}

Place PlaceReader::place_to_stop(std::string_view text, const Source& current, const Machine& machine) const {
    Place place = parse_place(text, current);
    if (!place.function.empty()) {
        if (!machine.frames_are_calls()) throw usage_error("this language has no functions: give LINE or LINE:COLUMN");
        place.is_pending = node_named(text) == nullptr && !machine.value_of(text);
    } else if (const OutlinedFile* file = file_named(place.file)) {
        place.file = file->source->name();
        place.move_to_step(*file->source, machine);
    } else if (is_file_named(current, place.file)) {
        place.move_to_step(current, machine);
    } else {
        place.is_pending = true;
    }
    return place;
}

std::pair<const Source*, std::size_t> PlaceReader::line_to_list(std::string_view text, const Source& current) const {
    const Place place = parse_place(text, current);
    if (!place.function.empty()) {
        const OutlineNode* node = node_named(text);
        if (node == nullptr) throw usage_error(formatted("the program does not mention `{}`", text));
        return {node->span.source, node->span.source->line_number(node->span.offset)};
    }
    const OutlinedFile* file = file_named(place.file);
    if (file == nullptr && !is_file_named(current, place.file))
        throw usage_error(formatted("`{}` is not one of the program's files", place.file));
    const Source& source = file != nullptr ? *file->source : current;
    require_line(source, place.line);
    return {&source, place.line};
}

const PlaceReader::OutlinedFile* PlaceReader::file_named(std::string_view name) const {
    const auto found =
        std::ranges::find_if(files_, [&](const auto& file) { return is_file_named(*file.source, name); });
    return found == files_.end() ? nullptr : &*found;
}

const OutlineNode* PlaceReader::node_named(std::string_view name) const {
    for (const OutlinedFile& file : files_) {
        for (const OutlineNode& node : file.outline) {
            // A declaration may list its parameters after its name.
            const std::string_view first_word = std::string_view(node.text).substr(0, node.text.find_first_of(" ("));
            if (first_word == name && node.span.source != nullptr) return &node;
        }
    }
    return nullptr;
}

} // namespace esokit::inspect
