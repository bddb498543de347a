#include "sts/analysis/declarations.hpp"

#include "sts/analysis/imports.hpp"
#include "sts/library/library.hpp"
#include "sts/syntax/parser.hpp"

#include <algorithm>

namespace esokit::sts {

namespace {

bool is_self_name(const SyntaxTree& tree, NodeId item) {
    return tree.unwrapped(item) != item && tree.written(tree.unwrapped(item)) == "self-name";
}

} // namespace

Declarations::Declarations(const SyntaxTree& main, Host& host) : main_(main), host_(host) {
    host.allow_imports_beside(*main.source());
    read(main);
    while (!unread_.empty()) {
        const SourcePtr source = std::move(unread_.back());
        unread_.pop_back();
        read(parse(source));
    }
}

void Declarations::read(const SyntaxTree& tree) {
    for (NodeId node = SyntaxTree::root; node < tree.end(SyntaxTree::root); ++node)
        if (tree.kind(node) == NodeKind::Expression && tree.is_string(node + 1)) read_expression(tree, node);
}

void Declarations::read_expression(const SyntaxTree& tree, NodeId node) {
    const Vector<NodeId> items = tree.children(node);
    const String action = tree.string(items[0]);
    const std::size_t count = items.size() - 1;
    if (count == 0) return;

    if ((action == "local" || action == "global") && count >= 2) {
        declare(tree, items[1]);
    } else if (action == "function" && count >= 2) {
        if (tree.written(items[1]) != "$nil") declare(tree, items[1], count - 2);
        for (std::size_t index = 2; index < count; ++index) declare(tree, items[index]);
    } else if (action == "stdlib-native") {
        const Action* native = find_library_native(tree.written(items[1]));
        declare(tree, items[1], native != nullptr ? native->least : 0);
    } else if (action == "enum") {
        for (std::size_t index = 1; index <= count; ++index) declare(tree, items[index]);
    } else if (action == "set" && tree.kind(items[1]) == NodeKind::Variable) {
        reassigned_.emplace(tree.variable_name(items[1]));
    } else if (action == "import") {
        follow_import(tree, node, "", items[1]);
    } else if (action == "relimport" && count >= 2 && is_self_name(tree, items[1])) {
        follow_import(tree, node, folder_of(tree.source()->name()), items[2]);
    } else if (action == "relimport" || action == "eval") {
        is_complete_ = false;
    }
}

void Declarations::declare(const SyntaxTree& tree, NodeId name, std::size_t arguments) {
    if (tree.is_string(name) || tree.kind(name) == NodeKind::Number) {
        std::size_t& fewest = fewest_arguments_.try_emplace(std::string(tree.string(name)), arguments).first->second;
        fewest = std::min(fewest, arguments);
    } else if (!tree.source()->is_standard_library()) { // There only `enum` does it, and its callers are read.
        is_complete_ = false;
    }
}

void Declarations::follow_import(const SyntaxTree& tree, NodeId node, std::string_view folder, NodeId file) {
    if (!tree.is_string(file)) {
        is_complete_ = false;
        return;
    }
    const String name = tree.string(file);
    const std::string path = std::string(name.starts_with('/') ? "" : folder).append(name);
    if (const SourcePtr source = find_script(host_, path, tree.source()->name())) {
        if (seen_files_.insert(source->path().empty() ? source->name() : source->path()).second)
            unread_.push_back(source);
        return;
    }
    is_complete_ = false;
    if (&tree == &main_) missing_imports_.emplace(node, path);
}

std::size_t Declarations::fewest_arguments(std::string_view name) const {
    return reassigned_.contains(name) ? 0 : fewest_arguments_.find(name)->second;
}

void Declarations::append_names(std::vector<std::string>& names) const {
    for (const auto& [name, arguments] : fewest_arguments_) names.push_back(name);
}

std::optional<std::string> Declarations::missing_import(NodeId expression) const {
    const auto found = missing_imports_.find(expression);
    return found == missing_imports_.end() ? std::nullopt : std::optional(found->second);
}

} // namespace esokit::sts
