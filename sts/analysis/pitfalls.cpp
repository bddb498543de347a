#include "sts/analysis/pitfalls.hpp"

#include "common/format.hpp"
#include "common/text.hpp"

#include <algorithm>
#include <map>

namespace esokit::sts::analysis {

namespace {

constexpr std::string_view control_actions = "if elseif else loop";
constexpr std::string_view comparisons = "== != < <= > >=";

class PitfallFinder {
public:
    PitfallFinder(const Declarations& declarations, const LinkedTree& links, const PitfallReport& report)
        : all_(declarations), links_(links), tree_(links.tree()), report_(report),
          is_used_(tree_.end(SyntaxTree::root)) {}

    void run(Meter& meter) {
        Vector<NodeId> expressions;
        for (NodeId node = SyntaxTree::root; node < tree_.end(SyntaxTree::root); ++node)
            if (tree_.kind(node) == NodeKind::Expression) expressions.push_back(node);
        for (const NodeId expression : expressions) survey(expression);
        find_used_values(expressions);
        for (const NodeId expression : expressions) {
            meter.poll();
            const std::string_view action = predefined_action(expression);
            if (is_among(action, control_actions)) check_body(expression);
            if (is_among(action, comparisons) || action == "expr") check_comparisons(expression);
            check_change(expression);
            check_infix(expression);
        }
    }

private:
    // Empty unless it is a built-in action, or a library function that the script leaves as it is.
    std::string_view predefined_action(NodeId expression) const {
        const Name* name = all_.find(links_.action(expression));
        const bool is_predefined =
            name != nullptr && (name->action != nullptr || (name->library != nullptr && name->bindings.empty()));
        return is_predefined ? name->text : "";
    }
    std::string_view action_in(NodeId item) const { return predefined_action(tree_.unwrapped(item)); }

    // Counts from 1. The root stands for one that is missing.
    NodeId argument(NodeId expression, std::size_t number) const {
        NodeId item = expression + 1;
        for (; number > 0 && item < tree_.end(expression); --number) item = tree_.end(item);
        return item < tree_.end(expression) ? item : SyntaxTree::root;
    }

    // The root stands for that of an empty block, or of what is no block.
    NodeId last_expression(NodeId block) const {
        if (block == SyntaxTree::root || !tree_.is_block(block) || tree_.end(block) == block + 1)
            return SyntaxTree::root;
        return tree_.children(block).back();
    }

    NodeId body_of(NodeId control) const { return argument(control, links_.action(control) == "else" ? 1 : 2); }

    void survey(NodeId expression) {
        const std::string_view action = predefined_action(expression);
        if (!is_among(action, "function hashmap hashmap-set hashmap-replace json local global set")) return;
        const Vector<NodeId> items = tree_.children(expression);
        if (action == "function" && items.size() > 2) {
            bodies_[tree_.written(items[1])].push_back(items.back());
            for (const NodeId parameter : std::span(items).subspan(2)) variable_types_[tree_.written(parameter)] = "";
        }
        if (is_among(action, "local global set") && items.size() > 2) {
            const bool has_sigil = tree_.kind(items[1]) == NodeKind::Variable;
            const std::string_view type = type_of(items[2]);
            const auto entry =
                variable_types_.try_emplace(tree_.written(items[1]).substr(has_sigil ? 1 : 0), type).first;
            if (entry->second != type) entry->second = "";
            if (type == "a string") held_strings_[entry->first] = true;
            if (action_in(items[2]) == "function")
                bodies_[entry->first].push_back(tree_.children(tree_.unwrapped(items[2])).back());
        }
        if (action == "json") reads_json_ = true;
        if (action == "hashmap" && items.size() > 1) makes_filled_map_ = true;
        if (action == "hashmap" && items.size() == 1 && links_.parent(expression) != SyntaxTree::root &&
            links_.action(links_.parent(links_.parent(expression))).starts_with("hashmap"))
            nests_empty_map_ = true;
        for (std::size_t index = 1; action == "hashmap" && index < items.size(); index += 2) add_key(items[index]);
        if (action.starts_with("hashmap-") && items.size() > 2 && action_in(items[1]) != "hashmap-get")
            add_key(items[2]);
    }

    void add_key(NodeId key) {
        if (tree_.is_string(key)) stored_keys_[tree_.string(key)] = true;
    }

