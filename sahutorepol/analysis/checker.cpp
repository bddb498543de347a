#include "sahutorepol/analysis/checker.hpp"

#include "common/error.hpp"
#include "sahutorepol/analysis/libraries.hpp"
#include "sahutorepol/analysis/messages.hpp"
#include "sahutorepol/compiler/compiler.hpp"
#include "sahutorepol/syntax/parser.hpp"

#include <algorithm>
#include <map>

namespace esokit::sahutorepol {
namespace {

// Searching for the nearest name costs a pass over all names, so a file with thousands of faults gets few suggestions.
constexpr std::size_t most_suggestions = 100;

// The names and type letters that another file could take.
void add_exports(const Node& node, std::vector<std::string>& names) {
    const bool declares =
        node.kind == Kind::Declare || node.kind == Kind::Function || node.kind == Kind::Take || node.kind == Kind::Type;
    if (declares && !node.name.is_local()) names.push_back(node.name.string());
    if (node.kind != Kind::Type) {
        for (const Node& child : node.children) add_exports(child, names);
        return;
    }
    for (const Node& member : node.body())
        if (member.kind == Kind::Function) add_exports(member.children.back(), names);
}

String parameter_types(const Node& function, char owner = 0) {
    String types;
    for (const Node& parameter : function.parameters()) types += parameter.name.type();
    return types.erase(0, takes_object(function, owner) ? 1 : 0);
}

// The compiler finds all that built-in types rule out. This adds what depends on declarations.
class Checker {
public:
    Checker(const SyntaxTree& tree, const Resolver& resolver, Host& host)
        : source_(*tree.source), resolver_(resolver), host_(host) {
        for (const Node& statement : tree.root.children) {
            if (statement.kind == Kind::Type || (statement.kind == Kind::Take && statement.name.is_type_letter()))
                add_type(statement);
            if (statement.kind == Kind::Take) check_take(statement);
        }
        note_set_members(tree.root);
        check(tree.root);
    }

    void add_failures(const CodeStore& code) {
        for (const Function& function : code.functions)
            for (std::size_t index = 0; index < function.code.size(); ++index)
                if (function.is_visible && function.code[index].op == Op::Fail)
                    warn(function.ranges[index], *function.code[index].extra.message);
    }

    void report() {
        for (const auto& [place, end] : findings_)
            host_.warn(warning(std::string(place.second), Span::between(source_, place.first, end)));
    }

private:
    using Members = HashMap<Name, const Node*, Name::Hash>;
    struct LibraryInfo {
        SourcePtr source;
        std::vector<std::string> exports; // Sorted.
    };

    void warn(Range range, std::string_view message) {
        host_.meter().poll();
        findings_.try_emplace({range.begin, String(message)}, range.end);
    }

    void add_type(const Node& statement) {
        const auto [entry, is_first] = types_.try_emplace(statement.name.type());
        entry->second.reset();
        if (!is_first || statement.kind == Kind::Take) return;
        Members& members = entry->second.emplace();
        for (const Node& member : statement.body()) members[member.name] = &member;
    }

    void note_set_members(const Node& node) {
        if (node.kind == Kind::Set && !node.children.front().children.empty())
            set_members_[node.children.front().last_name()] = true;
        for (const Node& child : node.children) note_set_members(child);
    }

    // Null unless the type has just one definition, in this file.
    const Members* members_of(char type) const {
        if (library_types_.find(type) != std::string::npos) return nullptr;
        const auto found = types_.find(type);
        return found != types_.end() && found->second ? &*found->second : nullptr;
    }

    bool lacks(char type, Name member) const {
        const Members* members = members_of(type);
        return is_builtin_type(type) || (members != nullptr && !members->contains(member));
    }

    const LibraryInfo& library_info(Span name) {
        const auto [entry, is_new] = libraries_.try_emplace(name.text());
        LibraryInfo& info = entry->second;
        if (is_new && (info.source = find_library(host_, name))) {
            add_exports(parse(info.source, host_).root, info.exports);
            std::ranges::sort(info.exports);
            for (const std::string& exported : info.exports)
                if (const char type = Name(exported).type(); library_types_.find(type) == std::string::npos)
                    library_types_ += type;
        }
        return info;
    }

