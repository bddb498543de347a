#include "sahutorepol/analysis/symbols.hpp"

#include "common/text.hpp"

#include <algorithm>

namespace esokit::sahutorepol {
namespace {

using SymbolId = Analysis::SymbolId;
using Meanings = Vector<SymbolId>;

// The `$$` lines just above a statement that starts its line.
std::string comment_above(std::string_view text, std::size_t offset) {
    text = text.substr(0, offset);
    text = text.substr(0, text.find_last_not_of(" \t") + 1);
    std::vector<std::string_view> lines;
    while (text.ends_with('\n')) {
        text.remove_suffix(1);
        std::string_view line = text.substr(text.rfind('\n') + 1);
        text.remove_suffix(line.size());
        line.remove_prefix(std::min(line.size(), line.find_first_not_of(" \t")));
        if (!line.starts_with("$$")) break;
        lines.push_back(line.substr(line.starts_with("$$ ") ? 3 : 2));
    }
    std::string comment;
    for (auto line = lines.rbegin(); line != lines.rend(); ++line) comment.append(*line) += '\n';
    return comment.substr(0, comment.find_last_not_of(" \t\n") + 1);
}

void set_parameters(Analysis::Symbol& symbol, std::string_view list) {
    constexpr std::string_view separator = " | ";
    symbol.signature = formatted("{}({})", symbol.name, list);
    while (!list.empty()) {
        const std::string& parameter = symbol.parameters.emplace_back(list.substr(0, list.find(separator)));
        list.remove_prefix(std::min(list.size(), parameter.size() + separator.size()));
    }
}

std::string parameter_list(std::span<const Node> parameters) {
    std::string list;
    for (const Node& parameter : parameters) list.append(list.empty() ? "" : " | ").append(parameter.name.text());
    return list;
}

Range extent_of(const Node& node) {
    return {node.range.begin, node.has_block() ? node.children.back().range.end : node.range.end};
}

void add_meaning(Meanings& meanings, SymbolId symbol) {
    if (std::ranges::find(meanings, symbol) == meanings.end()) meanings.push_back(symbol);
}

class Indexer {
public:
    Indexer(Analysis& analysis, Meter& meter) : analysis_(analysis), meter_(meter) {}

    void index(const Deque<ParsedFile>& files) {
        define_builtins();
        for (const ParsedFile& file : files) {
            enter(file);
            is_first_file_ = &file == &files.front();
            define(file.tree.root, {});
        }
        for (const ParsedFile& file : files) {
            enter(file);
            for (const Node* take : file.takes) link(*take, &file == &files.front());
        }
        for (const ParsedFile& file : files) {
            enter(file);
            if (&file == &files.front() || !file.source().is_standard_library()) refer(file.tree.root);
        }
    }

private:
    // The symbol of a variable or a type that its file defines, and all that its name may mean: that, and what the
    // file takes under the same name.
    struct Entry {
        std::optional<SymbolId> own;
        Meanings meanings;
    };
    struct Surroundings {
        std::optional<SymbolId> parent;
        char type = 0; // Whose members are being defined.
    };

    void enter(const ParsedFile& file) {
        file_ = &file;
        types_ = &types_by_file_[&file];
    }

    void define_builtins() {
        for (const Predefined& name : predefined_names()) {
            Analysis::Symbol symbol{.name = std::string(name.name),
                                    .role = is_type_letter(name.name) ? Role::Type : Role::Function,
                                    .description = std::string(name.description)};
            set_parameters(symbol, name.parameters);
            predefined_[Name(name.name)] = analysis_.add_symbol(std::move(symbol));
        }
        for (const Builtin& builtin : builtins()) {
            if (builtin.role != Builtin::Role::Member && builtin.role != Builtin::Role::Getter) continue;
            const SymbolId type = predefined_.at(Name(builtin.operands.substr(0, 1)));
            Analysis::Symbol symbol{.name = std::string(builtin.name),
                                    .role = Role::Member,
                                    .parent = type,
                                    .signature = std::string(builtin.name),
                                    .description = std::string(builtin.description)};
            if (builtin.role == Builtin::Role::Member) set_parameters(symbol, builtin.parameters);
            members_[type][Name(builtin.name)].own = analysis_.add_symbol(std::move(symbol));
        }
    }

    // First pass: the symbols that each file defines.

    void define(const Node& node, Surroundings around) {
        meter_.poll();
        if (node.kind == Kind::Type) {
            if (is_builtin_type(node.name.type())) return define(node.children.back(), around);
            const SymbolId type = define_name(node, (*types_)[node.name.type()], Role::Type, {});
            add_meaning(types_by_letter_[node.name.type()], type);
            for (const Node& member : node.body()) define(member, {type, node.name.type()});
            return;
        }
        if (node.declares() && !node.name.empty()) {
            const auto symbol = define_declared(node, around);
            if (node.kind == Kind::Function) around.parent = symbol;
        }
        if (node.kind == Kind::Function) {
            const Scope& scope = file_->resolver.scope(node);
            extents_[&scope] = extent_of(node);
            for (std::size_t index = 0; index < node.parameters().size(); ++index)
                define_variable(node.parameters()[index], *scope.variables[index], Role::Parameter, around);
        }
        if (node.has_block()) define(node.children.back(), {around.parent});
        if (node.kind == Kind::Block)
            for (const Node& statement : node.children) define(statement, around);
    }

