#include "sts/analysis/declarations.hpp"

#include "common/text.hpp"
#include "sts/analysis/imports.hpp"

#include <algorithm>
#include <cassert>
#include <map>

namespace esokit::sts::analysis {

namespace {

// The comment lines directly above a definition that starts its line.
std::string comment_above(const PartialTree& file, Span definition) {
    const std::string_view text = definition.source->text();
    const auto is_indent = [&](std::size_t begin, std::size_t end) {
        return text.find_first_not_of(" \t", begin) == end;
    };
    const auto starts_line = [&](std::size_t offset) {
        const std::size_t before = text.substr(0, offset).find_last_not_of(" \t");
        return before == std::string_view::npos || text[before] == '\n';
    };

    const auto last = std::ranges::lower_bound(file.trivia, definition.offset, {}, &Lexeme::offset);
    auto first = last;
    for (std::size_t below = definition.offset; first != file.trivia.begin(); below = (--first)->offset) {
        const Lexeme above = first[-1];
        if (above.kind != Lexeme::Comment || !is_indent(above.end() + 1, below) || !starts_line(above.offset)) break;
    }

    std::string comment;
    for (auto line = first; line != last; ++line) {
        std::string_view words = text.substr(line->offset, line->length);
        words.remove_prefix(std::min(words.find_first_not_of('#'), words.size()));
        comment.append(comment.empty() ? "" : "\n").append(words.substr(words.starts_with(' ') ? 1 : 0));
    }
    return comment;
}

std::string_view identity_of(const Source& source) {
    return source.path().empty() ? source.name() : source.path();
}

} // namespace

// Walks one tree in preorder, without recursion: a broken one may have any depth.
class FileReader {
public:
    FileReader(Declarations& declarations, File& file, Host& host, const Quirks& quirks)
        : all_(declarations), file_(file), tree_(file.parsed.tree), host_(host), quirks_(quirks) {}

    void run() {
        file_.oddities.resize(tree_.end(SyntaxTree::root));
        for (NodeId node = SyntaxTree::root + 1; node < tree_.end(SyntaxTree::root); ++node) {
            while (tree_.end(blocks_.back()) <= node) blocks_.pop_back();
            while (tree_.end(bodies_.back().node) <= node) bodies_.pop_back();
            if (!coming_bodies_.empty() && coming_bodies_.back().node == node) {
                bodies_.push_back(coming_bodies_.back());
                coming_bodies_.pop_back();
            }

            if (file_.oddities[node] == File::Oddity::BracketedParameters)
                node = tree_.end(node) - 1;
            else if (tree_.is_block(node))
                blocks_.push_back(node);
            else if (tree_.kind(node) == NodeKind::Expression)
                read_expression(node);
            else if (tree_.kind(node) == NodeKind::Variable)
                all_.names[use(Mention::Variable, node)].is_value = true;
        }
        assert(coming_bodies_.empty());
        // Names are met with their expression, ahead of any block that stands among them.
        const auto offset = [](const Mention& mention) { return mention.span.offset; };
        if (!std::ranges::is_sorted(file_.mentions, {}, offset)) std::ranges::sort(file_.mentions, {}, offset);
    }

private:
    struct Body {
        NodeId node;
        ScopeId scope;
    };
    using Items = std::span<const NodeId>;

    ScopeId scope() const { return bodies_.back().scope; }

    NameId name_of(NodeId word) {
        if (const std::optional<Span> span = name_span(tree_, word)) return all_.intern(span->text());
        return all_.intern(all_.decoded_names_.emplace_back(tree_.string(word)));
    }

    void mention(Mention::Kind kind, NodeId word, NameId name, ScopeId where, std::optional<BindingId> binding = {}) {
        if (const std::optional<Span> span = name_span(tree_, word))
            file_.mentions.push_back({kind, *span, name, where, binding});
    }

    NameId use(Mention::Kind kind, NodeId word) {
        const NameId name = name_of(word);
        std::optional<BindingId> own = scope() == global_scope ? std::nullopt : all_.binding_in(scope(), name);
        if (own && (word < all_.bindings[*own].sure_from || word >= all_.bindings[*own].sure_until)) own.reset();
        mention(kind, word, name, scope(), own);
        return name;
    }