    void check_take(const Node& take) {
        host_.meter().poll();
        const Span name = take.children.front().range.in(source_);
        // The standard library's own files may be checked where they lie in the source tree.
        if (name.text() == "primitives" && find_library_primitive(take.name) != nullptr) return;
        const LibraryInfo& library = library_info(name);
        if (library.source == nullptr)
            warn(take.children.front().range, messages::no_library(name.text()));
        else if (!std::ranges::binary_search(library.exports, take.name.string()))
            warn(take.range, messages::not_in_library(
                                 name.text(), take.name,
                                 std::span(library.exports).first(may_suggest() ? library.exports.size() : 0)));
    }

    void check(const Node& node) {
        host_.meter().poll();
        switch (node.kind) {
        case Kind::Declare: check_type_exists(node); break;
        case Kind::If:
        case Kind::While: check_condition(node.children.front()); break;
        case Kind::Variable: check_path(node); break;
        case Kind::Call: check_call(node); break;
        case Kind::Construct: check_construction(node); break;
        case Kind::Multi: check_multi(node); break;
        case Kind::Set:
            check_defined_conversion(type_of(node.children[1]), type_of(node.children[0]), node.range);
            break;
        default: break;
        }
        const bool was_in_order = runs_in_order_;
        if (node.kind == Kind::Function || node.kind == Kind::While) runs_in_order_ = false;
        for (const Node& child : node.children) check(child);
        runs_in_order_ = was_in_order;
    }

    void check_condition(const Node& condition) {
        if (condition.kind == Kind::Call)
            warn(condition.range, "this condition is always true: a call gives a function, so fish the value first");
    }

    void check_type_exists(const Node& node) {
        const char type = node.name.type();
        if (!is_builtin_type(type) && !types_.contains(type)) warn(node.range, messages::undefined_type(type));
    }

    bool may_suggest() const { return findings_.size() < most_suggestions; }

    std::vector<std::string> names_to_suggest() const {
        std::vector<std::string> names;
        if (!may_suggest()) return names;
        for (const Variable& variable : resolver_.variables())
            if (variable.declaration != nullptr) names.push_back(variable.name.string());
        return names;
    }

    std::vector<std::string> members_to_suggest(char type) const {
        std::vector<std::string> names;
        if (!may_suggest()) return names;
        for (const auto& entry : *members_of(type)) names.push_back(entry.first.string());
        return names;
    }

    void check_declared(const Node& path) {
        const Lookup lookup = resolver_.lookup(path);
        if (lookup.is_certain) return;
        if (std::ranges::none_of(lookup.candidates, &Variable::declaration))
            return warn(path.range, messages::undeclared_name(path.name, names_to_suggest()));
        const Node* first = lookup.candidates.front()->declaration;
        if (runs_in_order_ && first->range.begin > path.range.begin)
            warn(path.range, formatted("`{}` is used before its declaration", path.name.text()));
    }

    void check_path(const Node& path) {
        check_declared(path);
        char owner = path.name.type();
        for (const Node& member : path.children) {
            if (!is_builtin_type(owner) && lacks(owner, member.name))
                warn(member.range, messages::no_member(owner, member.name, members_to_suggest(owner)));
            owner = member.name.type();
        }
    }

    bool has_no_conversion(char from, char to) const {
        if (is_builtin_type(from) && is_builtin_type(to)) return !can_convert(from, to);
        return from != to && to != 'b' && lacks(from, converter_name(to)) && lacks(to, constructor_names[1]);
    }

    void check_defined_conversion(char from, char to, Range range) {
        if ((!is_builtin_type(from) || !is_builtin_type(to)) && has_no_conversion(from, to))
            warn(range, messages::no_conversion(from, to));
    }

    void check_construction(const Node& node) {
        check_type_exists(node);
        const char type = node.name.type();
        const std::size_t count = node.children.size();
        if (count == 1 && type_of(node.children[0]) != type)
            check_defined_conversion(type_of(node.children[0]), type, node.range);
        else if (count == 2)
            check_multi(node);
        else if (count == 1 && !is_builtin_type(type) && lacks(type, constructor_names[1]))
            warn(node.range, messages::no_constructor(type, 1));
    }

