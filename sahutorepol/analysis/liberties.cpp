#include "sahutorepol/analysis/liberties.hpp"

#include "sahutorepol/syntax/parser.hpp"
#include "sahutorepol/syntax/printer.hpp"

#include <algorithm>

namespace esokit::sahutorepol {
namespace {

class LibertyFinder {
public:
    LibertyFinder(const Analysis& analysis, Liberties& liberties)
        : source_(*analysis.sources.front()), liberties_(liberties) {
        for (const SourcePtr& source : std::span(analysis.sources).subspan(1))
            has_own_library_ = has_own_library_ || !source->is_standard_library();
        for (const Analysis::Reference& reference : analysis.references)
            for (const Analysis::SymbolId id : reference.meanings) {
                const std::vector<Span>& definitions = analysis.symbols[id].definitions;
                if (reference.span.source == &source_ && !definitions.empty() && definitions[0].source != &source_)
                    library_names_.insert(reference.span.offset);
            }
    }

    void find(const Node& root) {
        liberties_.kept_names.insert(return_method.string());
        visit_block(root, Place::TopLevel);
        for (const auto& [name, places] : places_) {
            const Name spelled(name);
            std::string kind(1, spelled.type());
            // Parameters are local whatever their names, and members are neither. At the top level, both kinds are the
            // file's. Only a mix, or a declaration in a function, depends on the first underscore.
            if (places.size() > 1 || places.contains(Place::Function))
                kind += spelled.is_local() ? local_kind : global_kind;
            liberties_.kinds[name] = kind;
            // A library that could not be read may use any member.
            if (places.contains(Place::Type) && (is_special_member(spelled) || has_unread_library_))
                liberties_.kept_names.insert(name);
        }
    }

private:
    enum class Place : std::uint8_t { TopLevel, Function, Parameter, Type };

    void visit_block(const Node& block, Place place) {
        for (const Node& statement : block.children) {
            if (statement.declares() || statement.kind == Kind::Type) note_definition(statement, place);
            if (statement.kind == Kind::Function)
                for (const Node& parameter : statement.parameters())
                    places_[parameter.name.string()].insert(Place::Parameter);
            if (statement.has_block())
                visit_block(statement.children.back(), statement.kind == Kind::Function ? Place::Function
                                                       : statement.kind == Kind::Type   ? Place::Type
                                                                                        : place);
        }
    }

    void note_definition(const Node& statement, Place place) {
        const std::string name = statement.name.string();
        const bool is_take = statement.kind == Kind::Take;
        if (is_take || statement.kind == Kind::Type)
            liberties_.kept_names.insert(name);
        else
            places_[name].insert(place);
        const bool is_found = library_names_.contains(statement.name_range().begin);
        if (is_take && !is_found) has_unread_library_ = true;

        // Taking runs a library, and declaring an object runs its constructor. Only the standard ones do nothing else.
        const bool only_binds = is_take ? is_found && !has_own_library_
                                        : statement.kind != Kind::Type && is_builtin_type(statement.name.type());
        if (!only_binds || place == Place::Type || statement.name == return_method) return;
        // An instruction's range stops short of its `do`.
        std::size_t end = statement.has_block() ? statement.children.back().range.end : statement.range.end;
        if (!statement.has_block()) end = source_.text().find("do", end) + 2;
        liberties_.removable.push_back({Span::between(source_, statement.range.begin, end), name});
    }

    const Source& source_;
    Liberties& liberties_;
    std::set<std::size_t> library_names_;           // The offsets of the names that a library defines.
    std::map<std::string, std::set<Place>> places_; // Where each name is defined.
    bool has_own_library_ = false;                  // One that is not standard.
    bool has_unread_library_ = false;
};

} // namespace

void grant_liberties(const Analysis& analysis, Liberties& liberties) {
    liberties.is_lexical = true;
    liberties.nth_name = nth_name;
    std::vector<Analysis::Finding> ignored;
    LibertyFinder(analysis, liberties).find(parse_with_recovery(analysis.sources.front(), ignored).root);
}

} // namespace esokit::sahutorepol
