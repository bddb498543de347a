#include "shtriped/analysis/checker.hpp"

#include "common/host/polling.hpp"
#include "shtriped/analysis/messages.hpp"

namespace esokit::shtriped {
namespace {

class Checker {
public:
    Checker(const ResolvedProgram& program, Analysis& analysis)
        : program_(program), names_(program.names), variables_(program.resolver.variables()), analysis_(analysis),
          is_excused_(program.names.size()) {}

    void run() {
        // A call's last argument is assigned unless the callee is known to take it. Each pass trusts the one before,
        // so it is sound to stop after any.
        constexpr int passes = 3;
        contents_.assign(variables_.size(), {.anything = true});
        for (int pass = 0; pass < passes; ++pass) {
            Vector<Contents> found(variables_.size());
            for (const ResolvedFile& file : program_.files)
                file.for_each_line([&](const ResolvedLine& line) { add_contents(line, found); });
            contents_ = std::move(found);
        }
        for (const ResolvedFile& file : program_.files)
            if (file.is_given) file.for_each_line([&](const ResolvedLine& line) { check_line(line); });
    }

private:
    // All that a variable may ever hold.
    struct Contents {
        bool integer = false;
        std::optional<std::size_t> parameter_count = {}; // Of its one function.
        bool anything = false;
    };

    // A call above a line that is indented too far looks like a definition, but of a name that is already known.
    bool may_be_a_call(const ResolvedLine& line) const {
        const Meaning& name = line.meanings[0];
        return line.tree.lines[line.index + 1].is_broken &&
               (name.was_declared || variables_[name.variable].outer != no_variable);
    }

    void add_contents(const ResolvedLine& line, Vector<Contents>& found) {
        poll_now_and_then(line.index);
        if (line.is_definition()) return add_definition(line, found);
        if (line.builtin() == Builtin::Declare) found[line.meanings[1].variable].integer = true;
        // It may be the head of a definition whose body was too deep to keep.
        if (const Line& written = line.tree.lines[line.index]; written.is_broken && written.depth == max_nesting)
            is_excused_[line.words[0].name] = true;
        if (line.builtin() || line.words.size() == 1) return;
        if (const auto count = sure_parameter_count(line, 0); count && *count + 2 != line.words.size()) return;
        const Meaning& result = line.meanings.back();
        for (VariableId id = result.variable; id != no_variable; id = variables_[id].outer) {
            found[id].anything = true;
            if (result.presence == Presence::Present) break;
        }
    }

    void add_definition(const ResolvedLine& line, Vector<Contents>& found) {
        Contents& function = found[line.meanings[0].variable];
        function.anything |= function.parameter_count || line.tree.lines[line.index].is_broken;
        function.parameter_count = line.words.size() - 1;
        for (const Meaning& parameter : line.meanings.subspan(1)) found[parameter.variable].anything = true;
        if (!may_be_a_call(line)) return;

        function.anything = true;
        const SyntaxTree& tree = line.tree;
        for (std::size_t inner = line.index + 1; inner < tree.lines[line.index].next; inner = tree.lines[inner].next) {
            const auto words = tree.words(inner);
            if (tree.is_definition(inner))
                is_excused_[words[0].name] = true;
            else if (builtin_named(words[0].name) == Builtin::Declare)
                is_excused_[words.back().name] = true;
        }
    }

    Contents contents_of(const ResolvedLine& line, std::size_t word) const {
        const Meaning& meaning = line.meanings[word];
        const bool may_fall_through =
            variables_[meaning.variable].outer != no_variable || builtin_named(line.words[word].name).has_value();
        if (may_fall_through && meaning.presence != Presence::Present) return {.anything = true};
        return contents_[meaning.variable];
    }
    std::optional<std::size_t> sure_parameter_count(const ResolvedLine& line, std::size_t word) const {
        const Contents contents = contents_of(line, word);
        return contents.anything || contents.integer ? std::nullopt : contents.parameter_count;
    }
    bool is_sure_integer(const ResolvedLine& line, std::size_t word) const {
        const Contents contents = contents_of(line, word);
        return contents.integer && !contents.anything && !contents.parameter_count;
    }

    void check_line(const ResolvedLine& line) {
        poll_now_and_then(line.index);
        if (line.tree.lines[line.index].is_broken) return;
        if (line.is_definition()) {
            if (!may_be_a_call(line)) check_new(line, 0);
        } else if (const auto builtin = line.builtin()) {
            check_builtin(line, *builtin);
        } else {
            check_call(line);
        }
    }

    void check_new(const ResolvedLine& line, std::size_t word) {
        if (line.meanings[word].presence == Presence::Present)
            analysis_.add_warning(already_declared(names_, line.words[word].name), line.tree.span(line.index));
    }

    void check_builtin(const ResolvedLine& line, Builtin builtin) {
        const Name name = line.words[1].name;
        if (builtin == Builtin::Declare) return check_new(line, 1);
        if (builtin == Builtin::Trash) {
            if (line.meanings[1].presence == Presence::Absent && !is_excused_[name])
                analysis_.add_warning(not_local(names_, name), line.tree.span(line.index));
            return;
        }
        check_declared(line, 1);
        if (sure_parameter_count(line, 1)) analysis_.add_warning(not_an_integer(names_, name, builtin), line.span(1));
    }

    void check_call(const ResolvedLine& line) {
        const Name callee = line.words[0].name;
        const std::size_t count = line.words.size() - 1;
        const auto expected = sure_parameter_count(line, 0);
        if (line.meanings[0].variable == no_variable && builtin_named(callee))
            analysis_.add_warning(wrong_builtin_count(names_, callee, count), line.tree.span(line.index));
        else if (is_sure_integer(line, 0))
            analysis_.add_warning(not_a_function(names_, callee), line.span(0));
        else if (expected && count != *expected && count != *expected + 1)
            analysis_.add_warning(wrong_count(names_, callee, *expected, count), line.tree.span(line.index));
        else
            check_declared(line, 0);
        for (std::size_t word = 1; word <= count; ++word) check_declared(line, word);
    }

    void check_declared(const ResolvedLine& line, std::size_t word) {
        // A suggestion costs a pass over the names in scope, so a file with thousands of faults gets few.
        constexpr std::size_t most_suggestions = 100;
        const Name name = line.words[word].name;
        if (line.meanings[word].variable != no_variable || is_excused_[name]) return;
        poll_now_and_then(++undeclared_count_);
        std::optional<std::string> suggestion;
        if (undeclared_count_ <= most_suggestions)
            suggestion = suggestion_for(names_, name, program_.resolver.names_around(line.scope));
        Analysis::Finding& finding = analysis_.add_warning(not_declared(names_, name, suggestion), line.span(word));
        if (suggestion) finding.fixes.push_back({formatted("Change to `{}`", *suggestion), finding.span, *suggestion});
    }

    const ResolvedProgram& program_;
    const Names& names_;
    const Vector<Resolver::Variable>& variables_;
    Analysis& analysis_;
    Vector<Contents> contents_; // By variable.
    Vector<bool> is_excused_;   // By name: a syntax error may hide its declaration.
    std::size_t undeclared_count_ = 0;
};

} // namespace

void check(const ResolvedProgram& program, Analysis& analysis) {
    Checker(program, analysis).run();
}

} // namespace esokit::shtriped
