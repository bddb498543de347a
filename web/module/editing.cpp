#include "tools/analysis/queries.hpp"
#include "tools/languages.hpp"
#include "tools/printing/formatting.hpp"
#include "tools/printing/golfing.hpp"
#include "web/module/request.hpp"

namespace esokit::web {
namespace {

// More would only keep the page busy.
constexpr std::size_t most_tokens = 100'000;
constexpr std::size_t most_findings = 200;
constexpr std::size_t most_completions = 300;
constexpr double analysis_seconds = 10;

// The tab that a request is about, among the others.
struct EditedTab {
    explicit EditedTab(const Message& request)
        : workspace(without_arguments(request.at("program"))), index(request.at("tab").get<std::size_t>()) {
        workspace.settings.limits.timeout_seconds = analysis_seconds;
        // Nothing runs here, and a library in a folder may import what the first file could.
        workspace.settings.sandbox = false;
    }

    // They may be half typed, and no analysis reads them.
    static Message without_arguments(Message program) {
        program.erase("arguments");
        return program;
    }

    const Tab& tab() const { return workspace.tabs.at(index); }

    Workspace workspace;
    std::size_t index;
};

struct OpenDocument {
    Message key;
    EditedTab edited;
    query::Document document;
    EditorOffsets offsets;
};

// Hover and completion ask about the text that has just been analysed, so the last one is kept.
const OpenDocument& open_document(const Message& request) {
    static std::optional<OpenDocument> last;
    Message key = Message::array({request.at("program"), request.at("tab")});
    if (last && last->key == key) return *last;

    last.reset();
    EditedTab edited(request);
    // Where the tabs are the parts of one program, each sees those before it. Elsewhere it imports what it needs.
    Program program = edited.workspace.program;
    if (edited.index < program.files.size())
        program.files.resize(edited.index + 1);
    else
        program.files = {edited.tab().source};
    query::Document document(std::move(program), edited.workspace.settings, query::Library::AsOptionsSay);
    EditorOffsets offsets(edited.tab());
    return last.emplace(OpenDocument{std::move(key), std::move(edited), std::move(document), std::move(offsets)});
}

const char* name_of(Role role) {
    switch (role) {
    case Role::Comment: return "comment";
    case Role::Keyword: return "keyword";
    case Role::Operator: return "operator";
    case Role::Bracket: return "bracket";
    case Role::Number: return "number";
    case Role::Text: return "text";
    case Role::Variable: return "variable";
    case Role::Parameter: return "parameter";
    case Role::Function: return "function";
    case Role::Member: return "member";
    case Role::Type: return "type";
    }
    return "";
}

// Neighbours of one colour are joined, since in Pipe nearly every character is a token.
Message describe_tokens(const OpenDocument& open) {
    Message tokens = Message::array();
    for (const Analysis::Token& token : open.document.analysis().tokens) {
        if (tokens.size() == most_tokens) break;
        if (token.span.source != &open.document.file() || token.span.length == 0) continue;
        const char* role = token.is_predefined && token.role == Role::Function ? "predefined" : name_of(token.role);
        const std::size_t from = open.offsets.to_editor(token.span.offset);
        const std::size_t to = open.offsets.to_editor(token.span.offset + token.span.length);
        if (!tokens.empty() && tokens.back()[1] == from && tokens.back()[2] == role)
            tokens.back()[1] = to;
        else
            tokens.push_back({from, to, role});
    }
    return tokens;
}

Message describe_finding(const OpenDocument& open, const Analysis::Finding& finding) {
    const Source& file = open.document.file();
    Message described = open.offsets.range(finding.span.source == &file ? finding.span : Span{});
    const Diagnostic diagnostic = without_options(finding.diagnostic);
    std::string text = diagnostic.message;
    for (const Note& note : diagnostic.notes) {
        text += '\n';
        if (note.location && note.location->file != file.name()) text += note.location->file + ", ";
        text += note.location ? formatted("line {}: {}", note.location->line, note.message) : note.message;
    }
    described["message"] = text;
    described["severity"] = diagnostic.severity == Severity::Error ? "error" : "warning";
    described["fixes"] = Message::array();
    for (const Analysis::Fix& fix : finding.fixes) {
        if (fix.span.source != &file) continue;
        Message& change = described["fixes"].emplace_back(open.offsets.range(fix.span));
        change["title"] = fix.title;
        change["replacement"] = fix.replacement;
    }
    return described;
}

Message describe_symbol(const Analysis::Symbol& symbol) {
    return {{"name", symbol.name},
            {"role", name_of(symbol.role)},
            {"signature", query::heading_of(symbol)},
            {"description", symbol.description}};
}

} // namespace

Message list_languages(const Message& /*request*/) {
    Message languages = Message::array();
    for (const Language* language : all_languages()) {
        const LanguageInfo& info = language->info();
        Message quirks = Message::array();
        for (const Quirk& quirk : info.quirks) quirks.push_back({{"name", quirk.name}, {"summary", quirk.summary}});
        languages.push_back({{"name", info.name},
                             {"title", info.title},
                             {"extension", info.extension},
                             {"indent", info.indent},
                             {"takesArguments", info.extra_words == ExtraWords::Arguments},
                             {"hasLibrary", !info.preloaded_library.empty()},
                             {"quirks", std::move(quirks)}});
    }
    return languages;
}

Message indent(const Message& request) {
    return language_named(request.at("language").get<std::string>())
        .indent_after(request.at("lines").get_ref<const std::string&>());
}

Message analyse(const Message& request) {
    const OpenDocument& open = open_document(request);
    Message findings = Message::array();
    for (const Analysis::Finding& finding : open.document.analysis().findings) {
        // Another tab shows its own.
        const Source* source = finding.span.source;
        if (source != &open.document.file() && open.edited.workspace.tab_of(source) != nullptr) continue;
        if (findings.size() < most_findings) findings.push_back(describe_finding(open, finding));
    }
    return {{"tokens", describe_tokens(open)}, {"findings", std::move(findings)}};
}

Message hover(const Message& request) {
    const OpenDocument& open = open_document(request);
    const auto found = query::hover(open.document, open.offsets.to_source(request.at("offset")));
    if (!found) return nullptr;
    Message reply = open.offsets.range(found->span);
    Message& entries = reply["entries"] = Message::array();
    for (const Analysis::Symbol* symbol : found->symbols) entries.push_back(describe_symbol(*symbol));
    if (!found->explanation.empty()) entries.push_back({{"signature", ""}, {"description", found->explanation}});
    return reply;
}

Message complete(const Message& request) {
    const OpenDocument& open = open_document(request);
    const query::Completions found = query::completions(open.document, open.offsets.to_source(request.at("offset")));
    Message options = Message::array();
    for (const Analysis::Symbol* symbol : found.symbols)
        if (options.size() < most_completions) options.push_back(describe_symbol(*symbol));
    return {{"from", open.offsets.to_editor(found.replaced.offset)}, {"options", std::move(options)}};
}

Message format_tab(const Message& request) {
    const EditedTab edited(request);
    const Program& program = edited.workspace.program;
    const Source& source = *edited.tab().source;
    return format_file(*program.language, source.name(), edited.tab().dropped + std::string(source.text()),
                       program.options.quirks);
}

// The names that the other tabs use stay.
Message golf_tab(const Message& request) {
    const EditedTab edited(request);
    Program program = edited.workspace.program;
    program.files = {edited.tab().source};
    for (const Tab& tab : edited.workspace.tabs)
        if (&tab != &edited.tab()) program.files.push_back(tab.source);
    return golf_program(program, edited.workspace.settings);
}

} // namespace esokit::web
