#pragma once

#include <concepts>
#include <cstdint>
#include <string>
#include <string_view>

namespace esokit {

// A JSON value as finished text, on one line. It is valid whatever bytes a string holds: those that are not UTF-8
// become U+FFFD.
//
//     Json::object().set("name", name).set("lines", Json::array().add(1).add(2)).text()
class Json {
public:
    Json() : text_("null") {}
    Json(std::string_view value);
    Json(const std::string& value) : Json(std::string_view(value)) {}
    Json(const char* value) : Json(std::string_view(value)) {}
    Json(bool value) : text_(value ? "true" : "false") {}
    Json(double value);
    template <std::integral Whole>
    Json(Whole value) : text_(std::to_string(value)) {}

    // `text` must be JSON already.
    static Json from_text(std::string text);
    static Json object() { return from_text("{}"); }
    static Json array() { return from_text("[]"); }

    Json& set(std::string_view key, const Json& value);
    Json& add(const Json& value);

    const std::string& text() const { return text_; }

private:
    Json& append(std::string_view member);

    std::string text_;
};

} // namespace esokit
