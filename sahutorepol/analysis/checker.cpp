#include "sahutorepol/analysis/checker.hpp"

#include "common/text.hpp"
#include "sahutorepol/analysis/joins.hpp"
#include "sahutorepol/analysis/libraries.hpp"
#include "sahutorepol/analysis/messages.hpp"
#include "sahutorepol/quirks.hpp"

#include <algorithm>

namespace esokit::sahutorepol {
namespace {

// Searching for the nearest name costs a pass over all names, so a file with thousands of faults gets few suggestions.
constexpr std::size_t most_suggestions = 100;

using Names = std::vector<std::string>;

class Checker {
public:
    Checker(ParsedFile& file, Meter& meter, const QuirkSet& quirks)
        : file_(file), meter_(meter), has_plain_queues_(quirks.has(plain_queues)) {}

    void run() {
        survey(file_.tree.root);
        check(file_.tree.root);
    }

private:
    using Members = HashMap<Name, const Node*, Name::Hash>;
    struct Callee {
        String parameters;
        bool takes_object = false;
    };

    Analysis::Finding& warn(Range range, std::string message) {
        const Span span = file_.span_of(range);
        return file_.findings.emplace_back(Analysis::Finding{warning(std::move(message), span), span});
    }

    bool may_suggest() const { return file_.findings.size() < most_suggestions; }

    void warn_of_name(Range range, std::string message, const Names& known) {
        Analysis::Finding& finding = warn(range, std::move(message));
        if (const auto nearest = nearest_name(finding.span.text(), known))
            finding.fixes.push_back({formatted("Change to `{}`", *nearest), finding.span, *nearest});
    }

    void warn_of_order(const Node& use, std::string message, const Node& definition) {
        warn(use.name_range(), std::move(message))
            .diagnostic.notes.push_back(messages::later_definition(file_.span_of(definition.name_range())));
    }

    // What the whole file says of its types.
    void survey(const Node& node) {
        if (node.kind == Kind::Type || (node.kind == Kind::Take && node.name.is_type_letter())) add_type(node);
        if (node.kind == Kind::Set && !node.children.front().children.empty())
            set_members_[node.children.front().last_name()] = true;
        for (const Node& child : node.children) survey(child);
    }

    void add_type(const Node& statement) {
        const auto [entry, is_first] = types_.try_emplace(statement.name.type());
        entry->second.reset();
        if (!is_first || statement.kind == Kind::Take) return;
        if (std::ranges::any_of(statement.body(), [](const Node& member) { return member.name.empty(); })) return;
        Members& members = entry->second.emplace();
        for (const Node& member : statement.body()) members[member.name] = &member;
    }

    // Null unless the type has just one definition, in this file.
    const Members* members_of(char type) const {
        if (file_.foreign_types.find(type) != std::string::npos) return nullptr;
        const auto found = types_.find(type);
        return found != types_.end() && found->second ? &*found->second : nullptr;
    }

    bool lacks(char type, Name member) const {
        const Members* members = members_of(type);
        return is_builtin_type(type) || (members != nullptr && !members->contains(member));
    }

    void check(const Node& node) {
        meter_.poll();
        if (!node.is_broken) check_itself(node);
        const Context outer = context_;
        if (node.kind == Kind::Function || node.kind == Kind::While || node.kind == Kind::Type || node.is_broken)
            context_.runs_in_order = false;
        if (node.kind == Kind::Error && node.range.begin == node.range.end) context_.may_lack_parameters = true;
        if (node.kind == Kind::Function) open_scopes_[&file_.resolver.scope(node)] = true;
        for (const Node& child : node.children)
            if (!node.is_broken || child.kind == Kind::Block) check(child);
        if (node.kind == Kind::Function) open_scopes_.erase(&file_.resolver.scope(node));
        context_ = outer;
    }