    void read_expression(NodeId node) {
        host_.meter().poll();
        if (tree_.kind(node + 1) == NodeKind::Variable) all_.scopes[scope()].calls_anything = true;
        if (!has_named_action(tree_, node)) return;

        Name& called = all_.names[use(Mention::Action, node + 1)];
        if (called.action == nullptr && (called.callers.empty() || called.callers.back() != scope()))
            called.callers.push_back(scope());
        const std::string_view action = called.text;
        items_.clear();
        for (NodeId item = tree_.end(node + 1); item < tree_.end(node); item = tree_.end(item)) items_.push_back(item);
        if (items_.empty()) return;
        const NodeId first = items_[0];

        if (action == "local" || action == "global") {
            read_variable(node, action == "local" ? scope() : global_scope);
        } else if (action == "function" && items_.size() >= 2) {
            read_function(node);
        } else if (action == "stdlib-native") {
            read_native(node);
        } else if (action == "enum") {
            for (const NodeId item : items_) define(item, global_scope, Role::Variable, node);
        } else if (action == "set" && tree_.kind(first) == NodeKind::Variable) {
            all_.names[name_of(first)].fewest_arguments = 0;
        } else if (action == "call") {
            all_.scopes[scope()].calls_values = true;
        } else if (action == "import") {
            follow_import(first, false);
        } else if (action == "relimport" && items_.size() >= 2 && is_self_name(first)) {
            follow_import(items_[1], true);
        } else if (action == "relimport" || action == "eval") {
            all_.has_unread_code = all_.scopes[scope()].calls_anything = true;
        }
    }

    bool is_self_name(NodeId item) const {
        return tree_.unwrapped(item) != item && tree_.written(tree_.unwrapped(item)) == "self-name";
    }

    // Gives the binding, unless the name is computed. `arguments` is how many a call of it needs.
    std::optional<BindingId> define(NodeId word, ScopeId where, Role role, NodeId expression,
                                    std::size_t arguments = 0) {
        if (!tree_.is_string(word) && file_.oddities[word] != File::Oddity::BracketedParameters) {
            if (tree_.kind(word) == NodeKind::Variable) file_.oddities[word] = File::Oddity::ComputedName;
            const bool is_empty = tree_.is_block(word) && tree_.end(word) == word + 1;
            if (!is_empty && tree_.kind(word) != NodeKind::Number) all_.has_computed_names = true;
            return std::nullopt;
        }
        const NameId id = name_of(word);
        Name& name = all_.names[id];
        name.fewest_arguments = std::min(name.fewest_arguments, arguments);
        name.is_value = name.is_value || role != Role::Function;

        const auto [entry, is_new] = all_.binding_ids_.try_emplace(Declarations::key_of(where, id),
                                                                   static_cast<BindingId>(all_.bindings.size()));
        const Span span = name_span(tree_, word).value_or(tree_.span(word));
        if (is_new) {
            name.bindings.push_back(entry->second);
            Analysis::Symbol symbol{.name = std::string(name.text), .role = role};
            symbol.extent = role == Role::Parameter ? span : tree_.span(expression);
            symbol.visibility = all_.scopes[where].extent;
            all_.bindings.push_back({id, where, std::move(symbol)});
        }
        Binding& binding = all_.bindings[entry->second];
        binding.symbol.definitions.push_back(span);
        mention(Mention::Definition, word, id, where, entry->second);

        if (role == Role::Parameter) {
            binding.sure_until = tree_.end(expression);
        } else {
            if (binding.symbol.description.empty() && word == tree_.end(expression + 1))
                binding.symbol.description = comment_above(file_.parsed, tree_.span(expression));
            if (binding.sure_until <= expression) {
                binding.sure_from = tree_.end(expression);
                binding.sure_until = tree_.end(blocks_.back());
            }
        }
        return entry->second;
    }

    void read_variable(NodeId node, ScopeId where) {
        if (items_.size() >= 2) {
            const std::optional<BindingId> binding = define(items_[0], where, Role::Variable, node);
            if (binding) latest_value_ = {tree_.unwrapped(items_[1]), *binding};
        } else if (tree_.is_string(items_[0])) {
            const NameId name = name_of(items_[0]);
            mention(Mention::Test, items_[0], name, where);
            if (is_result_used(node)) all_.names[name].is_excused = true;
        }
    }

