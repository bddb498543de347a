#include "tests/fuzz/exercise.hpp"
#include "tests/unit/analysis_invariants.hpp"
#include "tests/unit/run_program.hpp"
#include "tools/analysis/queries.hpp"

namespace esokit::testing {
namespace {

HostSettings front_end_settings() {
    return {.limits = {.max_memory_bytes = 256 << 20}, .sandbox = true};
}

void ask_as_an_editor(const query::Document& document, std::size_t offset) {
    query::hover(document, offset);
    query::completions(document, offset);
    query::signature_help(document, offset);
    query::definitions(document, offset);
    query::references(document, offset);
    document.language().indent_after(document.file().text().substr(0, offset));
}

// The syntax error that a run stops at must be among the findings, and a program that compiles must have none.
std::optional<std::string> compare_with_compiler(const query::Document& document) {
    std::vector<std::string> found;
    for (const Analysis::Finding& finding : document.analysis().findings)
        if (finding.diagnostic.severity == Severity::Error && finding.kind == ErrorKind::Syntax)
            found.push_back(render(finding.diagnostic));

    TestHost test({}, front_end_settings());
    const Meter::Scope metered(&test.host.meter());
    try {
        document.language().disassemble(document.program().files, test.host, document.program().options);
    } catch (const Error& error) {
        const std::string thrown = render(error.diagnostic());
        if (error.kind() != ErrorKind::Syntax || std::ranges::count(found, thrown) == 1) return {};
        return "the analysis does not have this once:\n" + thrown;
    }
    if (found.empty()) return {};
    return "it compiles, but the analysis says:\n" + found.front();
}

} // namespace

std::optional<std::string> exercise_front_end(const Language& language, std::string_view text) {
    Program program;
    program.language = &language;
    program.files = {program_source(language, text)};
    program.options = options_for(text);
    const query::Document document(program, front_end_settings(), query::Library::AsOptionsSay);
    if (const std::string_view promise = broken_promise(document.analysis()); !promise.empty())
        return "it does not hold that " + std::string(promise);

    const std::size_t size = document.file().text().size();
    for (const std::size_t offset : {size / 3, size}) ask_as_an_editor(document, offset);
    query::outline(document);
    language.is_unfinished(std::string(text) + '\n');
    return compare_with_compiler(document);
}

} // namespace esokit::testing