    void check_itself(const Node& node) {
        switch (node.kind) {
        case Kind::Declare: return check_type_exists(node);
        case Kind::Take: return check_take(node);
        case Kind::If:
        case Kind::While: check_conversion(node.children.front(), 'b', node.range); return;
        case Kind::Variable: return check_path(node);
        case Kind::Call: return check_call(node);
        case Kind::Construct: return check_construction(node);
        case Kind::Multi: return check_join(node);
        case Kind::Set: return check_set(node);
        default: return;
        }
    }

    void check_take(const Node& take) {
        const Range name = take.children.front().range;
        const std::string_view text = file_.span_of(name).text();
        const ParsedFile* library = file_.library_of(take);
        if (builtin_taken_by({&file_, &take}) != nullptr) return;
        if (library == nullptr)
            return warn_of_name(name, messages::no_library(text),
                                {standard_libraries.begin(), standard_libraries.end()});
        if (library->exports.contains(take.name) || library->doubtful_names.contains(take.name)) return;
        if (const auto other = messages::standard_library_with(take.name); other && *other != text) {
            warn(take.name_range(), messages::not_in_library(text, take.name, {}))
                .fixes.push_back({formatted("Take it from `{}`", *other), file_.span_of(name), std::string(*other)});
            return;
        }
        Names known;
        if (may_suggest() && !take.name.is_local() && !take.name.is_type_letter())
            for (const auto& entry : library->exports) known.push_back(entry.first.string());
        warn_of_name(take.name_range(), messages::not_in_library(text, take.name, known), known);
    }

    void check_type_exists(const Node& node) {
        const char type = node.name.type();
        if (is_builtin_type(type)) return;
        const auto first = file_.exports.find(Name({&type, 1}));
        if (first == file_.exports.end())
            warn(node.range, messages::undefined_type(type));
        else if (context_.runs_in_order && first->second->range.begin > node.range.begin)
            warn_of_order(node, formatted("the type `{}` is used before its definition", type), *first->second);
    }

    void check_declared(const Node& path) {
        const Lookup lookup = file_.resolver.lookup(path);
        if (lookup.is_certain || context_.may_lack_parameters) return;
        if (std::ranges::none_of(lookup.candidates, &Variable::declaration)) {
            if (file_.doubtful_names.contains(path.name)) return;
            if (const auto library = messages::standard_library_with(path.name)) return warn_of_untaken(path, *library);
            const Names known = path.name == return_method ? Names() : visible_names();
            return warn_of_name(path.name_range(), messages::undeclared_name(path.name, known), known);
        }
        const Node* first = lookup.candidates.front()->declaration;
        if (context_.runs_in_order && first != nullptr && first->range.begin > path.range.begin)
            warn_of_order(path, formatted("`{}` is used before its declaration", path.name.text()), *first);
    }

    void warn_of_untaken(const Node& path, std::string_view library) {
        const std::uint32_t top = file_.tree.source->text().starts_with('\n') ? 1 : 0; // It may be a `#!` line.
        warn(path.name_range(), messages::undeclared_name(path.name, {}))
            .fixes.push_back({formatted("Take it from `{}`", library), file_.span_of({top, top}),
                              formatted("${}${} do\n", path.name.text(), library)});
    }

    Names visible_names() const {
        Names names;
        if (!may_suggest()) return names;
        for (const Variable& variable : file_.resolver.variables())
            if (variable.declaration != nullptr && (variable.scope == nullptr || open_scopes_.contains(variable.scope)))
                names.push_back(variable.name.string());
        return names;
    }

    void check_path(const Node& path) {
        check_declared(path);
        char owner = path.name.type();
        for (const Node& member : path.children) {
            check_member(owner, member);
            owner = member.name.type();
        }
    }

    void check_member(char owner, const Node& member) {
        if (!lacks(owner, member.name) || find_member(Builtin::Role::Member, owner, member.name) != nullptr ||
            find_member(Builtin::Role::Getter, owner, member.name) != nullptr)
            return;
        Names known = member_names(owner);
        if (!is_builtin_type(owner) && may_suggest())
            for (const auto& entry : *members_of(owner)) known.push_back(entry.first.string());
        warn_of_name(member.range, messages::no_member(owner, member.name, known), known);
    }

