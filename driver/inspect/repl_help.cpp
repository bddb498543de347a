#include "driver/inspect/repl_help.hpp"

#include "common/text.hpp"
#include "driver/inspect/views.hpp"
#include "tools/analysis/queries.hpp"

#include <set>

namespace esokit::inspect {
namespace {

query::Document document_of(const Program& program, const HostSettings& settings, std::string_view text) {
    return {{program.language, {Source::verbatim("<entries>", text)}, program.options},
            settings,
            query::Library::AsOptionsSay};
}

// A member is known by its type too.
std::string full_heading(const Analysis& analysis, const Analysis::Symbol& symbol) {
    std::string heading = visible(query::heading_of(symbol));
    if (symbol.role != Role::Member || !symbol.parent) return heading;
    return formatted("{}: {}", visible(analysis.symbols[*symbol.parent].name), heading);
}

} // namespace

std::string list_built_ins(const Program& program, const HostSettings& settings) {
    constexpr std::size_t heading_width = 28;
    const query::Document document = document_of(program, settings, "");
    std::string text;
    for (const Analysis::Symbol& symbol : document.analysis().symbols)
        if (symbol.definitions.empty() && !symbol.description.empty())
            text += formatted("  {}  {}\n", padded(full_heading(document.analysis(), symbol), heading_width),
                              symbol.description);
    return text.empty() ? text : text + "\n";
}

std::string describe_name(const Program& program, const HostSettings& settings, std::string_view entries,
                          std::string_view name) {
    const query::Document document = document_of(program, settings, entries);
    std::string text;
    std::set<std::string> shown;
    std::vector<std::string> known;
    for (const Analysis::Symbol& symbol : document.analysis().symbols) {
        if (symbol.parent && symbol.role != Role::Member && !symbol.definitions.empty()) continue;
        known.push_back(symbol.name);
        if (symbol.name != name && "$" + symbol.name != name) continue;
        std::string entry = full_heading(document.analysis(), symbol) + "\n";
        for (std::string_view rest = symbol.description; !rest.empty();) {
            const std::string_view line = rest.substr(0, rest.find('\n'));
            entry += formatted("  {}\n", visible(line));
            rest.remove_prefix(std::min(rest.size(), line.size() + 1));
        }
        if (shown.insert(entry).second) text += entry;
    }
    if (!text.empty()) return text;
    const auto nearest = nearest_name(name, known);
    throw usage_error(formatted("there is no help on `{}`{}", abbreviated(name),
                                nearest ? formatted("; did you mean `{}`?", visible(*nearest)) : ""));
}

} // namespace esokit::inspect
