#include "sahutorepol/syntax/salvage.hpp"

namespace esokit::sahutorepol {
namespace {

class Salvager {
public:
    Salvager(std::span<const Lexeme> statement, const Source& source) : rest_(statement), source_(source) {
        whole_ = {range_of(statement.front()).begin, range_of(statement.back()).end};
        const std::string_view after = source.text().substr(whole_.end);
        const std::size_t gap = std::min(after.size(), after.find_first_not_of(" \t"));
        open_end_ =
            statement.back().is("do") ? range_of(statement.back()).begin : whole_.end + static_cast<std::uint32_t>(gap);
    }

    Node statement() {
        Node node{.kind = Kind::Error, .is_broken = true, .range = whole_};
        const bool is_header = looks_like_header(rest_);
        if (rest_.front().is("$") && rest_.size() > 1) return declaration(std::move(node), is_header);
        if (is_header && rest_.front().text.size() == 1) {
            node.kind = Kind::Type;
            node.name = Name(rest_.front().text);
            return node;
        }
        while (!rest_.empty()) add_element(node, 0);
        return node;
    }

private:
    static constexpr std::size_t deepest_call = 50;

    Range range_of(const Lexeme& lexeme) const { return Range::of(lexeme.text, source_); }
    bool next_is(std::string_view spelling) const { return !rest_.empty() && rest_.front().is(spelling); }
    static bool is_name(const Lexeme& lexeme) {
        return lexeme.kind == Lexeme::Kind::Identifier && !name_fault(lexeme.text);
    }

    const Lexeme& take() {
        const Lexeme& lexeme = rest_.front();
        rest_ = rest_.subspan(1);
        return lexeme;
    }

    Node declaration(Node node, bool is_function) {
        take();
        const Lexeme& word = take();
        const bool is_taken_type = is_type_letter(word.text) && !is_builtin_type(word.text.front()) && next_is("$");
        if (is_name(word) || is_taken_type) {
            node.name = Name(word.text);
            node.range.begin = range_of(word).begin - 1; // Where a declaration's name is looked for.
            node.kind = next_is("$") ? Kind::Take : Kind::Declare;
        }
        if (is_function) {
            node.kind = Kind::Function;
            node.children.push_back(parameters());
        } else if (node.kind == Kind::Take) {
            const bool has_library = rest_.size() > 1 && rest_[1].kind == Lexeme::Kind::Library;
            const Range library = has_library ? range_of(rest_[1]) : Range{whole_.end, whole_.end};
            node.children.push_back({.kind = Kind::Library, .range = library});
        }
        return node;
    }

    Node parameters() {
        Node list{.kind = Kind::Parameters, .range = {range_of(rest_.front()).begin, whole_.end}};
        HashMap<Name, bool, Name::Hash> seen;
        while (!rest_.empty() && !next_is(")"))
            if (const Lexeme& word = take(); is_name(word) && seen.emplace(Name(word.text), true).second)
                list.children.push_back({.kind = Kind::Parameter, .range = range_of(word), .name = Name(word.text)});
        return list;
    }

    // Takes at least one lexeme.
    void add_element(Node& parent, std::size_t depth) {
        const Lexeme& first = take();
        const bool may_call = depth < deepest_call;
        if (is_name(first)) {
            Node variable = path(first);
            if (next_is("(") && may_call && !variable.is_broken) {
                Node call{.kind = Kind::Call, .range = variable.range};
                call.children.push_back(std::move(variable));
                parent.children.push_back(with_arguments(std::move(call), depth));
            } else {
                parent.children.push_back(std::move(variable));
            }
        } else if (is_type_letter(first.text) && next_is("(") && may_call) {
            parent.children.push_back(
                with_arguments({.kind = Kind::Construct, .range = range_of(first), .name = Name(first.text)}, depth));
        }
    }

    Node path(const Lexeme& first) {
        Node variable{.kind = Kind::Variable, .range = range_of(first), .name = Name(first.text)};
        while (!variable.is_broken && next_is("-") && range_of(rest_.front()).begin == variable.range.end) {
            const Lexeme& hyphen = take();
            Node member{.kind = Kind::Member, .range = {range_of(hyphen).end, range_of(hyphen).end}};
            if (!rest_.empty() && rest_.front().kind == Lexeme::Kind::Identifier && hyphen.touches(rest_.front())) {
                const Lexeme& word = take();
                member.range = range_of(word);
                if (is_name(word)) member.name = Name(word.text);
            }
            variable.is_broken = member.name.empty();
            variable.range.end = member.range.end;
            variable.children.push_back(std::move(member));
        }
        return variable;
    }

    // Each argument is an Error node that reaches from one separator to the next. The call is broken if it stays open.
    Node with_arguments(Node call, std::size_t depth) {
        do {
            const std::uint32_t begin = range_of(take()).end;
            Node argument{.kind = Kind::Error, .is_broken = true};
            for (std::size_t groups = 0; !rest_.empty() && (groups > 0 || (!next_is("|") && !next_is(")")));) {
                if (next_is("(")) ++groups;
                if (next_is(")")) --groups;
                add_element(argument, depth + 1);
            }
            argument.range = {begin, std::max(begin, rest_.empty() ? open_end_ : range_of(rest_.front()).begin)};
            call.children.push_back(std::move(argument));
        } while (next_is("|"));
        call.is_broken = rest_.empty();
        call.range.end = call.is_broken ? call.children.back().range.end : range_of(take()).end;
        return call;
    }

    std::span<const Lexeme> rest_;
    const Source& source_;
    Range whole_;
    std::uint32_t open_end_; // How far a call without its `)` reaches.
};

} // namespace

Node salvage(std::span<const Lexeme> statement, const Source& source) {
    return Salvager(statement, source).statement();
}

} // namespace esokit::sahutorepol