    // Also for a constructor with two arguments.
    void check_multi(const Node& node) {
        const char type = type_of(node);
        if (!is_builtin_type(type)) {
            if (lacks(type, constructor_names[2])) warn(node.range, messages::no_constructor(type, 2));
        } else if (type != 'q') { // What a queue's second argument becomes depends on the dialect.
            for (const Node& element : node.children) check_defined_conversion(type_of(element), type, node.range);
        }
    }

    // Nothing unless the path can only ever mean one function.
    std::optional<String> parameters_of(const Node& path) {
        if (const char owner = owner_type(path)) {
            const Members* members = members_of(owner);
            if (members == nullptr || lacks(owner, path.last_name()) || set_members_.contains(path.last_name()))
                return std::nullopt;
            const Node& member = *members->at(path.last_name());
            return member.kind == Kind::Function ? std::optional(parameter_types(member, owner)) : std::nullopt;
        }
        const Lookup lookup = resolver_.lookup(path);
        const Variable& variable = *lookup.candidates.front();
        if (lookup.candidates.size() > 1 || variable.writes != 1 || variable.declaration == nullptr ||
            variable.name == return_method)
            return std::nullopt;
        const Node& declaration = *variable.declaration;
        if (declaration.kind == Kind::Function) return parameter_types(declaration);
        const Primitive* primitive = find_library_primitive(path.name);
        if (declaration.kind != Kind::Take || primitive == nullptr) return std::nullopt;
        const SourcePtr& library = library_info(declaration.children.front().range.in(source_)).source;
        return library && library->is_standard_library() ? std::optional(String(primitive->operands)) : std::nullopt;
    }

    void check_call(const Node& call) {
        const Node& path = call.children.front();
        const std::span<const Node> arguments = call.arguments();
        const std::string callee = formatted("`{}`", path.last_name().text());
        const auto parameters = parameters_of(path);
        if (!parameters) return check_builtin_call(call);
        if (arguments.size() > parameters->size())
            return warn(call.range, messages::too_many_arguments(callee, parameters->size(), arguments.size()));
        for (std::size_t index = 0; index < arguments.size(); ++index)
            if (const char type = type_of(arguments[index]); has_no_conversion(type, (*parameters)[index]))
                warn(call.range, formatted("argument {} of {}: {}", index + 1, callee,
                                           messages::no_conversion(type, (*parameters)[index])));
    }

    void check_builtin_call(const Node& call) {
        const Node& path = call.children.front();
        const Primitive* member = find_member(Primitive::Role::Member, owner_type(path), path.last_name());
        if (member == nullptr) return;
        for (std::size_t index = 1; index < std::min(member->operands.size(), call.children.size()); ++index)
            check_defined_conversion(type_of(call.children[index]), member->operands[index], call.range);
    }

    const Source& source_;
    const Resolver& resolver_;
    Host& host_;
    HashMap<char, std::optional<Members>> types_;
    HashMap<Name, bool, Name::Hash> set_members_;
    std::map<std::string_view, LibraryInfo> libraries_;
    std::string library_types_; // An object with one of these letters may be of a library's type, not of this file's.
    bool runs_in_order_ = true; // Outside functions and loops, nothing further down the file can have run.
    // The end of each finding, by its start and its message.
    using Finding = std::pair<std::uint32_t, String>;
    std::map<Finding, std::uint32_t, std::less<>, Allocator<std::pair<const Finding, std::uint32_t>>> findings_;
};

} // namespace

void check_file(const SourcePtr& file, Host& host, const QuirkSet& quirks) {
    SyntaxTree tree = parse(file, host);
    const Resolver resolver(tree.root, quirks);
    Runtime runtime(host, quirks);
    compile(tree, resolver, runtime, runtime.code.modules.emplace_back(), {});
    Checker checker(tree, resolver, host);
    checker.add_failures(runtime.code);
    checker.report();
}

} // namespace esokit::sahutorepol
