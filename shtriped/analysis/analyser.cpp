#include "shtriped/analysis/analyser.hpp"

#include "common/standard_library.hpp"
#include "common/text.hpp"
#include "shtriped/analysis/checker.hpp"
#include "shtriped/analysis/indexer.hpp"
#include "shtriped/syntax/parser.hpp"

#include <algorithm>

namespace esokit::shtriped {
namespace {

ResolvedFile& add_file(ResolvedProgram& program, const SourcePtr& source, Analysis& analysis) {
    ResolvedFile& file = program.files.emplace_back();
    file.tree = parse(source, program.names, analysis, file.comments);
    file.resolution = program.resolver.add_file(file.tree);
    return file;
}

void sort_findings(Analysis& analysis) {
    HashMap<const Source*, std::size_t> file_numbers;
    for (const SourcePtr& source : analysis.sources) file_numbers.emplace(source.get(), file_numbers.size());
    std::ranges::stable_sort(analysis.findings, {}, [&](const Analysis::Finding& finding) {
        return std::pair(file_numbers[finding.span.source], finding.span.offset);
    });
}

} // namespace

Analysis analyse(std::span<const SourcePtr> files, bool load_library) {
    Analysis analysis{.sources = {files.begin(), files.end()}};
    ResolvedProgram program;
    if (load_library)
        add_file(program, analysis.sources.emplace_back(standard_library_file(library_name)), analysis).is_given =
            false;
    for (const SourcePtr& source : files) {
        const ResolvedFile& file = add_file(program, source, analysis);
        if (analysis.tree.empty()) analysis.tree = outline_of(file.tree, program.names);
    }
    check(program, analysis);
    build_index(program, analysis);
    sort_findings(analysis);
    return analysis;
}

std::optional<std::string> objection_to_name(std::string_view name) {
    if (name.empty()) return "a name cannot be empty";
    for (std::size_t offset = 0; offset < name.size(); ++offset) {
        const std::string_view character = name.substr(offset, decode_utf8(name.substr(offset)).size);
        if (character == " ") return "a name cannot hold a space";
        if (character == "[" || character == "]" || character == "\\")
            return formatted("a name cannot hold `{}`, which marks a comment", character);
        if (character[0] < ' ' || character[0] > '~')
            return formatted("a name is printable ASCII, so it cannot hold `{}`", visible(character));
    }
    return std::nullopt;
}

// A call and the head of a definition look alike. A line that starts with a name not seen before is taken for a head.
std::size_t indent_after(std::string_view lines) {
    Analysis ignored;
    ResolvedProgram program;
    const SourcePtr library_source = standard_library_file(library_name);
    const SourcePtr source = Source::verbatim({}, lines);
    const ResolvedFile& library = add_file(program, library_source, ignored);
    const ResolvedFile& file = add_file(program, source, ignored);
    if (file.tree.lines.empty()) return 0;

    const Line& last = file.tree.lines.back();
    const Name name = file.tree.all_words[last.first_word].name;
    const VariableId meant = file.resolution.meanings[last.first_word].variable;
    // The library's variables are integers, and it may not be in use.
    const auto defines = [&](const Line& line) {
        return line.depth == 0 && library.tree.all_words[line.first_word].name == name;
    };
    const bool is_known = program.resolver.variables()[meant].scope == library.resolution.top_level
                              ? std::ranges::any_of(library.tree.lines, defines)
                              : meant != no_variable || builtin_named(name).has_value();
    return last.depth + (is_known ? std::size_t{0} : std::size_t{1});
}

// After `e`, or among the parameters of a function, whose head is a line that has a body or asks for one.
bool is_declaring(const Analysis& analysis, const Source& file, std::size_t offset) {
    if (analysis.is_definition_at(file, offset)) return true;
    const std::string_view before = file.text().substr(0, offset);
    const std::string_view line = before.substr(before.rfind('\n') + 1);
    const std::size_t depth = line.find_first_not_of(' ');
    if (line.find(' ', depth) == std::string_view::npos) return false;
    return line.substr(depth).starts_with("e ") || analysis.is_definition_at(file, offset - line.size() + depth) ||
           indent_after(before) > depth;
}

} // namespace esokit::shtriped
