#pragma once

#include "driver/lsp/locator.hpp"

// The answers to requests about one document: each puts a query of tools/analysis in the protocol's words.
namespace esokit::lsp {

// For a client that takes no code action literals, a quick fix is this command. Its argument is the edit, which the
// server then asks the client to apply.
constexpr std::string_view apply_fix_command = "esokit.applyFix";

struct Request {
    const Field& params;
    const Buffer& buffer;
    const query::Document& document;
    const Workspace& workspace;
    const ClientCapabilities& client;
    Locator& locator;

    // The offset of `params.position`.
    std::size_t cursor() const { return locator.offset(document.file(), params["position"]); }
};

// writing.cpp
Json answer_hover(const Request& request);
Json answer_completion(const Request& request);
Json answer_signature_help(const Request& request);
Json answer_code_actions(const Request& request);

// formatting.cpp
Json answer_formatting(const Request& request);
Json answer_indent(const Request& request);

// navigation.cpp
Json answer_definition(const Request& request);
Json answer_references(const Request& request);
Json answer_highlights(const Request& request);
Json answer_symbols(const Request& request);
Json answer_prepare_rename(const Request& request);
Json answer_rename(const Request& request);

// semantic_tokens.cpp
Json semantic_tokens_legend();
Json answer_semantic_tokens(const Request& request);

} // namespace esokit::lsp
