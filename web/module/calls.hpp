#pragma once

// The engine as the playground sees it. The page sends a request as JSON, and gets a reply as JSON; their fields are
// declared in web/src/engine/protocol.ts. A running program reads and writes through functions that the page supplies.
//
//     exports     what the module gives to JavaScript and takes from it
//     request     from a request to a program, its files, and the limits that it runs under
//     editing     highlighting, findings, hover, completion, indents, formatting and golfing
//     running     a plain run, comparisons, and the verdict on a case
//     cases       between the page's cases and .test files
//     replaying   the debugger's questions, each answered by a run of its own

#include <nlohmann/json.hpp>

namespace esokit::web {

using Message = nlohmann::json;

Message list_languages(const Message& request);
Message indent(const Message& request);
Message analyse(const Message& request);
Message hover(const Message& request);
Message complete(const Message& request);
Message format_tab(const Message& request);
Message golf_tab(const Message& request);

Message run(const Message& request);
Message compare_results(const Message& request);
Message try_case(const Message& request);

Message import_cases(const Message& request);
Message export_cases(const Message& request);

Message record(const Message& request);
Message take_snapshots(const Message& request);
Message search(const Message& request);

} // namespace esokit::web
