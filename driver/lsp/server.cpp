#include "driver/lsp/server.hpp"

#include "common/text.hpp"
#include "driver/lsp/diagnostics.hpp"
#include "driver/lsp/features.hpp"
#include "driver/lsp/framing.hpp"
#include "driver/lsp/uri.hpp"

#include <algorithm>
#include <chrono>

namespace esokit::lsp {
namespace {

// Not in the protocol: what `esokit run` needs for this file, for an editor's command that runs it.
Json answer_run_options(const Request& request) {
    return request.document.needs_library() ? Json::array().add("--stdlib") : Json::array();
}

constexpr std::pair<std::string_view, Json (*)(const Request&)> document_requests[] = {
    {"textDocument/hover", answer_hover},
    {"textDocument/completion", answer_completion},
    {"textDocument/signatureHelp", answer_signature_help},
    {"textDocument/codeAction", answer_code_actions},
    {"textDocument/formatting", answer_formatting},
    {"textDocument/onTypeFormatting", answer_indent},
    {"textDocument/definition", answer_definition},
    {"textDocument/references", answer_references},
    {"textDocument/documentHighlight", answer_highlights},
    {"textDocument/documentSymbol", answer_symbols},
    {"textDocument/prepareRename", answer_prepare_rename},
    {"textDocument/rename", answer_rename},
    {"textDocument/semanticTokens/full", answer_semantic_tokens},
    {"textDocument/semanticTokens/range", answer_semantic_tokens},
    {"esokit/runOptions", answer_run_options},
};

// In the order of query::Encoding.
constexpr std::string_view encoding_names[] = {"utf-8", "utf-16", "utf-32"};

ClientCapabilities read_capabilities(const Field& capabilities) {
    ClientCapabilities client;
    for (const std::string& name : capabilities["general"]["positionEncodings"].texts()) {
        const std::string_view* const known = std::ranges::find(encoding_names, name);
        if (known == std::end(encoding_names)) continue;
        client.encoding = static_cast<query::Encoding>(known - encoding_names);
        break;
    }
    const Field document = capabilities["textDocument"];
    client.markdown_hover = std::ranges::count(document["hover"]["contentFormat"].texts(), "markdown") > 0;
    client.nested_symbols = document["documentSymbol"]["hierarchicalDocumentSymbolSupport"].is_true();
    const Field signature = document["signatureHelp"]["signatureInformation"];
    client.parameter_offsets = signature["parameterInformation"]["labelOffsetSupport"].is_true();
    client.active_parameter_per_signature = signature["activeParameterSupport"].is_true();
    client.all_completion_kinds = document["completion"]["completionItemKind"]["valueSet"].exists();
    client.related_information = document["publishDiagnostics"]["relatedInformation"].is_true();
    client.code_action_literals = document["codeAction"]["codeActionLiteralSupport"].exists();
    client.preferred_actions = document["codeAction"]["isPreferredSupport"].is_true();
    client.prepares_rename = document["rename"]["prepareSupport"].is_true();
    const Field workspace = capabilities["workspace"];
    client.applies_edits = workspace["applyEdit"].is_true();
    client.versioned_edits = workspace["workspaceEdit"]["documentChanges"].is_true();
    client.watches_files = workspace["didChangeWatchedFiles"]["dynamicRegistration"].is_true();
    return client;
}

Json server_capabilities(const ClientCapabilities& client) {
    Json capabilities =
        Json::from_text(R"json({"textDocumentSync":{"openClose":true,"change":2,"save":true},)json"
                        R"json("hoverProvider":true,"documentFormattingProvider":true,)json"
                        R"json("completionProvider":{"triggerCharacters":["$","-"]},)json"
                        R"json("signatureHelpProvider":{"triggerCharacters":[" ","(","|"]},)json"
                        R"json("documentOnTypeFormattingProvider":)json"
                        R"json({"firstTriggerCharacter":"\n","moreTriggerCharacter":["o","}","]",")"]},)json"
                        R"json("definitionProvider":true,"referencesProvider":true,)json"
                        R"json("documentHighlightProvider":true,"documentSymbolProvider":true,)json"
                        R"json("workspace":{"workspaceFolders":{"supported":true,"changeNotifications":true}}})json");
    // These two may have options only for a client that knows them.
    capabilities.set("renameProvider",
                     Json::from_text(client.prepares_rename ? R"({"prepareProvider":true})" : "true"));
    capabilities.set("codeActionProvider",
                     Json::from_text(client.code_action_literals ? R"({"codeActionKinds":["quickfix"]})" : "true"));
    if (!client.code_action_literals)
        capabilities.set("executeCommandProvider",
                         Json::object().set("commands", Json::array().add(apply_fix_command)));
    return capabilities
        .set("semanticTokensProvider",
             Json::object().set("legend", semantic_tokens_legend()).set("full", true).set("range", true))
        .set("positionEncoding", encoding_names[static_cast<std::size_t>(client.encoding)]);
}