    // Marks the expressions whose values are used: arguments and conditions, then what the functions so called end in.
    void find_used_values(const Vector<NodeId>& expressions) {
        Vector<NodeId> blocks;
        for (const NodeId expression : expressions) {
            const std::string_view action = links_.action(expression);
            if (action == "function" || action == "else" || tree_.is_block(expression + 1)) continue;
            for (NodeId item = tree_.end(expression + 1); item < tree_.end(expression); item = tree_.end(item)) {
                blocks.push_back(item);
                if (is_among(action, control_actions)) break;
            }
        }
        while (!blocks.empty()) {
            const NodeId last = last_expression(blocks.back());
            blocks.pop_back();
            if (last == SyntaxTree::root) continue;
            is_used_[last] = true;
            if (tree_.is_block(last + 1)) blocks.push_back(last + 1);
            const NodeId callee = links_.action(last) == "call" ? argument(last, 1) : last + 1;
            const bool has_sigil = tree_.kind(callee) == NodeKind::Variable;
            if (const auto called = bodies_.find(tree_.written(callee).substr(has_sigil ? 1 : 0));
                called != bodies_.end()) {
                blocks.insert(blocks.end(), called->second.begin(), called->second.end());
                bodies_.erase(called);
            }
        }
    }

    // The value that a body ends in, if it does nothing else there.
    NodeId value_ending(NodeId control) const {
        const NodeId last = last_expression(body_of(control));
        return only_gives_value(predefined_action(last)) ? last : SyntaxTree::root;
    }

    bool has_next_clause(NodeId control) const {
        return !links_.is_last(control) && is_among(links_.action(tree_.end(control)), "else elseif");
    }

    // Each block whose value is used gets one warning, at the first value that was meant to be that.
    void check_body(NodeId control) {
        const NodeId value = value_ending(control);
        if (value == SyntaxTree::root) return;
        NodeId outermost = control;
        while (is_among(links_.action(links_.parent(links_.parent(outermost))), control_actions) &&
               body_of(links_.parent(links_.parent(outermost))) == links_.parent(outermost))
            outermost = links_.parent(links_.parent(outermost));
        const NodeId block = links_.parent(outermost);
        const auto [entry, is_new] = last_expressions_.try_emplace(block);
        if (is_new) entry->second = last_expression(block);
        const NodeId last = entry->second;
        if (!is_used_[last]) return;

        // `if c {pass 1}` does give 1 or 0, and `pass 0` may stand for a body that does nothing.
        const std::string_view written = tree_.written(value);
        if (control == last && written == "pass 1" && links_.action(control) == "if") return;
        const bool is_result = is_among(links_.action(last), control_actions);
        const bool is_filler = is_among(written.substr(std::min<std::size_t>(written.size(), 5)), "0 1 $nil");
        const bool is_beside_work = has_next_clause(control) ? value_ending(tree_.end(control)) == SyntaxTree::root
                                                             : links_.action(control) != "if";
        if (!is_result && is_filler && is_beside_work) return;
        if (is_filler && links_.action(last) == "loop" && links_.action(control) != "if") return;

        entry->second = SyntaxTree::root;
        const std::string_view action = links_.action(control);
        report_(value,
                {formatted("this value is dropped: {}; `set` a variable here, and end with `pass` of that",
                           !is_result ? std::string("a function does not stop here, and gives its last expression")
                                      : formatted("`{}` gives {}, not its body's value", action,
                                                  action == "loop"   ? "0"
                                                  : action == "else" ? "1"
                                                                     : "1 or 0"))});
    }

    // With its article. Empty unless the item itself shows it.
    std::string_view type_of(NodeId item) const {
        if (tree_.is_string(item)) return "a string";
        if (tree_.kind(item) == NodeKind::Number) return "a number";
        if (tree_.written(item) == "$nil") return "nil";
        if (is_among(tree_.written(item), "$true $false")) return "a boolean";
        const std::string_view action = action_in(item);
        if (is_among(action, "string asc stdin-read")) return "a string";
        if (is_among(action, "array hashmap")) return "an array";
        const bool is_number =
            is_among(action, comparisons) ||
            is_among(action, "+ - * / % ** ! && || sizeof typeof number char floor ceil hashmap-exists");
        return is_number ? "a number" : "";
    }

    void check_comparisons(NodeId expression) {
        const Vector<NodeId> items = tree_.children(expression);
        if (links_.action(expression) != "expr") {
            if (items.size() == 3) check_comparison(expression, items[0], items[1], items[2]);
            return;
        }
        for (std::size_t index = 2; index + 1 < items.size(); ++index)
            if (tree_.written(items[index]) == "!=" && (items.size() == 4 || tree_.written(items[index + 1]) == "$nil"))
                check_comparison(expression, items[index], items[index - 1], items[index + 1]);
    }

    void check_comparison(NodeId expression, NodeId operation, NodeId left, NodeId right) {
        const std::string_view name = tree_.written(operation);
        const std::string_view left_type = type_of(left);
        const std::string_view right_type = type_of(right);
        // Two constants can only be there to show the rule.
        if (!left_type.empty() && !right_type.empty() && !tree_.is_block(left) && !tree_.is_block(right)) return;

        if (name == "!=" && (left_type == "nil" || right_type == "nil")) {
            const std::string meant = formatted("! (== {} {})", tree_.written(left), tree_.written(right));
            Advice advice{
                formatted("`!=` gives 0 for different types, so it never finds that a value is not nil; write `{}`",
                          abbreviated(meant))};
            if (operation == expression + 1) advice.fix = replacement(tree_.span(expression), meant);
            report_(expression, advice);
        } else if (!left_type.empty() && !right_type.empty() && left_type != right_type && left_type != "nil" &&
                   right_type != "nil") {
            report_(expression, {formatted("this is always 0: `{}` of {} and {} compares different types", name,
                                           left_type, right_type)});
        }
    }