    void check_set(const Node& set) {
        const Node& target = set.children.front();
        if (find_member(Builtin::Role::Member, owner_type(target), target.last_name()) != nullptr)
            warn(target.children.back().range, messages::cannot_be_set(owner_type(target), target.last_name()));
        check_conversion(set.children.back(), type_of(target), set.range);
    }

    bool has_no_conversion(char from, char to) const {
        if (is_builtin_type(from) && is_builtin_type(to)) return !can_convert(from, to);
        return from != to && to != 'b' && lacks(from, converter_name(to)) && lacks(to, constructor_names[1]);
    }

    // Tells whether it can succeed.
    bool check_conversion(const Node& value, char to, Range place, const std::string& context = {}) {
        const char from = type_of(value);
        if (to == 'b' && is_callable(from))
            warn(value.range, value.kind == Kind::Call
                                  ? "this is always true: a call gives a function, so its result must be fished"
                                  : "this is always true: it is a function, from which a value must be fished");
        if (from == 'i' && to != 'i' && to != 'b' && (to == 'n' || value.children.size() == 2)) check_fractions(value);
        if (value.kind == Kind::Multi) destinations_[&value] = to;
        if (!has_no_conversion(from, to)) return true;
        warn(place, context + messages::no_conversion(from, to));
        return false;
    }

    // `1.5` is 6, which nobody means where a fraction would do.
    void check_fractions(const Node& multi) {
        if (multi.kind != Kind::Multi) return;
        for (std::size_t index = 1; index < multi.children.size(); ++index) {
            const Node& whole = multi.children[index - 1];
            const Node& part = multi.children[index];
            const std::string_view digits = file_.span_of(part.range).text();
            if (whole.kind != Kind::Integer || part.kind != Kind::Integer || part.range.begin != whole.range.end + 1 ||
                digits.starts_with('-'))
                continue;
            const std::string fraction =
                formatted("{},{}", file_.span_of(whole.range).text(),
                          digits.substr(0, std::max<std::size_t>(1, digits.find_last_not_of('0') + 1)));
            Analysis::Finding& finding =
                warn({whole.range.begin, part.range.end},
                     formatted("a dot adds; a fraction has a comma: `{}`", abbreviated(fraction)));
            finding.fixes.push_back({"Write a fraction", finding.span, fraction});
            ++index;
        }
    }

    void check_construction(const Node& node) {
        check_type_exists(node);
        const char type = node.name.type();
        const std::size_t count = node.children.size();
        if (count == 1 && type_of(node.children[0]) != type)
            check_conversion(node.children[0], type, node.range);
        else if (count == 2)
            check_join(node);
        else if (count > 2 || (count == 1 && !is_builtin_type(type) && lacks(type, constructor_names[1])))
            warn(node.range, messages::no_constructor(type, count));
    }

    // Dots, or a constructor with two arguments.
    void check_join(const Node& node) {
        const char type = type_of(node);
        if (is_builtin_type(type) ? type == 'S' || is_callable(type) : lacks(type, constructor_names[2])) {
            warn(node.range, messages::no_constructor(type, 2));
        } else if (const std::optional<Misjoin> misjoin =
                       find_misjoin(node, *file_.tree.source, destinations_[&node])) {
            Analysis::Finding& finding =
                warn(misjoin->range, formatted("{}; did you mean `{}`?", misjoin->cause, abbreviated(misjoin->meant)));
            finding.fixes.push_back(
                {formatted("Change to `{}`", abbreviated(misjoin->meant)), finding.span, misjoin->meant});
        } else if (is_builtin_type(type)) {
            if (type == 'n') check_fractions(node);
            const char later = type == 'q' && !has_plain_queues_ ? 'i' : type;
            for (const Node& element : node.children)
                if (!check_conversion(element, &element == node.children.data() ? type : later, node.range)) break;
        }
    }

