#include "driver/lsp/message.hpp"

#include "common/format.hpp"
#include "common/text.hpp"

#include <nlohmann/json.hpp>

namespace esokit::lsp {
namespace {

constexpr std::size_t deepest_message = 200;
constexpr std::size_t most_message_values = 1'000'000;

// The second hexadecimal digit of an escape such as \ud83d, if this text starts with one.
char surrogate_digit(std::string_view text) {
    if (text.size() < 6 || text[0] != '\\' || text[1] != 'u' || (text[2] | 0x20) != 'd') return 0;
    return static_cast<char>(text[3] | 0x20);
}

// Gives the offset of the escape's last byte. An editor's buffer may hold half a surrogate pair, which the parser would
// refuse: U+FFFD takes its place, and keeps the columns.
std::size_t mend_escape(std::string& body, std::size_t start) {
    const std::string_view text = std::string_view(body).substr(start);
    const char digit = surrogate_digit(text);
    if (digit < '8') return start + 1;
    if (digit < 'c' && surrogate_digit(text.substr(6)) >= 'c') return start + 11;
    body.replace(start + 2, 4, "fffd");
    return start + 5;
}

// A parsed value takes many times the memory of its text, so they are counted first.
void prepare_for_parser(std::string& body) {
    std::size_t depth = 0, values = 0;
    bool is_in_string = false;
    for (std::size_t index = 0; index < body.size(); ++index) {
        const char byte = body[index];
        if (byte == '"') is_in_string = !is_in_string;
        if (is_in_string) {
            if (byte == '\\') index = mend_escape(body, index);
            continue;
        }
        const bool opens = byte == '[' || byte == '{';
        if ((byte == ']' || byte == '}') && depth > 0) --depth;
        if (opens && ++depth > deepest_message)
            throw Refusal{ErrorCode::ParseError, formatted("the message nests deeper than {}", deepest_message)};
        if ((opens || byte == ',') && ++values > most_message_values)
            throw Refusal{ErrorCode::ParseError, formatted("the message has over {} values", most_message_values)};
    }
}

const nlohmann::json* member_of(const nlohmann::json* object, const char* key) {
    if (object == nullptr) return nullptr;
    const auto found = object->find(key);
    return found == object->end() ? nullptr : &*found;
}

} // namespace

Field Field::operator[](const char* key) const {
    return {member_of(value_, key), formatted("{}.{}", path_, key)};
}

bool Field::exists() const {
    return value_ != nullptr && !value_->is_null();
}

void Field::refuse(std::string_view expected) const {
    throw Refusal{ErrorCode::InvalidParams, formatted("{} must be {}", path_, expected)};
}

const std::string& Field::text() const {
    if (!exists() || !value_->is_string()) refuse("a string");
    return value_->get_ref<const std::string&>();
}

std::size_t Field::count() const {
    if (!exists() || !value_->is_number_unsigned()) refuse("a whole number that is not negative");
    return static_cast<std::size_t>(std::min<std::uint64_t>(value_->get<std::uint64_t>(), INT32_MAX));
}

std::int64_t Field::integer() const {
    if (!exists() || !value_->is_number_integer()) refuse("a whole number");
    return value_->get<std::int64_t>();
}

std::vector<Field> Field::items() const {
    if (!exists() || !value_->is_array()) refuse("an array");
    std::vector<Field> items;
    for (const nlohmann::json& item : *value_) items.emplace_back(&item, formatted("{}[{}]", path_, items.size()));
    return items;
}

Json Field::object() const {
    if (!exists() || !value_->is_object()) refuse("an object");
    return Json::from_text(value_->dump());
}

bool Field::is_true() const {
    return exists() && value_->is_boolean() && value_->get<bool>();
}

std::vector<std::string> Field::texts() const {
    std::vector<std::string> texts;
    if (!exists() || !value_->is_array()) return texts;
    for (const nlohmann::json& item : *value_)
        if (item.is_string()) texts.push_back(item.get<std::string>());
    return texts;
}

Message::Message(std::string body) {
    prepare_for_parser(body);
    try {
        root_ = std::make_shared<nlohmann::json>(nlohmann::json::parse(body));
    } catch (const nlohmann::json::exception& failure) {
        std::string_view cause = failure.what();
        cause.remove_prefix(cause.find(' ') + 1); // The library's number for it.
        throw Refusal{ErrorCode::ParseError, "the message is not JSON: " + abbreviated(cause, 200)};
    }
}

std::optional<Json> Message::id() const {
    const nlohmann::json* id = member_of(root_.get(), "id");
    if (id == nullptr) return std::nullopt;
    if (!id->is_string() && !id->is_number() && !id->is_null())
        throw Refusal{ErrorCode::InvalidRequest, "an id must be a number or a string"};
    return Json::from_text(id->dump());
}

bool Message::is_response() const {
    return !root_->contains("method") && (root_->contains("result") || root_->contains("error"));
}

const std::string& Message::method() const {
    const nlohmann::json* method = member_of(root_.get(), "method");
    const nlohmann::json* version = member_of(root_.get(), "jsonrpc");
    if (method == nullptr || !method->is_string() || version == nullptr || *version != "2.0")
        throw Refusal{ErrorCode::InvalidRequest, R"(a message must be an object with a method and "jsonrpc": "2.0")"};
    return method->get_ref<const std::string&>();
}

Field Message::params() const {
    return {member_of(root_.get(), "params"), "params"};
}

} // namespace esokit::lsp
