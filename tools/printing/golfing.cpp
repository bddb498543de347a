#include "tools/printing/golfing.hpp"

#include "common/execute.hpp"
#include "common/host/files.hpp"
#include "common/printer.hpp"
#include "common/text.hpp"
#include "platform/paths.hpp"
#include "tools/analysis/document.hpp"
#include "tools/languages.hpp"

#include <algorithm>
#include <utility>

namespace esokit {
namespace {

// `analysis` is that of the program, which has one file.
Liberties liberties_in(const Program& program, const Analysis& analysis, const HostSettings& settings) {
    MeteredHost host(no_input(), no_output(), no_output(), settings);
    host.allow_imports_beside(*program.files.front());
    Liberties liberties;
    program.language->grant_liberties(analysis, host, program.options, liberties);
    return liberties;
}

// One version of the file, and what may be changed in it.
class GolfPass {
public:
    GolfPass(const Program& program, const HostSettings& settings, const std::set<std::string>& used_elsewhere)
        : file_(*program.files.front()), analysis_(query::analyse(program, settings)),
          liberties_(liberties_in(program, analysis_, settings)), kept_(used_elsewhere.begin(), used_elsewhere.end()) {
        for (const Analysis::Reference& reference : analysis_.references) {
            if (reference.span.source == &file_)
                references_.push_back(&reference);
            else
                kept_.emplace(reference.span.text());
        }
    }

    // A definition stays if its name is used by the rest, or by a definition that stays.
    std::string without_unused_definitions(std::vector<std::string>* dropped) const {
        std::set<std::string_view> used(kept_.begin(), kept_.end());
        std::map<std::string_view, std::vector<std::string_view>> uses_of; // By the innermost definition around them.
        std::vector<const Liberties::Definition*> open;
        auto next = liberties_.removable.begin();
        for (const Analysis::Reference* reference : references_) {
            const std::size_t offset = reference->span.offset;
            while (!open.empty() && end_of(open.back()->extent) <= offset) open.pop_back();
            for (; next != liberties_.removable.end() && next->extent.offset <= offset; ++next) open.push_back(&*next);
            const std::string_view name = reference->span.text();
            if (open.empty())
                used.insert(name);
            else if (name != open.back()->name)
                uses_of[open.back()->name].push_back(name);
            // To define a name twice may be an error.
            if (reference->is_definition && is_defined_twice(*reference)) used.insert(name);
        }
        for (std::vector pending(used.begin(), used.end()); !pending.empty();) {
            const std::string_view user = pending.back();
            pending.pop_back();
            for (const std::string_view name : uses_of[user])
                if (used.insert(name).second) pending.push_back(name);
        }
        Edited text{file_};
        for (const Liberties::Definition& definition : liberties_.removable) {
            if (used.contains(definition.name) || definition.extent.offset < text.copied) continue;
            text.replace(definition.extent, "\n");
            if (dropped != nullptr) dropped->push_back(definition.name);
        }
        return std::move(text).finish();
    }

    // The most frequent names become the shortest. Where scope is lexical, the most frequent local of each top-level
    // function shares one name with those of the others, and so on.
    std::string with_short_names() {
        if (liberties_.nth_name == nullptr) return std::string(file_.text());
        sort_names();
        const std::vector<std::size_t> functions = function_of_each_reference();
        std::map<Owner, std::size_t> counts;
        const auto owner_of = [&](std::size_t index) {
            const std::string_view name = references_[index]->span.text();
            return Owner(file_wide_.contains(name) ? 0 : functions[index], name);
        };
        for (std::size_t index = 0; index < references_.size(); ++index)
            if (!kept_.contains(references_[index]->span.text())) ++counts[owner_of(index)];

        const std::map<Owner, std::string> names = choose_names(counts);
        Edited text{file_};
        for (std::size_t index = 0; index < references_.size(); ++index)
            if (const auto name = names.find(owner_of(index)); name != names.end())
                text.replace(references_[index]->span, name->second);
        return std::move(text).finish();
    }

private:
    // A name, after the number of the top-level function that it is local to, or 0.
    using Owner = std::pair<std::size_t, std::string_view>;

    struct Edited {
        const Source& source;
        std::string text = {};
        std::size_t copied = 0;

        void replace(Span span, std::string_view replacement) {
            assert(span.offset >= copied);
            text.append(source.text().substr(copied, span.offset - copied)).append(replacement);
            copied = end_of(span);
        }
        std::string finish() && { return std::move(text.append(source.text().substr(copied))); }
    };

    static std::size_t end_of(Span span) { return std::size_t{span.offset} + span.length; }

    bool is_defined_twice(const Analysis::Reference& reference) const {
        return std::ranges::any_of(reference.meanings,
                                   [&](Analysis::SymbolId id) { return analysis_.symbols[id].definitions.size() > 1; });
    }