    // A `local x` whose answer is dropped tests nothing: its author took it for a declaration.
    bool is_result_used(NodeId expression) const {
        const NodeId next = tree_.end(expression);
        if (next == tree_.end(blocks_.back())) return blocks_.back() != SyntaxTree::root;
        if (tree_.kind(next) != NodeKind::Expression) return true;
        return tree_.written(next + 1) == "else" || tree_.written(next + 1) == "elseif";
    }

    void read_function(NodeId node) {
        Vector<NodeId> parameters;
        for (const NodeId item : Items(items_).subspan(1, items_.size() - 2)) {
            if (!is_parameter_list(item)) {
                parameters.push_back(item);
                continue;
            }
            // Its words are taken as they were meant, so that the one mistake gets one warning.
            for (NodeId word = item; word < tree_.end(item); ++word) {
                file_.oddities[word] = File::Oddity::BracketedParameters;
                if (word > item + 1) parameters.push_back(word);
            }
            for (const std::string_view meant : bracketed_names(tree_, item))
                all_.names[all_.intern(meant)].is_excused = true;
        }
        const auto needed = std::ranges::count_if(parameters, [&](NodeId item) { return tree_.is_string(item); });

        std::optional<BindingId> owner;
        if (tree_.written(items_[0]) != "$nil")
            owner = define(items_[0], scope(), Role::Function, node, static_cast<std::size_t>(needed));
        else if (latest_value_.first == node)
            owner = latest_value_.second;

        const auto inner = static_cast<ScopeId>(all_.scopes.size());
        all_.scopes.push_back({tree_.span(node), owner, blocks_.back() != SyntaxTree::root});
        coming_bodies_.push_back({items_.back(), inner});
        std::vector<std::string> names;
        for (const NodeId item : parameters)
            if (const std::optional<BindingId> parameter = define(item, inner, Role::Parameter, node))
                names.push_back(all_.bindings[*parameter].symbol.name);

        if (!owner || !all_.bindings[*owner].symbol.signature.empty()) return;
        Analysis::Symbol& symbol = all_.bindings[*owner].symbol;
        if (symbol.role == Role::Variable) symbol.role = Role::Function;
        symbol.signature = symbol.name;
        for (const std::string& name : names) symbol.signature.append(" ").append(name);
        symbol.parameters = std::move(names);
    }

    // Whether this is `(a b)`, as other languages write parameters, and not a block that computes one's name.
    bool is_parameter_list(NodeId item) const {
        if (tree_.unwrapped(item) == item || tree_.kind(item + 1) != NodeKind::Expression) return false;
        for (NodeId word = item + 2; word < tree_.end(item); ++word)
            if (tree_.kind(word) != NodeKind::Word && tree_.kind(word) != NodeKind::Variable) return false;

        const Name* first = all_.find(name_span(tree_, item + 2)->text());
        if (first == nullptr) return true;
        if (tree_.kind(item + 2) == NodeKind::Variable) return !all_.is_declared(*first);
        for (NodeId word = item + 3; word < tree_.end(item); ++word)
            if (tree_.kind(word) == NodeKind::Variable) return false;
        const bool is_function =
            !first->bindings.empty() && all_.bindings[first->bindings[0]].symbol.role == Role::Function;
        return first->text != "pass" && first->text != "string" && !is_function;
    }

    void read_native(NodeId node) {
        const LibraryFunction* native = tree_.is_string(items_[0]) ? all_.names[name_of(items_[0])].library : nullptr;
        if (native == nullptr) return;
        const Usage usage = native->entry.usage;
        Analysis::Symbol& symbol =
            all_.bindings[*define(items_[0], scope(), Role::Function, node, usage.arity().least)].symbol;
        symbol.signature = usage.text;
        symbol.parameters = usage.parameters();
    }

    void follow_import(NodeId file, bool is_relative) {
        const SourcePtr source = tree_.is_string(file) ? find_import(file, is_relative) : nullptr;
        if (!source)
            all_.has_unread_code = true;
        else if (source->path() == all_.library->path())
            all_.imports_library = true;
        else if (all_.known_paths_.try_emplace(identity_of(*source)).second)
            all_.files.push_back({parse_partly(source, quirks_), false});
    }