    std::optional<SymbolId> define_declared(const Node& node, Surroundings around) {
        const bool is_taken = origin_of({file_, &node}).node != &node;
        if (node.name.is_type_letter()) {
            if (!is_taken) define_name(node, (*types_)[node.name.type()], Role::Type, {});
            return std::nullopt;
        }
        if (around.type != 0) return define_name(node, members_[*around.parent][node.name], Role::Member, around);
        if (!Resolver::has_lookup(node) || is_taken) return std::nullopt;
        const bool is_function = node.kind != Kind::Declare && is_callable(node.name.type());
        return define_variable(node, *file_->resolver.lookup(node).candidates.front(),
                               is_function ? Role::Function : Role::Variable, around);
    }

    SymbolId define_variable(const Node& node, const Variable& variable, Role role, Surroundings around) {
        const SymbolId symbol = define_name(node, variables_[&variable], role, {around.parent});
        if (variable.scope != nullptr)
            analysis_.symbols[symbol].visibility = file_->span_of(extents_.at(variable.scope));
        return symbol;
    }

    SymbolId define_name(const Node& node, Entry& entry, Role role, Surroundings around) {
        if (!entry.own) {
            entry.own = analysis_.add_symbol(new_symbol(node, role, around));
            entry.meanings.push_back(*entry.own);
        }
        Analysis::Symbol& symbol = analysis_.symbols[*entry.own];
        symbol.definitions.push_back(file_->span_of(node.name_range()));
        if (symbol.role == Role::Variable && role == Role::Function) symbol.role = role; // It was declared ahead.
        if (symbol.signature == symbol.name) describe(symbol, node, around.type);
        entries_[&node] = &entry;
        return *entry.own;
    }

    Analysis::Symbol new_symbol(const Node& node, Role role, Surroundings around) const {
        const bool is_seen_everywhere = is_first_file_ || role == Role::Member || file_->source().is_standard_library();
        return {.name = node.name.string(),
                .role = role,
                .extent = file_->span_of(extent_of(node)),
                .visibility = is_seen_everywhere ? Span() : file_->span_of(file_->tree.root.range),
                .parent = around.parent,
                .signature = node.name.string()};
    }

    void describe(Analysis::Symbol& symbol, const Node& node, char owner) const {
        if (symbol.description.empty() && node.kind != Kind::Parameter)
            symbol.description = comment_above(file_->source().text(), node.range.begin);
        if (symbol.description.empty() && owner != 0 && is_special_member(node.name))
            symbol.description = node.name.type() == 'f' ? formatted("Converts to {}, and fishes the result.",
                                                                     describe_type(node.name.text()[3]))
                                                         : analysis_.symbols[predefined_.at(node.name)].description;
        const Definition origin = origin_of({file_, &node});
        if (const Builtin* builtin = builtin_taken_by(origin)) {
            set_parameters(symbol, builtin->parameters);
        } else if (origin.node->kind == Kind::Function) {
            const bool has_object = origin.node == &node && takes_object(node, owner);
            set_parameters(symbol, parameter_list(std::span(origin.node->parameters()).subspan(has_object ? 1 : 0)));
        } else if (node.kind == Kind::Type) {
            describe_constructor(symbol, node);
        }
    }

    // By the constructor with the most arguments.
    static void describe_constructor(Analysis::Symbol& symbol, const Node& type) {
        std::span<const Node> longest;
        for (const Node& member : type.body()) {
            if (member.kind != Kind::Function || std::ranges::count(constructor_names, member.name) == 0) continue;
            const auto parameters =
                std::span(member.parameters()).subspan(takes_object(member, type.name.type()) ? 1 : 0);
            if (parameters.size() > longest.size()) longest = parameters;
        }
        set_parameters(symbol, parameter_list(longest));
    }

    // Second pass: what is taken means what its library defines.

    void link(const Node& take, bool is_in_first_file) {
        const Definition origin = origin_of({file_, &take});
        const auto defined = entries_.find(origin.node);
        if (origin.node == &take || defined == entries_.end()) return;
        const SymbolId symbol = *defined->second->own;
        if (is_in_first_file) analysis_.symbols[symbol].visibility = {};
        if (const auto member = entries_.find(&take); member != entries_.end())
            add_meaning(member->second->meanings, symbol);
        else if (take.name.is_type_letter())
            add_meaning((*types_)[take.name.type()].meanings, symbol);
        else if (Resolver::has_lookup(take))
            add_meaning(variables_[file_->resolver.lookup(take).candidates.front()].meanings, symbol);
    }

    // Third pass: each occurrence of a name.

