#include "tools/json.hpp"

#include <nlohmann/json.hpp>

namespace esokit {

Json::Json(std::string_view value)
    : text_(nlohmann::json(value).dump(-1, ' ', false, nlohmann::json::error_handler_t::replace)) {}

Json::Json(double value) : text_(nlohmann::json(value).dump()) {}

Json Json::from_text(std::string text) {
    Json value;
    value.text_ = std::move(text);
    return value;
}

Json& Json::set(std::string_view key, const Json& value) {
    return append(Json(key).text_ + ':' + value.text_);
}

Json& Json::add(const Json& value) {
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