    SourcePtr find_import(NodeId file, bool is_relative) {
        const String name = tree_.string(file);
        const std::string path = is_relative ? path_beside(host_, tree_.source()->name(), name) : std::string(name);
        if (const auto known = imported_.find(String(path)); known != imported_.end()) return known->second;
        try {
            if (SourcePtr source = find_script(host_, path, tree_.source()->name()))
                return imported_[String(path)] = source;
            file_.failed_imports.push_back(
                {file, runtime_error(formatted("cannot find `{}` to import", abbreviated(path))), true});
        } catch (const Error& error) {
            if (error.kind() == ErrorKind::Limit || error.kind() == ErrorKind::Interrupted) throw;
            file_.failed_imports.push_back({file, error, false});
        }
        return nullptr;
    }

    Declarations& all_;
    File& file_;
    const SyntaxTree& tree_;
    Host& host_;
    const Quirks& quirks_;
    Vector<NodeId> blocks_{SyntaxTree::root};               // Around the node being read, outermost first.
    Vector<Body> bodies_{{SyntaxTree::root, global_scope}}; // The same.
    Vector<Body> coming_bodies_;                            // Of functions whose names are being read.
    Vector<NodeId> items_;                                  // The arguments of the expression being read.
    std::pair<NodeId, BindingId> latest_value_;             // Of a `local` or `global`. It may be a nameless function.
    std::map<String, SourcePtr> imported_;
};

Declarations::Declarations(std::span<const SourcePtr> given, Host& host, const Quirks& quirks)
    : library(library_source()), scopes(1), library_functions_(library_functions(library)) {
    for (const Predefined& entry : builtin_actions()) names[intern(entry.usage.name())].action = &entry;
    for (const Predefined& entry : builtin_variables()) names[intern(entry.usage.name())].variable = &entry;
    for (const LibraryFunction& function : library_functions_) names[intern(function.name.text())].library = &function;

    for (const SourcePtr& source : given) {
        host.allow_imports_beside(*source);
        known_paths_.try_emplace(identity_of(*source));
        files.push_back({parse_partly(source, quirks), true});
    }
    // NOLINTNEXTLINE(modernize-loop-convert): reading a file adds its imports.
    for (std::size_t index = 0; index < files.size(); ++index) FileReader(*this, files[index], host, quirks).run();
}

NameId Declarations::intern(std::string_view text) {
    const auto [entry, is_new] = name_ids_.try_emplace(text, static_cast<NameId>(names.size()));
    if (is_new) names.push_back({text});
    return entry->second;
}

const Name* Declarations::find(std::string_view text) const {
    const auto found = name_ids_.find(text);
    return found == name_ids_.end() ? nullptr : &names[found->second];
}

std::optional<BindingId> Declarations::binding_in(ScopeId scope, NameId name) const {
    if (names[name].bindings.empty()) return std::nullopt;
    const auto found = binding_ids_.find(key_of(scope, name));
    return found == binding_ids_.end() ? std::nullopt : std::optional(found->second);
}

Vector<std::string_view> bracketed_names(const SyntaxTree& tree, NodeId block) {
    Vector<std::string_view> names;
    for (NodeId word = block + 2; word < tree.end(block); ++word) {
        for (std::string_view rest = tree.written(word); !rest.empty();) {
            const std::string_view name = rest.substr(0, rest.find_first_of(",$"));
            if (!name.empty()) names.push_back(name);
            rest.remove_prefix(std::min(rest.size(), name.size() + 1));
        }
    }
    return names;
}

std::optional<Span> name_span(const SyntaxTree& tree, NodeId word) {
    const Span span = tree.span(word);
    if (tree.kind(word) == NodeKind::Variable) return Span{span.source, span.offset + 1, span.length - 1};
    if (tree.kind(word) != NodeKind::Quoted) return span;
    if (span.length == 2 || span.text().find('\\') != std::string_view::npos) return std::nullopt;
    return Span{span.source, span.offset + 1, span.length - 2};
}

} // namespace esokit::sts::analysis