    // Finds the names that must stay, and those that mean something outside a function.
    void sort_names() {
        kept_.insert(liberties_.kept_names.begin(), liberties_.kept_names.end());
        for (const Analysis::Symbol& symbol : analysis_.symbols)
            if (query::is_predefined(symbol) && !symbol.parent) taken_.insert(symbol.name);
        for (const Analysis::Reference* reference : references_) {
            const std::string_view name = reference->span.text();
            if (reference->meanings.empty()) kept_.emplace(name);
            for (const Analysis::SymbolId id : reference->meanings) {
                const Analysis::Symbol& symbol = analysis_.symbols[id];
                if (symbol.definitions.empty() || symbol.definitions.front().source != &file_) kept_.emplace(name);
                if (!liberties_.is_lexical || symbol.visibility.source == nullptr) file_wide_.insert(name);
            }
        }
        taken_.insert(kept_.begin(), kept_.end());
    }

    // Numbered from 1. The number means nothing for a reference outside all functions.
    std::vector<std::size_t> function_of_each_reference() const {
        std::vector<Span> scopes;
        for (const Analysis::Symbol& symbol : analysis_.symbols)
            if (symbol.visibility.source == &file_) scopes.push_back(symbol.visibility);
        std::ranges::sort(scopes, {}, &Span::offset);
        std::vector<std::size_t> functions;
        std::size_t count = 0, end = 0;
        auto scope = scopes.begin();
        for (const Analysis::Reference* reference : references_) {
            for (; scope != scopes.end() && scope->offset <= reference->span.offset; ++scope) {
                if (scope->offset >= end) ++count;
                end = std::max(end, end_of(*scope));
            }
            functions.push_back(count);
        }
        return functions;
    }

    std::map<Owner, std::string> choose_names(const std::map<Owner, std::size_t>& counts) {
        struct Sharers {
            std::string_view kind;
            std::size_t count = 0;
            std::vector<Owner> owners = {};
        };
        std::vector<std::pair<Owner, std::size_t>> by_count(counts.begin(), counts.end());
        std::ranges::stable_sort(by_count, std::greater(), [](const auto& entry) { return entry.second; });

        std::vector<Sharers> all;
        std::map<std::pair<std::size_t, std::string_view>, std::size_t> ranks; // By function and kind.
        std::map<std::pair<std::size_t, std::string_view>, std::size_t> slots; // By rank and kind: an index into `all`.
        for (const auto& [owner, count] : by_count) {
            const std::string_view kind = liberties_.kinds[std::string(owner.second)];
            std::size_t slot = all.size();
            if (owner.first != 0) slot = slots.try_emplace({ranks[{owner.first, kind}]++, kind}, slot).first->second;
            if (slot == all.size()) all.push_back({kind});
            all[slot].count += count;
            all[slot].owners.push_back(owner);
        }
        std::ranges::stable_sort(all, std::greater(), &Sharers::count);

        std::map<Owner, std::string> names;
        std::map<std::string_view, std::size_t> tried; // By kind.
        for (const Sharers& sharers : all) {
            std::string name;
            do name = liberties_.nth_name(sharers.kind, tried[sharers.kind]++);
            while (!taken_.insert(name).second);
            for (const Owner& owner : sharers.owners) names[owner] = name;
        }
        return names;
    }

