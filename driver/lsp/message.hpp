#pragma once

#include "tools/json.hpp"

#include <nlohmann/json_fwd.hpp>

#include <memory>
#include <optional>
#include <string>
#include <vector>

namespace esokit::lsp {

enum class ErrorCode {
    ParseError = -32700,
    InvalidRequest = -32600,
    MethodNotFound = -32601,
    InvalidParams = -32602,
    InternalError = -32603,
    ServerNotInitialized = -32002,
    RequestFailed = -32803,
};

// Thrown to answer a message with an error.
struct Refusal {
    ErrorCode code;
    std::string message;
};

// A part of a message, which may be missing. Taking it as what it is not throws a Refusal that gives its path.
class Field {
public:
    Field(const nlohmann::json* value, std::string path) : value_(value), path_(std::move(path)) {}

    Field operator[](const char* key) const;
    // It is there, and not null.
    bool exists() const;
    const std::string& text() const;
    std::size_t count() const;
    std::int64_t integer() const;
    std::vector<Field> items() const;
    Json object() const;

    // For what a client may leave out, such as its capabilities. These never throw.
    bool is_true() const;
    std::vector<std::string> texts() const;

private:
    [[noreturn]] void refuse(std::string_view expected) const;

    const nlohmann::json* value_;
    std::string path_;
};

// A JSON-RPC message.
class Message {
public:
    // What is no JSON is refused.
    explicit Message(std::string body);

    // Of a request or a response.
    std::optional<Json> id() const;
    bool is_response() const;
    // Refuses what is neither a request nor a notification.
    const std::string& method() const;
    Field params() const;

private:
    std::shared_ptr<const nlohmann::json> root_;
};

} // namespace esokit::lsp
