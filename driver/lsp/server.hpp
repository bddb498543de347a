#pragma once

// The language server. It has one thread, and answers each message before it reads the next. It knows no language and
// runs no program: all that it says comes from tools/analysis.
//
//     framing, message   bytes to JSON-RPC messages, whatever the bytes are
//     server             the protocol's life cycle, and which function answers which method
//     workspace          the open buffers over the disk, each with its analysis
//     locator, uri       spans to URIs and positions, and back
//     diagnostics        what is sent unasked after each change
//     features           the answers to requests

#include "driver/lsp/locator.hpp"

namespace esokit::lsp {

struct ServerSettings {
    Options options = {};
    HostSettings host = {}; // Its limits hold for each analysis.
    LibraryCopier copy_library = {};
};

// Until `exit` or the end of the input. Gives the exit status: 0 after a `shutdown`, else 1.
int serve(Reader& input, Writer& output, const ServerSettings& settings);

} // namespace esokit::lsp
