#pragma once

#include "driver/lsp/locator.hpp"

#include <map>
#include <set>

namespace esokit::lsp {

// The finding as a diagnostic of the file that it lies in, or of the document's own if it lies nowhere.
Json diagnostic_of(const Analysis::Finding& finding, const query::Document& document, Locator& locator);

// Keeps the editor's diagnostics up to date. An open file has those of its own analysis. A file that is only imported
// has those that its importers found in it, until none of them is open.
class DiagnosticsPublisher {
public:
    // It is given the parameters of a publishDiagnostics.
    explicit DiagnosticsPublisher(std::function<void(const Json&)> send) : send_(std::move(send)) {}

    void publish(Workspace& workspace, Locator& locator);

private:
    using ByUri = std::map<std::string, std::set<std::string>>; // Diagnostics, as JSON.

    void publish_buffer(const Buffer& buffer, Locator& locator);
    void send_for_closed(const std::string& uri, const std::set<std::string>& diagnostics);

    std::function<void(const Json&)> send_;
    std::map<std::string, ByUri> found_in_imports_; // It has an entry for each open file that has been published.
    ByUri shown_in_closed_;
};

} // namespace esokit::lsp
