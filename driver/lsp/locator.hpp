#pragma once

#include "driver/lsp/message.hpp"
#include "driver/lsp/workspace.hpp"
#include "tools/analysis/positions.hpp"

#include <functional>

namespace esokit::lsp {

// Gives the path of a file that holds a built-in library's text, for an editor to open. Empty if there can be none.
using LibraryCopier = std::function<std::string(const Source&)>;

// What the editor said that it understands.
struct ClientCapabilities {
    query::Encoding encoding = query::Encoding::Utf16;
    bool markdown_hover = false;
    bool nested_symbols = false;
    bool parameter_offsets = false;
    bool active_parameter_per_signature = false;
    bool all_completion_kinds = false;
    bool related_information = false;
    bool code_action_literals = false;
    bool preferred_actions = false;
    bool prepares_rename = false;
    bool applies_edits = false;
    bool versioned_edits = false;
    bool watches_files = false;
};

// Between spans and the protocol's URIs, positions and ranges. It lives for one message.
class Locator {
public:
    Locator(const Workspace& workspace, const ClientCapabilities& client, const LibraryCopier& copy_library)
        : workspace_(workspace), client_(client), copy_library_(copy_library) {}

    const ClientCapabilities& client() const { return client_; }
    std::size_t offset(const Source& source, const Field& position);
    query::Position position(const Source& source, std::size_t offset);
    Json range(Span span);
    // Empty if an editor cannot open it.
    const std::string& uri(const Source& source);
    Json location(Span span);
    Json edit(Span span, std::string_view text);
    // A WorkspaceEdit that puts this text in place of each span. Those of one file are together.
    Json workspace_edit(std::span<const Span> spans, std::string_view text);

private:
    struct KnownSource {
        query::Positions positions;
        std::size_t lead; // The units of a byte-order mark that the editor's buffer has and the source lacks.
        std::optional<std::string> uri = {};
    };
    KnownSource& known(const Source& source);

    const Workspace& workspace_;
    const ClientCapabilities& client_;
    const LibraryCopier& copy_library_;
    std::map<const Source*, KnownSource> sources_;
};

// Applies one of a didChange's content changes to a buffer's text.
void apply_change(std::string& text, const Field& change, query::Encoding encoding);

} // namespace esokit::lsp
