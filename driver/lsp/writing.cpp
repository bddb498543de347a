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
int completion_kind(const Analysis::Symbol& symbol) {
    switch (symbol.role) {
    case Role::Keyword: return 14;
    case Role::Operator: return 24;
    case Role::Function: return 3;
    case Role::Member: return symbol.signature.find('(') != std::string::npos ? 2 : 5;
    case Role::Type: return 7;
    default: return 6;
    }
}

Json signature_of(const Analysis::Symbol& symbol, std::size_t argument, const Request& request) {
    const std::string_view label = symbol.signature;
    const auto units = [&](std::size_t bytes) {
        return query::count_units(label.substr(0, bytes), request.client.encoding);
    };
    Json parameters = Json::array();
    const auto places = query::parameter_places(symbol);
    for (const auto& [start, size] : places)
        parameters.add(Json::object().set("label", request.client.parameter_offsets
                                                       ? Json::array().add(units(start)).add(units(start + size))
                                                       : Json(label.substr(start, size))));
    Json signature = Json::object().set("label", label).set("parameters", parameters).set("activeParameter", argument);
    if (!symbol.description.empty()) signature.set("documentation", symbol.description);
    return signature;
}

// A parameter that is written with dots takes all further arguments.
std::size_t active_parameter(const Analysis::Symbol& symbol, std::size_t argument) {
    for (std::size_t index = 0; index < std::min(argument, symbol.parameters.size()); ++index)
        if (symbol.parameters[index].find("...") != std::string::npos) return index;
    return argument;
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
            .set("kind", completion_kind(*symbol))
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
        signatures.add(signature_of(*symbol, active_parameter(*symbol, help->argument), request));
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
    const std::vector<std::string> kinds = request.params["context"]["only"].texts();
    if (!kinds.empty() && std::ranges::count(kinds, "quickfix") + std::ranges::count(kinds, "") == 0) return actions;

    for (const Analysis::Finding& finding : request.document.analysis().findings) {
        for (const Analysis::Fix& fix : finding.fixes) {
            if (fix.span.source != &file || (!is_selected(finding.span) && !is_selected(fix.span))) continue;
            const Json edits = Json::array().add(request.locator.edit(fix.span, fix.replacement));
            Json action = Json::object();
            action.set("title", fix.title).set("kind", "quickfix").set("isPreferred", finding.fixes.size() == 1);
            action.set("diagnostics", Json::array().add(diagnostic_of(finding, request.document, request.locator)));
            actions.add(
                action.set("edit", Json::object().set("changes", Json::object().set(request.buffer.uri, edits))));
        }
    }
    return actions;
}

// After Enter, the new line gets the indent that the lines above call for, unless text was carried into it.
Json answer_indent(const Request& request) {
    const Source& file = request.document.file();
    const Language& language = request.document.language();
    const std::size_t number = file.line_number(request.cursor());
    const std::string_view line = file.line(number);
    const std::size_t start = line.data() - file.text().data();
    std::string indent;
    for (std::size_t level = language.indent_after(file.text().substr(0, start)); level > 0; --level)
        indent += language.info().indent;

    Json edits = Json::array();
    if (line != indent && line.find_first_not_of(" \t") == std::string_view::npos)
        edits.add(request.locator.edit(Span::between(file, start, start + line.size()), indent));
    return edits;
}

} // namespace esokit::lsp