    void refer(const Node& node) {
        meter_.poll();
        if (node.kind == Kind::Variable) return refer_to_path(node);
        if (!node.name.empty()) {
            const auto defined = entries_.find(&node);
            const bool is_definition = defined != entries_.end();
            analysis_.references.push_back({file_->span_of(node.name_range()),
                                            is_definition                ? defined->second->meanings
                                            : node.name.is_type_letter() ? types_named(node.name.type())
                                                                         : variables_named(node),
                                            is_definition});
        }
        if (node.kind == Kind::Call || node.kind == Kind::Construct) add_call(node);
        for (const Node& child : node.children) refer(child);
    }

    Meanings variables_named(const Node& node) {
        Meanings meanings;
        if (!Resolver::has_lookup(node)) return meanings;
        for (const Variable* variable : file_->resolver.lookup(node).candidates) {
            for (const SymbolId symbol : variables_[variable].meanings) meanings.push_back(symbol);
            if (variable->scope != nullptr && variable->scope->return_method == variable)
                meanings.push_back(predefined_.at(return_method));
        }
        return meanings;
    }

    Meanings types_named(char letter) {
        if (is_builtin_type(letter)) return {predefined_.at(Name({&letter, 1}))};
        return (*types_)[letter].meanings;
    }

    // An object may come from another file, and keeps that file's type.
    Meanings types_of_object(char letter) {
        Meanings types = types_named(letter);
        if (!types.empty() && file_->foreign_types.find(letter) == std::string::npos) return types;
        for (const SymbolId type : types_by_letter_[letter]) add_meaning(types, type);
        return types;
    }

    void refer_to_path(const Node& path) {
        analysis_.references.push_back({file_->span_of(path.name_range()), variables_named(path)});
        char owner = path.name.type();
        for (const Node& member : path.children) {
            Analysis::Reference reference{file_->span_of(member.range), {}};
            for (const SymbolId type : types_of_object(owner)) {
                if (!reference.owner) reference.owner = type;
                const auto& members = members_[type];
                if (const auto found = members.find(member.name); found != members.end())
                    reference.meanings.push_back(*found->second.own);
            }
            analysis_.references.push_back(std::move(reference));
            owner = member.name.type();
        }
    }

    void add_call(const Node& node) {
        const Node& named = node.kind == Kind::Call ? node.children.front() : node;
        const Node& callee = named.kind == Kind::Variable && !named.children.empty() ? named.children.back() : named;
        Analysis::Call call{file_->span_of({node.range.begin, node.range.end - (node.is_broken ? 0 : 1)}),
                            file_->span_of(callee.name_range()),
                            {}};
        for (const Node& argument : node.arguments()) call.arguments.push_back(file_->span_of(argument.range));
        analysis_.calls.push_back(std::move(call));
    }

    Analysis& analysis_;
    Meter& meter_;
    const ParsedFile* file_ = nullptr;
    bool is_first_file_ = true;
    HashMap<char, Entry>* types_ = nullptr; // Of that file.
    HashMap<const ParsedFile*, HashMap<char, Entry>> types_by_file_;
    HashMap<char, Meanings> types_by_letter_;
    HashMap<Name, SymbolId, Name::Hash> predefined_;
    HashMap<const Variable*, Entry> variables_;
    HashMap<SymbolId, HashMap<Name, Entry, Name::Hash>> members_; // By their type.
    HashMap<const Node*, Entry*> entries_;                        // By their definitions.
    HashMap<const Scope*, Range> extents_;
};

} // namespace

void index_symbols(const Deque<ParsedFile>& files, Analysis& analysis, Meter& meter) {
    Indexer(analysis, meter).index(files);
}

std::optional<std::string> objection_to_name(const Analysis::Symbol& symbol, std::string_view name) {
    if (name == symbol.name) return std::nullopt;
    if (symbol.role == Role::Type) return "a type's letter is part of every name of that type, so it cannot be renamed";
    if (!std::ranges::all_of(name, is_word_character))
        return formatted("`{}` is not a valid name: it may hold only letters, digits and underscores",
                         abbreviated(name));
    if (const auto fault = name_fault(name))
        return formatted("`{}` is not a valid name: {}", abbreviated(name), *fault);

    const Name before(symbol.name);
    const Name after(name);
    if (after.type() != before.type())
        return formatted("`{}` would have the type {}, but `{}` has the type {}", name, describe_type(after.type()),
                         symbol.name, describe_type(before.type()));
    if (symbol.role == Role::Member) {
        if (!is_special_member(before) && !is_special_member(after)) return std::nullopt;
        return formatted("`{}` is the name of a constructor or a conversion, which runs by that name",
                         is_special_member(before) ? before.text() : after.text());
    }
    if (after == return_method) return "`__mr` is the name by which a function records its result";
    const bool is_top_level = !symbol.parent && symbol.definitions.size() == 1 && symbol.visibility.source == nullptr;
    if (symbol.role == Role::Parameter || is_top_level || after.is_local() == before.is_local()) return std::nullopt;
    return formatted("`{}` would be {}: only a name that starts with `_` is local", name,
                     after.is_local() ? "local" : "global");
}

} // namespace esokit::sahutorepol