// An import may have any name, and may go with its folder.
constexpr const char* file_events_registration =
    R"({"registrations":[{"id":"files","method":"workspace/didChangeWatchedFiles",)"
    R"("registerOptions":{"watchers":[{"globPattern":"**/*"}]}}]})";

class Server {
public:
    Server(Reader& input, Writer& output, const ServerSettings& settings)
        : frames_(input), output_(output), settings_(settings), workspace_(settings.options, settings.host),
          publisher_([this](const Json& params) { notify("textDocument/publishDiagnostics", params); }) {}

    int run() {
        while (!has_exited_) {
            std::optional<Frame> frame = frames_.next();
            if (!frame) break;
            guarded(Json(), [&] { receive(std::move(*frame)); });
            // While the analysis cannot keep up with the typing, versions that are already out of date are passed over.
            if (!is_slow_ || !frames_.has_backlog()) guarded(std::nullopt, [&] { publish(); });
        }
        return stage_ == Stage::ShutDown ? 0 : 1;
    }

private:
    enum class Stage { New, Running, ShutDown };

    void send(Json message) { write_frame(output_, message.set("jsonrpc", "2.0").text()); }
    void notify(std::string_view method, const Json& params) {
        send(Json::object().set("method", method).set("params", params));
    }
    // Nothing depends on the client's answer, so it is not awaited.
    void ask_client(std::string_view method, const Json& params) {
        send(Json::object().set("id", ++requests_sent_).set("method", method).set("params", params));
    }

    // What goes wrong is the answer to `id`. A notification can have no answer, so there it is logged.
    void guarded(const std::optional<Json>& id, const std::function<void()>& work) {
        Refusal refusal{ErrorCode::InternalError, {}};
        try {
            return work();
        } catch (const Refusal& thrown) {
            refusal = thrown;
        } catch (const Error& error) {
            if (error.kind() == ErrorKind::OutputClosed || error.kind() == ErrorKind::Interrupted) throw;
            refusal = {ErrorCode::RequestFailed, error.what()};
        } catch (const std::exception& failure) {
            refusal.message = failure.what();
        }
        if (!id) return notify("window/logMessage", Json::object().set("type", 1).set("message", refusal.message));
        const Json error = Json::object().set("code", static_cast<int>(refusal.code)).set("message", refusal.message);
        send(Json::object().set("id", *id).set("error", error));
    }

    void receive(Frame frame) {
        if (!frame.fault.empty()) throw Refusal{ErrorCode::ParseError, frame.fault};
        const Message message(std::move(frame.body));
        if (message.is_response()) return;
        const std::optional<Json> id = message.id();
        guarded(id.value_or(Json()), [&] {
            const std::string& method = message.method();
            if (!id) return guarded(id, [&] { take_notice(method, message.params()); });
            const Json result = answer(method, message.params());
            send(Json::object().set("id", *id).set("result", result));
        });
    }

    Json answer(const std::string& method, const Field& params) {
        if (stage_ == Stage::ShutDown) throw Refusal{ErrorCode::InvalidRequest, "the server has been shut down"};
        if (method == "initialize") return initialize(params);
        if (stage_ == Stage::New) throw Refusal{ErrorCode::ServerNotInitialized, "`initialize` must come first"};
        if (method == "shutdown") {
            publish();
            stage_ = Stage::ShutDown;
            return {};
        }
        if (method == "workspace/executeCommand") return execute(params);
        for (const auto& [name, function] : document_requests) {
            if (name != method) continue;
            Buffer* buffer = workspace_.find(params["textDocument"]["uri"].text());
            if (buffer == nullptr) return {};
            workspace_.forget_stale_analyses();
            Locator locator(workspace_, client_, settings_.copy_library);
            return function({params, *buffer, workspace_.document_of(*buffer), workspace_, client_, locator});
        }
        throw Refusal{ErrorCode::MethodNotFound, formatted("there is no method `{}`", abbreviated(method))};
    }

    Json execute(const Field& params) {
        const std::vector<Field> arguments = params["arguments"].items();
        if (params["command"].text() != apply_fix_command || arguments.size() != 1)
            throw Refusal{ErrorCode::InvalidParams,
                          formatted("the one command is `{}`, with an edit", apply_fix_command)};
        ask_client("workspace/applyEdit", Json::object().set("edit", arguments.front().object()));
        return {};
    }

    Json initialize(const Field& params) {
        if (stage_ != Stage::New) throw Refusal{ErrorCode::InvalidRequest, "`initialize` may come only once"};
        client_ = read_capabilities(params["capabilities"]);
        if (params["workspaceFolders"].exists())
            add_folders(params["workspaceFolders"]);
        else if (params["rootUri"].exists())
            workspace_.add_folder(path_of_uri(params["rootUri"].text()));
        stage_ = Stage::Running;
        return Json::object()
            .set("capabilities", server_capabilities(client_))
            .set("serverInfo", Json::object().set("name", "esokit").set("version", ESOKIT_VERSION));
    }

    void add_folders(const Field& folders) {
        for (const Field& folder : folders.items()) workspace_.add_folder(path_of_uri(folder["uri"].text()));
    }

    // An unknown notification is passed over, as the protocol asks. So is word of a saved or changed file, since
    // `publish` follows every message and looks at the files itself.
    void take_notice(const std::string& method, const Field& params) {
        has_exited_ = method == "exit";
        if (stage_ != Stage::Running) return;
        const Field document = params["textDocument"];
        if (method == "textDocument/didOpen") {
            workspace_.open(document["uri"].text(), document["languageId"].text(), document["version"].integer(),
                            document["text"].text());
        } else if (method == "textDocument/didChange") {
            if (Buffer* buffer = workspace_.find(document["uri"].text())) change(*buffer, params);
        } else if (method == "textDocument/didClose") {
            workspace_.close(document["uri"].text());
        } else if (method == "initialized" && client_.watches_files) {
            ask_client("client/registerCapability", Json::from_text(file_events_registration));
        } else if (method == "workspace/didChangeWorkspaceFolders") {
            for (const Field& folder : params["event"]["removed"].items())
                workspace_.remove_folder(path_of_uri(folder["uri"].text()));
            add_folders(params["event"]["added"]);
        }
    }

    // All of the changes, or none.
    void change(Buffer& buffer, const Field& params) {
        std::string text = buffer.text;
        for (const Field& item : params["contentChanges"].items()) apply_change(text, item, client_.encoding);
        if (const Field version = params["textDocument"]["version"]; version.exists())
            buffer.version = version.integer();
        workspace_.set_text(buffer, std::move(text));
    }

    void publish() {
        constexpr std::chrono::milliseconds between_keys(100);
        if (stage_ != Stage::Running) return;
        workspace_.forget_stale_analyses();
        const bool has_work =
            std::ranges::any_of(workspace_.buffers(), [](const auto& entry) { return !entry.second.document; });
        const auto start = std::chrono::steady_clock::now();
        Locator locator(workspace_, client_, settings_.copy_library);
        publisher_.publish(workspace_, locator);
        if (has_work) is_slow_ = std::chrono::steady_clock::now() - start > between_keys;
    }

    FrameReader frames_;
    Writer& output_;
    const ServerSettings& settings_;
    Workspace workspace_;
    DiagnosticsPublisher publisher_;
    ClientCapabilities client_;
    Stage stage_ = Stage::New;
    int requests_sent_ = 0;
    bool has_exited_ = false;
    bool is_slow_ = false;
};

} // namespace

int serve(Reader& input, Writer& output, const ServerSettings& settings) {
    return Server(input, output, settings).run();
}

} // namespace esokit::lsp