    static Callee callee_defined_by(const Node& function, char owner = 0) {
        Callee callee{.takes_object = takes_object(function, owner)};
        for (const Node& parameter : std::span(function.parameters()).subspan(callee.takes_object ? 1 : 0))
            callee.parameters += parameter.name.type();
        return callee;
    }

    // Null unless the path can only ever mean one function.
    const Callee* callee_of(const Node& path) {
        const char owner = owner_type(path);
        Definition definition{&file_, owner != 0 ? only_member(owner, path.last_name()) : only_declaration(path)};
        if (definition.node == nullptr) return nullptr;
        definition = origin_of(definition);
        const Node& node = *definition.node;
        if (node.is_broken || (definition.file != &file_ && !is_written_once(definition))) return nullptr;
        const Builtin* builtin = builtin_taken_by(definition);
        if (builtin == nullptr && node.kind != Kind::Function) return nullptr;
        const auto [entry, is_new] = callees_.try_emplace(&node);
        if (is_new)
            entry->second = builtin != nullptr ? Callee{String(builtin->operands)}
                                               : callee_defined_by(node, definition.file == &file_ ? owner : '\0');
        return &entry->second;
    }

    const Node* only_member(char owner, Name name) const {
        const Members* members = members_of(owner);
        return members == nullptr || lacks(owner, name) || set_members_.contains(name) ? nullptr : members->at(name);
    }

    const Node* only_declaration(const Node& path) const {
        const Lookup lookup = file_.resolver.lookup(path);
        const Variable& variable = *lookup.candidates.front();
        const bool is_sure = lookup.candidates.size() == 1 && variable.writes == 1 && variable.name != return_method;
        return is_sure ? variable.declaration : nullptr;
    }

    static bool is_written_once(Definition definition) {
        if (!Resolver::has_lookup(*definition.node)) return false;
        return definition.file->resolver.lookup(*definition.node).candidates.front()->writes == 1;
    }

    void check_call(const Node& call) {
        const Node& path = call.children.front();
        const Name name = path.last_name();
        const Variable& variable = *file_.resolver.lookup(path).candidates.front();
        if (!is_callable(name.type())) {
            warn(call.range, messages::cannot_be_called(name));
        } else if (const Builtin* member = find_member(Builtin::Role::Member, owner_type(path), name)) {
            check_arguments(call, {String(member->parameter_types())});
        } else if (variable.holds_result) {
            if (call.arguments().size() == 1 && !is_callable(type_of(call.arguments().front())))
                warn(call.range, messages::not_fished(type_of(call.arguments().front())));
            else
                check_arguments(call, {"f"});
        } else if (const Callee* callee = callee_of(path)) {
            check_arguments(call, *callee);
        }
    }

    void check_arguments(const Node& call, const Callee& callee) {
        const std::span<const Node> arguments = call.arguments();
        const std::string name = formatted("`{}`", call.children.front().last_name().text());
        if (arguments.size() > callee.parameters.size()) {
            warn(call.range,
                 messages::too_many_arguments(name, callee.parameters.size(), arguments.size(), callee.takes_object));
            return;
        }
        for (std::size_t index = 0; index < arguments.size(); ++index)
            if (type_of(arguments[index]) != callee.parameters[index])
                check_conversion(arguments[index], callee.parameters[index], call.range,
                                 messages::in_argument(index, name));
    }

    struct Context {
        bool runs_in_order = true;        // Outside functions and loops, nothing further down the file can have run.
        bool may_lack_parameters = false; // In a block whose header is missing.
    };

    ParsedFile& file_;
    Meter& meter_;
    bool has_plain_queues_;
    Context context_;
    HashMap<char, std::optional<Members>> types_;
    HashMap<Name, bool, Name::Hash> set_members_;
    HashMap<const Node*, Callee> callees_;
    HashMap<const Node*, char> destinations_; // The type that each join is converted to, where that is known.
    HashMap<const Scope*, bool> open_scopes_;
};

} // namespace

void check_file(ParsedFile& file, Meter& meter, const QuirkSet& quirks) {
    Checker(file, meter, quirks).run();
}

} // namespace esokit::sahutorepol
