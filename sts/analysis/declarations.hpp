#pragma once

#include "common/host/host.hpp"
#include "sts/syntax/syntax_tree.hpp"

#include <map>
#include <optional>
#include <set>
#include <string>
#include <vector>

namespace esokit::sts {

// Every name that a script or its imports may bind. Scope is dynamic, so one bound anywhere may be seen anywhere.
class Declarations {
public:
    Declarations(const SyntaxTree& main, Host& host);

    // False if the script may bind names that cannot be known without running it.
    bool is_complete() const { return is_complete_; }
    bool has(std::string_view name) const { return fewest_arguments_.contains(name); }
    // That any function of this name needs; 0 if it may be anything else.
    std::size_t fewest_arguments(std::string_view name) const;
    void append_names(std::vector<std::string>& names) const;

    // The file that this expression of the main script imports, if there is no such file.
    std::optional<std::string> missing_import(NodeId expression) const;

private:
    void read(const SyntaxTree& tree);
    void read_expression(const SyntaxTree& tree, NodeId node);
    void declare(const SyntaxTree& tree, NodeId name, std::size_t arguments = 0);
    void follow_import(const SyntaxTree& tree, NodeId node, std::string_view folder, NodeId file);

    const SyntaxTree& main_;
    Host& host_;
    std::map<std::string, std::size_t, std::less<>> fewest_arguments_{{"args", 0}, {"...", 0}};
    std::set<std::string, std::less<>> reassigned_;
    std::map<NodeId, std::string> missing_imports_;
    std::set<std::string> seen_files_;
    std::vector<SourcePtr> unread_;
    bool is_complete_ = true;
};

} // namespace esokit::sts
