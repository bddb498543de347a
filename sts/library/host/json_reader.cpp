#include "common/error.hpp"
#include "common/text.hpp"
#include "sts/library/host/json.hpp"

#include <nlohmann/json.hpp>

#include <algorithm>
#include <cstdlib>
#include <iterator>

namespace esokit::sts {
namespace {

// The parser refuses a number too large for its floating type. With a wider one, 1e999 is infinite as in a script.
using JsonSyntax =
    nlohmann::basic_json<std::map, std::vector, std::string, bool, std::int64_t, std::uint64_t, long double>;

// Feeds the parser, which has no other way to poll. Blanks between tokens become spaces, because the parser's messages
// quote all of them, and it is slow to spell out control characters.
class JsonCursor {
public:
    // NOLINTBEGIN(readability-identifier-naming): std::iterator_traits asks for these.
    using iterator_category = std::input_iterator_tag;
    using value_type = char;
    using difference_type = std::ptrdiff_t;
    using pointer = const char*;
    using reference = char;
    // NOLINTEND(readability-identifier-naming)

    JsonCursor(Meter& meter, const char* at) : meter_(&meter), at_(at) {}

    char operator*() const { return !is_in_string_ && (*at_ == '\n' || *at_ == '\r' || *at_ == '\t') ? ' ' : *at_; }
    JsonCursor& operator++() {
        meter_->poll();
        if (*at_ == '"' && !is_escaped_) is_in_string_ = !is_in_string_;
        is_escaped_ = *at_ == '\\' && !is_escaped_;
        ++at_;
        return *this;
    }
    bool operator==(const JsonCursor& other) const { return at_ == other.at_; }

private:
    Meter* meter_;
    const char* at_;
    bool is_in_string_ = false;
    bool is_escaped_ = false;
};

// Receives the parser's events.
class JsonBuilder {
public:
    JsonBuilder(Runtime& runtime, std::string_view text) : runtime_(runtime), store_(runtime.store()), text_(text) {}

    Value take_result() { return std::move(result_); }

    bool null() { return add(Value()); }
    bool boolean(bool truth) { return add(Value::boolean(truth)); }
    bool number_unsigned(std::uint64_t number) { return add(Value(static_cast<double>(number))); }
    // Only numbers with a minus sign come here, -0 among them.
    bool number_integer(std::int64_t number) { return add(Value(number == 0 ? -0.0 : static_cast<double>(number))); }
    // Read again, to round only once. The parser has put the locale's decimal point in the text.
    bool number_float(long double /*number*/, const std::string& text) {
        return add(Value(std::strtod(text.c_str(), nullptr)));
    }
    bool string(const std::string& text) { return add(store_.string(text)); }
    bool binary(const JsonSyntax::binary_t& /*bytes*/) { return false; } // JSON text has none.

    bool start_array(std::size_t /*size*/) { return open(); }
    bool start_object(std::size_t /*size*/) { return open(); }
    bool end_array() { return close(); }
    bool end_object() { return close(); }
    bool key(const std::string& text) {
        open_.back().key = store_.string(text);
        return true;
    }

    // `position` counts from 1.
    bool parse_error(std::size_t position, const std::string& /*token*/, const std::exception& error) {
        // The library's text is "[its error code] parse error at ITS PLACE: CAUSE", or "[its error code] CAUSE".
        std::string_view cause = error.what();
        cause.remove_prefix(cause.find("] ") + 2);
        if (cause.starts_with("parse error")) cause.remove_prefix(cause.find(": ") + 2);

        const std::string_view before = text_.substr(0, position - 1);
        throw runtime_error(formatted("invalid JSON at line {}, column {}: {}", std::ranges::count(before, '\n') + 1,
                                      position - (before.rfind('\n') + 1), abbreviated(cause, 200)));
    }

private:
    struct Container {
        Value array;
        Value key; // Of the next member, in an object; else nil.
    };

    bool open() {
        if (open_.size() == max_nesting) throw nesting_error("JSON arrays and objects");
        open_.push_back({store_.array(), {}});
        return true;
    }

    bool close() {
        Value finished = std::move(open_.back().array);
        open_.pop_back();
        return add(std::move(finished));
    }

    bool add(Value value) {
        if (open_.empty()) {
            result_ = std::move(value);
            return true;
        }
        Container& parent = open_.back();
        if (parent.key.is_string()) {
            const std::uint32_t hash = runtime_.hash(parent.key.string());
            store_.append(parent.array, make_row(store_, hash, std::move(parent.key), std::move(value)));
        } else {
            store_.append(parent.array, std::move(value));
        }
        return true;
    }

    Runtime& runtime_;
    Store& store_;
    std::string_view text_;
    std::vector<Container> open_;
    Value result_;
};

} // namespace

Value read_json(Runtime& runtime, std::string_view text) {
    // The parser would take it for the end of the text.
    if (const std::size_t nul = text.find('\0'); nul != std::string_view::npos)
        throw runtime_error(formatted("invalid JSON: a NUL byte at index {}", nul));
    Meter& meter = runtime.host().meter();
    meter.check_room(2 * text.size()); // The parser keeps two copies of the current token.
    JsonBuilder builder(runtime, text);
    JsonSyntax::sax_parse(JsonCursor(meter, text.data()), JsonCursor(meter, text.data() + text.size()), &builder);
    return builder.take_result();
}

} // namespace esokit::sts