    // A variable may start an expression, if it holds a function or the name of an action or a command.
    void check_infix(NodeId expression) {
        const NodeId head = expression + 1;
        const NodeId operation = argument(expression, 1);
        if (operation == SyntaxTree::root) return;
        if (tree_.kind(head) == NodeKind::Variable) {
            const bool may_redirect = is_among(tree_.written(operation), "< > && ||") && !is_used_[expression];
            if (may_redirect || (held_strings_.contains(tree_.variable_name(head)) && tree_.written(operation) != "="))
                return;
        } else {
            const Name* name = all_.find(links_.action(expression));
            if (name == nullptr || name->action != nullptr || name->bindings.empty() ||
                !is_assignment(tree_, expression) || all_.bindings[name->bindings[0]].symbol.role == Role::Function)
                return;
        }
        if (std::optional<Advice> advice = advice_on_infix(links_, expression)) {
            advice->text =
                formatted("`{}` is taken for an action here; {}", abbreviated(tree_.written(head)), advice->text);
            report_(expression, *advice);
        }
    }

    // Whether a store may find its key in the copy, whose rows are those of the original.
    bool may_have_key(NodeId key) const {
        if (reads_json_) return true;
        return tree_.is_string(key) ? stored_keys_.contains(tree_.string(key)) : makes_filled_map_ && !nests_empty_map_;
    }

    bool is_byte_of_string(NodeId item) const {
        if (action_in(item) != "get") return false;
        const NodeId holder = argument(tree_.unwrapped(item), 1);
        if (tree_.kind(holder) != NodeKind::Variable) return false;
        const auto type = variable_types_.find(tree_.variable_name(holder));
        return type != variable_types_.end() && type->second == "a string";
    }

    void check_change(NodeId expression) {
        const std::string_view action = predefined_action(expression);
        const bool gives_new_value = is_among(action, "++ -- += -= *= /= %= **=");
        if (gives_new_value
                ? is_used_[expression] || may_be_result(expression)
                : !is_among(action, "set insert remove replace pipeout hashmap-set hashmap-replace hashmap-remove"))
            return;
        const NodeId target = argument(expression, 1);
        if (target == SyntaxTree::root) return;
        const std::string_view source = action_in(target);
        if (source == "hashmap-get") {
            const bool stores = is_among(action, "hashmap-set hashmap-replace");
            if (stores && may_have_key(argument(expression, 2))) return;
            report_(target, {formatted("`hashmap-get` gives a copy, so {}; change a variable that holds it, and store "
                                       "that with `hashmap-set`",
                                       stores ? std::string("a key that is added to it is lost")
                                              : formatted("`{}` leaves the map as it was", action))});
        } else if (is_among(source, "copy hashmap-keys hashmap-values string-tokenize string-range")) {
            if (source.starts_with("hashmap-") && action.starts_with("hashmap-")) return;
            report_(target, {formatted("`{}` gives a new value, so `{}` changes only that copy", source, action)});
        } else if (action == "set" && is_byte_of_string(target)) {
            report_(target,
                    {"`get` gives a copy of a string's byte, so `set` leaves the string as it was; build a new one"});
        }
    }

    // Whether it ends a function that may be called under another name, where its value may be used.
    bool may_be_result(NodeId expression) const {
        const NodeId body = links_.parent(expression);
        if (!links_.is_last(expression) || links_.action(links_.parent(body)) != "function") return false;
        const Name* name = all_.find(tree_.written(argument(links_.parent(body), 1)));
        return name == nullptr || name->is_value;
    }

    const Declarations& all_;
    const LinkedTree& links_;
    const SyntaxTree& tree_;
    const PitfallReport& report_;
    Vector<bool> is_used_;                                       // For each expression, whether its value surely is.
    HashMap<std::string_view, Vector<NodeId>> bodies_;           // Of the functions whose result is not yet seen used.
    HashMap<NodeId, NodeId> last_expressions_;                   // Of blocks; the root once one has had its warning.
    HashMap<std::string_view, std::string_view> variable_types_; // Empty unless all that is stored has the one type.
    HashMap<std::string_view, bool> held_strings_;               // The variables in which a string is ever stored.
    std::map<String, bool> stored_keys_;
    bool makes_filled_map_ = false;
    bool nests_empty_map_ = false;
    bool reads_json_ = false;
};

} // namespace

void find_pitfalls(const Declarations& declarations, const LinkedTree& links, Meter& meter,
                   const PitfallReport& report) {
    PitfallFinder(declarations, links, report).run(meter);
}

} // namespace esokit::sts::analysis
