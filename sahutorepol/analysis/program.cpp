#include "sahutorepol/analysis/program.hpp"

#include "common/standard_library.hpp"
#include "sahutorepol/analysis/libraries.hpp"
#include "sahutorepol/syntax/parser.hpp"

namespace esokit::sahutorepol {
namespace {

void index_statements(ParsedFile& file, const Node& node, bool are_members, bool is_in_error) {
    if (node.kind == Kind::Take) file.takes.push_back(&node);
    const bool defines = (node.declares() && !are_members) || node.kind == Kind::Type;
    if (defines && !node.name.empty() && !node.name.is_local()) file.exports.try_emplace(node.name, &node);
    if (is_in_error && node.kind == Kind::Variable) file.doubtful_names[node.name] = true;
    const bool holds_members = node.kind == Kind::Type || (node.kind == Kind::Block && are_members);
    for (const Node& child : node.children)
        index_statements(file, child, holds_members, child.kind != Kind::Block && (is_in_error || node.is_broken));
}

const Node* variable_at(const Node& node, std::size_t offset) {
    if (node.kind == Kind::Variable) return node.range.begin == offset ? &node : nullptr;
    for (const Node& child : node.children)
        if (const Node* found = variable_at(child, offset)) return found;
    return nullptr;
}

std::string_view library_name_of(const Node& take, const ParsedFile& file) {
    return file.span_of(take.children.front().range).text();
}

} // namespace

ParsedFile::ParsedFile(const SourcePtr& file, const QuirkSet& quirks)
    : tree(parse_with_recovery(file, findings)), resolver(tree.root, quirks) {
    index_statements(*this, tree.root, false, false);
}

const ParsedFile* ParsedFile::library_of(const Node& take) const {
    const auto found = libraries.find(library_name_of(take, *this));
    return found == libraries.end() ? nullptr : found->second;
}

std::optional<Span> ParsedFile::definition_of(Name name, std::size_t offset) const {
    if (const Node* use = name.is_type_letter() ? nullptr : variable_at(tree.root, offset))
        for (const Variable* variable : resolver.lookup(*use).candidates)
            if (variable->declaration != nullptr) return span_of(variable->declaration->name_range());
    const auto found = exports.find(name);
    return found == exports.end() ? std::nullopt : std::optional(span_of(found->second->name_range()));
}

Program::Program(std::span<const SourcePtr> files, Host& host, const QuirkSet& quirks) : host_(host), quirks_(quirks) {
    for (const SourcePtr& file : files) add(file);
    // NOLINTNEXTLINE(modernize-loop-convert): it grows meanwhile.
    for (std::size_t index = 0; index < files_.size(); ++index) load_libraries(files_[index]);
    for (const std::string_view name : standard_libraries) add(standard_library_file(std::string(name) + ".sah"));
}

const ParsedFile& Program::add(const SourcePtr& source) {
    const std::string_view identity = source->path().empty() ? source->name() : source->path();
    if (const auto found = by_path_.find(identity); found != by_path_.end()) return *found->second;
    return *(by_path_[identity] = &files_.emplace_back(source, quirks_));
}

void Program::load_libraries(ParsedFile& file) {
    for (const Node* take : file.takes) {
        host_.meter().poll();
        const Span name = file.span_of(take->children.front().range);
        if (name.length == 0 || builtin_taken_by({&file, take}) != nullptr) continue;
        if (!file.libraries.try_emplace(name.text()).second) continue;
        SourcePtr source;
        try {
            source = find_library(host_, name);
        } catch (const Error& error) {
            if (error.kind() == ErrorKind::Limit || error.kind() == ErrorKind::Interrupted) throw;
            Diagnostic diagnostic = error.diagnostic();
            diagnostic.location = locate(name);
            file.findings.push_back({std::move(diagnostic), name, error.kind()});
        }
        if (source == nullptr) continue;
        const ParsedFile& library = add(source);
        file.libraries[name.text()] = &library;
        for (const auto& entry : library.exports)
            if (const char type = entry.first.type(); file.foreign_types.find(type) == std::string::npos)
                file.foreign_types += type;
    }
}

Definition origin_of(Definition definition) {
    constexpr std::size_t longest_chain = 100; // A longer one is taken for a cycle.
    Definition found = definition;
    for (std::size_t length = 0; length < longest_chain; ++length) {
        const ParsedFile* library = found.node->kind == Kind::Take ? found.file->library_of(*found.node) : nullptr;
        if (library == nullptr) return found;
        const auto exported = library->exports.find(found.node->name);
        if (exported == library->exports.end()) return found;
        found = {library, exported->second};
    }
    return definition;
}

// The standard library's own files may be checked where they lie in the source tree, so any file may name them here.
const Builtin* builtin_taken_by(Definition definition) {
    const Node& node = *definition.node;
    const bool is_primitive = node.kind == Kind::Take && library_name_of(node, *definition.file) == "primitives";
    return is_primitive ? find_library_builtin(node.name) : nullptr;
}

} // namespace esokit::sahutorepol
