#pragma once

#include "driver/lsp/message.hpp"
#include "driver/lsp/workspace.hpp"
#include "tools/analysis/positions.hpp"

#include <functional>

namespace esokit::lsp {

// Gives the path of a file that holds a built-in library's text, for an editor to open. Empty if there can be none.
using LibraryCopier = std::function<std::string(const Source&)>;

// Between spans and the protocol's URIs, positions and ranges. It lives for one message.
class Locator {
public:
    Locator(const Workspace& workspace, query::Encoding encoding, const LibraryCopier& copy_library)
        : workspace_(workspace), encoding_(encoding), copy_library_(copy_library) {}

    query::Encoding encoding() const { return encoding_; }
    std::size_t offset(const Source& source, const Field& position);
    query::Position position(const Source& source, std::size_t offset);
    Json range(Span span);
    // Empty if an editor cannot open it.
    const std::string& uri(const Source& source);
    Json location(Span span);
    Json edit(Span span, std::string_view text);

private:
    struct KnownSource {
        query::Positions positions;
        std::size_t lead; // The units of a byte-order mark that the editor's buffer has and the source lacks.
        std::optional<std::string> uri = {};
    };
    KnownSource& known(const Source& source);

    const Workspace& workspace_;
    query::Encoding encoding_;
    const LibraryCopier& copy_library_;
    std::map<const Source*, KnownSource> sources_;
};

// Applies one of a didChange's content changes to a buffer's text.
void apply_change(std::string& text, const Field& change, query::Encoding encoding);

} // namespace esokit::lsp