    const Source& file_;
    Analysis analysis_;
    Liberties liberties_;
    std::vector<const Analysis::Reference*> references_; // Those in the file.
    std::set<std::string, std::less<>> kept_;
    std::set<std::string> taken_;
    std::set<std::string_view> file_wide_;
};

// The names in the program's further files, and in all else that those import. Nothing if they may use any name.
std::optional<std::set<std::string>> names_in_other_files(const Program& program, const HostSettings& settings) {
    const std::string& golfed_path = program.files.front()->path();
    std::set<std::string> names;
    for (const SourcePtr& file : std::span(program.files).subspan(1)) {
        const Program user{program.language, {file}, program.options};
        const Analysis analysis = query::analyse(user, settings);
        if (liberties_in(user, analysis, settings).nth_name == nullptr) return std::nullopt;
        for (const Analysis::Reference& reference : analysis.references)
            if (golfed_path.empty() || reference.span.source->path() != golfed_path)
                names.emplace(reference.span.text());
    }
    return names;
}

// The language's files in the folder of the program's first and in the working folder, but for the program's own.
std::vector<SourcePtr> neighbours_of(const Program& program, FileSystem& files) {
    std::set<std::string> seen;
    for (const SourcePtr& file : program.files) seen.insert(file->path());
    std::vector<SourcePtr> neighbours;
    for (const std::string& folder : {std::string(), std::string(platform::folder_of(program.files.front()->name()))}) {
        std::vector<std::string> names =
            files.list_folder(folder.empty() ? "." : folder).value_or(std::vector<std::string>());
        std::ranges::sort(names);
        for (const std::string& name : names) {
            const std::string path = folder + name;
            if (language_of_file(name) != program.language || files.kind_of(path) != FileKind::File) continue;
            try {
                if (seen.insert(files.canonical_path(path)).second) neighbours.push_back(load_source(path, {}, files));
            } catch (const Error&) {
                continue; // A file that cannot be read imports nothing.
            }
        }
    }
    return neighbours;
}

// A leading newline keeps a start such as `#!/` from being taken for something other than code.
std::string readable_as_written(const std::string& text) {
    const std::string_view first_line = std::string_view(text).substr(0, text.find('\n'));
    return Source("", first_line).text() == first_line ? text : '\n' + text;
}

// Whether it ends within the steps.
bool writes_within(const Language& language, const std::string& source, std::string_view text, const QuirkSet& quirks,
                   std::optional<std::uint64_t> max_steps) {
    StringWriter output;
    HostSettings settings{.sandbox = true};
    settings.limits.max_steps = max_steps;
    Host host(no_input(), output, no_output(), std::move(settings));
    const SourcePtr files[] = {std::make_shared<Source>("<golfed>", source)};
    const Outcome outcome = execute(*language.make_machine(host, {.quirks = quirks}), files);
    return outcome.status == 0 && output.take() == text;
}

} // namespace

std::vector<SourcePtr> importers_nearby(const Program& program, const HostSettings& settings) {
    const std::string& path = program.files.front()->path();
    if (path.empty()) return {};
    std::vector<SourcePtr> unread = neighbours_of(program, settings.files ? *settings.files : system_files());
    std::vector<SourcePtr> importers;
    // Only a file that spells the name of this one, or of one of its importers, is worth analysing.
    for (std::vector pending = program.files; !pending.empty();) {
        const SourcePtr imported = std::move(pending.back());
        pending.pop_back();
        const std::string name = imported->name().substr(platform::folder_of(imported->name()).size());
        const std::string stem = name.substr(0, name.find('.'));
        for (SourcePtr& candidate : unread) {
            if (!candidate || candidate->text().find(stem) == std::string_view::npos) continue;
            const SourcePtr file = std::exchange(candidate, nullptr);
            const query::Document document({program.language, {file}, program.options}, settings);
            if (std::ranges::count(document.analysis().sources, path, &Source::path) == 0) continue;
            importers.push_back(file);
            pending.push_back(file);
        }
    }
    return importers;
}

std::string golf_program(const Program& program, const HostSettings& settings, std::vector<std::string>* dropped) {
    const Source& original = *program.files.front();
    const Printer& printer = program.language->printer();
    // A program that does not run has no short form.
    for (const Analysis::Finding& finding :
         query::analyse({program.language, {program.files.front()}, program.options}, settings).findings)
        if (finding.diagnostic.severity == Severity::Error && finding.kind == ErrorKind::Syntax)
            throw Error(finding.kind, finding.diagnostic);
    Program current{program.language, {program.files.front()}, program.options};
    const auto continue_with = [&](const std::string& text) {
        const SourcePtr edited = Source::verbatim(original.name(), text);
        std::string compact = readable_as_written(printer.compact(edited, program.options.quirks));
        current.files = {std::make_shared<Source>(original.name(), compact, original.path())};
        return compact;
    };
    std::string compacted = continue_with(std::string(original.text()));
    const std::optional<std::set<std::string>> used_elsewhere = names_in_other_files(program, settings);
    if (!used_elsewhere) return compacted;
    if (!program.language->info().preloaded_library.empty() && !current.options.load_stdlib)
        current.options.load_stdlib = query::Document(current, settings).needs_library();

    const std::string pruned =
        continue_with(GolfPass(current, settings, *used_elsewhere).without_unused_definitions(dropped));
    const std::string renamed = continue_with(GolfPass(current, settings, *used_elsewhere).with_short_names());
    return renamed.size() <= pruned.size() ? renamed : pruned;
}

GolfedText golf_text(const Language& language, std::string_view text, const QuirkSet& quirks,
                     std::optional<std::uint64_t> max_steps) {
    // Beyond this, an interpreter that takes every step keeps its user waiting.
    constexpr std::uint64_t bearable_steps = 100'000'000;
    if (text.size() > max_golfed_text_bytes)
        throw limit_error(formatted("the text is longer than the limit of {}", describe_size(max_golfed_text_bytes)));

    std::vector<TextProgram> programs = language.printer().programs_writing(text, quirks, max_steps);
    std::ranges::stable_sort(programs, {}, [](const TextProgram& program) { return program.source.size(); });
    for (TextProgram& program : programs) {
        const bool fits =
            !max_steps || (program.steps ? *program.steps <= *max_steps
                                         : writes_within(language, program.source, text, quirks, max_steps));
        if (fits) return {std::move(program.source), program.steps.value_or(0) > bearable_steps};
    }
    throw limit_error(formatted("found no {} program that writes the text in {}; allow more with --max-steps",
                                language.info().title, counted(max_steps.value_or(0), "step")));
}

} // namespace esokit
