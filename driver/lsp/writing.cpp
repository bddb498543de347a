#include "driver/lsp/diagnostics.hpp"
#include "driver/lsp/features.hpp"
#include "tools/analysis/queries.hpp"

#include <algorithm>

namespace esokit::lsp {
namespace {

std::string code_block(std::string_view code, std::string_view language) {
    std::string fence = "```";
    while (code.find(fence) != std::string_view::npos) fence += '`';
    return formatted("{0}{1}\n{2}\n{0}", fence, language, code);
}

// A comment is a stranger's text. Only `code` keeps its meaning in it, and only where Markdown surely reads it so.
std::string as_markdown(std::string_view text) {
    std::string markdown;
    for (std::size_t index = 0; index < text.size(); ++index) {
        const char byte = text[index];
        if (byte == '`' && !markdown.ends_with('`')) {
            const std::size_t end = text.find_first_of("`\n", index + 1);
            if (end != std::string_view::npos && text[end] == '`' && end > index + 1) {
                markdown += text.substr(index, end + 1 - index);
                index = end;
                continue;
            }
        }
        const bool starts_word = index == 0 || text[index - 1] == ' ' || text[index - 1] == '\n';
        if (byte == '\n') markdown += "  ";
        if (std::string_view("\\`*[]<>&#~|").find(byte) != std::string_view::npos || (byte == '_' && starts_word))
            markdown += '\\';
        markdown += byte;
    }
    return markdown;
}

// The protocol's CompletionItemKind.
int completion_kind(const Analysis::Symbol& symbol, const ClientCapabilities& client) {
    switch (symbol.role) {
    case Role::Keyword: return 14;
    case Role::Operator: return client.all_completion_kinds ? 24 : 3;
    case Role::Function: return 3;
    case Role::Member: return symbol.signature.find('(') != std::string::npos ? 2 : 5;
    case Role::Type: return 7;
    default: return 6;
    }
}

// A parameter that is written with dots takes all further arguments. Any other argument past the last gives the count
// of the parameters.
std::size_t active_parameter(const Analysis::Symbol& symbol, std::size_t argument) {
    const std::size_t last = std::min(argument, query::parameter_places(symbol).size());
    for (std::size_t index = 0; index < last; ++index)
        if (symbol.parameters[index].find("...") != std::string::npos) return index;
    return last;
}

// Clients differ on whether these offsets count UTF-16 or the agreed encoding, so they are sent only if both are one.
Json parameter_label(std::string_view signature, std::size_t start, std::size_t size,
                     const ClientCapabilities& client) {
    const auto units = [&](std::size_t bytes, query::Encoding encoding) {
        return query::count_units(signature.substr(0, bytes), encoding);
    };
    const std::size_t end = units(start + size, query::Encoding::Utf16);
    if (!client.parameter_offsets || end != units(start + size, client.encoding)) return signature.substr(start, size);
    return Json::array().add(units(start, query::Encoding::Utf16)).add(end);
}

Json signature_of(const Analysis::Symbol& symbol, std::size_t argument, const ClientCapabilities& client) {
    const std::size_t active = active_parameter(symbol, argument);
    auto places = query::parameter_places(symbol);
    // An index past the end would mean the first parameter, so an argument too many gets an empty one.
    if (active > 0 && active == places.size()) places.emplace_back(symbol.signature.size(), 0);
    Json parameters = Json::array();
    for (const auto& [start, size] : places)
        parameters.add(Json::object().set("label", parameter_label(symbol.signature, start, size, client)));
    Json signature = Json::object().set("label", symbol.signature).set("parameters", parameters);
    if (client.active_parameter_per_signature) signature.set("activeParameter", active);
    if (!symbol.description.empty()) signature.set("documentation", symbol.description);
    return signature;
}

Json quick_fix(const Analysis::Finding& finding, const Analysis::Fix& fix, const Request& request) {
    const Json edit = request.locator.workspace_edit({&fix.span, 1}, fix.replacement);
    Json action = Json::object().set("title", fix.title);
    if (!request.client.code_action_literals)
        return action.set("command", apply_fix_command).set("arguments", Json::array().add(edit));
    if (request.client.preferred_actions) action.set("isPreferred", finding.fixes.size() == 1);
    const Json diagnostics = Json::array().add(diagnostic_of(finding, request.document, request.locator));
    return action.set("kind", "quickfix").set("diagnostics", diagnostics).set("edit", edit);
}

} // namespace

Json answer_hover(const Request& request) {
    const std::optional<query::Hover> hover = query::hover(request.document, request.cursor());
    if (!hover) return {};
    const bool is_markdown = request.client.markdown_hover;
    std::string text;
    const auto add = [&](const std::string& part) {
        if (!part.empty()) text += (text.empty() ? "" : "\n\n") + part;
    };
    for (const Analysis::Symbol* symbol : hover->symbols) {
        const std::string& heading = query::heading_of(*symbol);
        add(is_markdown ? code_block(heading, request.document.language().info().name) : heading);
        add(is_markdown ? as_markdown(symbol->description) : symbol->description);
    }
    add(is_markdown ? as_markdown(hover->explanation) : hover->explanation);
    const Json contents = Json::object().set("kind", is_markdown ? "markdown" : "plaintext").set("value", text);
    return Json::object().set("contents", contents).set("range", request.locator.range(hover->span));
}

Json answer_completion(const Request& request) {
    query::Completions completions = query::completions(request.document, request.cursor());
    // A dash opens the list for a member, or within a name. Elsewhere it is an operator.
    const Field trigger = request.params["context"]["triggerCharacter"];
    if (trigger.exists() && trigger.text() == "-" && completions.replaced.length <= 1)
        std::erase_if(completions.symbols, [](const Analysis::Symbol* symbol) { return symbol->role != Role::Member; });
    Json items = Json::array();
    std::size_t rank = 0;
    for (const Analysis::Symbol* symbol : completions.symbols) {
        Json item = Json::object();
        item.set("label", symbol->name)
            .set("kind", completion_kind(*symbol, request.client))
            .set("sortText", formatted("{:06}", rank++));
        item.set("textEdit", request.locator.edit(completions.replaced, symbol->name));
        if (!symbol->signature.empty()) item.set("detail", symbol->signature);
        if (!symbol->description.empty()) item.set("documentation", symbol->description);
        items.add(item);
    }
    return Json::object().set("isIncomplete", false).set("items", items);
}

Json answer_signature_help(const Request& request) {
    const std::optional<query::SignatureHelp> help = query::signature_help(request.document, request.cursor());
    if (!help) return {};
    Json signatures = Json::array();
    for (const Analysis::Symbol* symbol : help->symbols)
        signatures.add(signature_of(*symbol, help->argument, request.client));
    return Json::object()
        .set("signatures", signatures)
        .set("activeSignature", 0)
        .set("activeParameter", active_parameter(*help->symbols.front(), help->argument));
}

Json answer_code_actions(const Request& request) {
    const Source& file = request.document.file();
    const std::size_t start = request.locator.offset(file, request.params["range"]["start"]);
    const std::size_t end = request.locator.offset(file, request.params["range"]["end"]);
    const auto is_selected = [&](Span span) {
        return span.source == &file && span.offset <= end && start <= std::size_t{span.offset} + span.length;
    };
    Json actions = Json::array();
    if (!request.client.code_action_literals && !request.client.applies_edits) return actions;
    const std::vector<std::string> kinds = request.params["context"]["only"].texts();
    if (!kinds.empty() && std::ranges::count(kinds, "quickfix") + std::ranges::count(kinds, "") == 0) return actions;

    for (const Analysis::Finding& finding : request.document.analysis().findings) {
        for (const Analysis::Fix& fix : finding.fixes) {
            if (fix.span.source != &file || (!is_selected(finding.span) && !is_selected(fix.span))) continue;
            actions.add(quick_fix(finding, fix, request));
        }
    }
    return actions;
}

} // namespace esokit::lsp
