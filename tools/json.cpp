#include "tools/json.hpp"

#include <nlohmann/json.hpp>

#include <algorithm>
#include <cassert>

namespace esokit {

Json::Json(std::string_view value) {
    const auto is_plain = [](char byte) { return byte >= ' ' && byte <= '~' && byte != '"' && byte != '\\'; };
    if (std::ranges::all_of(value, is_plain))
        text_.append(1, '"').append(value).push_back('"');
    else
        text_ = nlohmann::json(value).dump(-1, ' ', false, nlohmann::json::error_handler_t::replace);
}

Json::Json(double value) : text_(nlohmann::json(value).dump()) {}

Json Json::from_text(std::string text) {
    Json value;
    value.text_ = std::move(text);
    return value;
}

Json& Json::set(std::string_view key, const Json& value) {
    assert(text_.starts_with('{'));
    return append(Json(key).text_ + ':' + value.text_);
}

Json& Json::add(const Json& value) {
    assert(text_.starts_with('['));
    return append(value.text_);
}

Json& Json::append(std::string_view member) {
    const char closer = text_.back();
    text_.pop_back();
    if (text_.size() > 1) text_ += ',';
    text_.append(member).push_back(closer);
    return *this;
}

} // namespace esokit
