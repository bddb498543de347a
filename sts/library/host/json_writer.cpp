#include "common/error.hpp"
#include "common/text.hpp"
#include "sts/library/host/json.hpp"
#include "sts/runtime/text_form.hpp"

#include <algorithm>
#include <cmath>

namespace esokit::sts {
namespace {

class JsonWriter {
public:
    JsonWriter(Runtime& runtime, bool pretty)
        : runtime_(runtime), meter_(runtime.host().meter()), is_loose_(runtime.quirks().loose_json), pretty_(pretty) {}

    String take_text() { return std::move(text_); }

    void write(const Value& value) {
        meter_.poll();
        if (value.is_string())
            write_string(value.string());
        else if (value.is_array())
            write_container(value.array());
        else if (value.is_boolean() || (value.is_number() && std::isfinite(value.number())))
            append_text(text_, value);
        else
            text_ += "null";
    }

private:
    void write_string(std::string_view bytes) {
        constexpr std::string_view escaped = "\"\\/\b\f\n\r\t", escapes = "\"\\/bfnrt";
        if (!is_loose_) require_utf8(bytes);
        text_ += '"';
        for (const char byte : bytes) {
            meter_.poll();
            const int code = static_cast<unsigned char>(byte);
            if (code >= ' ' && byte != '"' && byte != '\\' && byte != '/')
                text_ += byte;
            else if (const std::size_t index = escaped.find(byte); index != std::string_view::npos)
                text_ += {'\\', escapes[index]};
            else
                text_ += formatted("\\u{:04x}", code);
        }
        text_ += '"';
    }

    void require_utf8(std::string_view bytes) {
        for (std::size_t index = 0; index < bytes.size();) {
            meter_.poll();
            const Decoded next = decode_utf8(bytes.substr(index));
            if (is_raw_byte(next.code))
                throw with_note(runtime_error(formatted("cannot write `{}` as JSON: byte {} is not UTF-8",
                                                        abbreviated(bytes), index)),
                                "`base64-encode` makes text of any bytes");
            index += next.size;
        }
    }

    // A row of a table, such as [1, "x", 30], has the same shape. Only the hash tells them apart.
    bool is_hashmap_row(const Value& value) const {
        return is_row(value) && (is_loose_ || value.array()[0].number() == runtime_.hash(value.array()[1].string()));
    }

    void write_container(const Array& array) {
        if (enclosing_.size() == max_nesting) refuse_depth(array);
        enclosing_.push_back(&array);
        const auto holds_row = [this](const Value& slot) { return is_hashmap_row(slot.contents()); };
        if (!array.empty() && std::ranges::all_of(array.slots(), holds_row))
            write_object(array);
        else
            write_array(array);
        enclosing_.pop_back();
    }

    void write_array(const Array& array) {
        text_ += '[';
        for (std::size_t index = 0; index < array.size(); ++index) {
            if (index > 0) text_ += ',';
            write(array[index]);
        }
        text_ += ']';
    }

    void write_object(const Array& rows) {
        text_ += '{';
        for (std::size_t index = 0; index < rows.size(); ++index) {
            if (index > 0) text_ += ',';
            start_line(enclosing_.size());
            const Array& row = rows[index].array();
            write_string(row[1].string());
            text_ += ": ";
            write(row[2]);
        }
        start_line(enclosing_.size() - 1);
        text_ += '}';
    }

    void start_line(std::size_t tabs) {
        if (pretty_) text_.append(1, '\n').append(tabs, '\t');
    }

    [[noreturn]] void refuse_depth(const Array& innermost) const {
        if (std::ranges::find(enclosing_, &innermost) != enclosing_.end())
            throw runtime_error("cannot write an array that holds itself as JSON");
        throw nesting_error("JSON arrays and objects");
    }

    Runtime& runtime_;
    Meter& meter_;
    bool is_loose_;
    bool pretty_;
    String text_;
    std::vector<const Array*> enclosing_;
};

} // namespace

String write_json(Runtime& runtime, const Value& value, bool pretty) {
    JsonWriter writer(runtime, pretty);
    writer.write(value);
    return writer.take_text();
}

} // namespace esokit::sts
