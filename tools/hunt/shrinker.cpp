#include "tools/hunt/shrinker.hpp"

#include <algorithm>
#include <bit>

namespace esokit::hunt {
namespace {

// FNV-1a.
std::uint64_t hash_of(const Sample& sample) {
    std::uint64_t hash = 0xCBF29CE484222325 + sample.source.size() * 2 + (sample.needs_library ? 1 : 0);
    for (const std::string* text : {&sample.source, &sample.input})
        for (const char byte : *text) hash = (hash ^ static_cast<unsigned char>(byte)) * 0x100000001B3;
    return hash;
}

} // namespace

std::string kind_of_error(std::string_view message) {
    std::string kind;
    char quote = 0;
    for (const char letter : message) {
        if (letter == quote)
            quote = 0;
        else if (quote == 0 && (letter == '`' || letter == '"'))
            quote = letter;
        else if (quote == 0 && (letter == ',' || letter == ';' || letter == ':') && kind.size() > 12)
            break;
        else if (quote == 0 && (letter == ' ' ? !kind.empty() && kind.back() != ' ' : letter >= 'A'))
            kind += letter;
    }
    return kind.substr(0, kind.find_last_not_of(' ') + 1);
}

Shrinker::Shrinker(const Reference& reference, Vetted start, Judge judge)
    : reference_(reference), built_in_names_(reference.built_in_names()),
      undefined_callees_(reference.undefined_callees(start.sample())), judge_(std::move(judge)),
      best_(std::move(start)), tried_{hash_of(best_.sample())} {}

void Shrinker::run() {
    const auto cut_lines = [this] {
        const auto lines = static_cast<std::size_t>(std::ranges::count(best_.sample().source, '\n'));
        return apply_by_halves(delete_statements, lines);
    };
    const auto cut_items = [this] {
        const Layout layout(best_.sample().source, reference_.generator().notation());
        std::size_t most = 0;
        for (const Layout::Group& group : layout.groups) most = std::max(most, group.items.size());
        return apply_by_halves(delete_items, most);
    };
    const auto apply_each = [this](std::initializer_list<Pass> passes) {
        bool has_helped = false;
        for (const Pass& pass : passes) has_helped |= apply(pass);
        return has_helped;
    };
    const auto by_threes = [](const Draft& draft) { return delete_items(draft, 3); };

    cut_lines();
    apply(level_input);
    // The passes that cut most come first, and the others wait until these have done what they can.
    for (bool has_helped = true; has_helped;) {
        has_helped = apply_each({delete_names, unwrap_blocks});
        has_helped |= cut_lines();
        has_helped |= cut_items();
        has_helped |= apply_each({unwrap_groups, shrink_input, use_rewrites, use_plain_operands, shrink_literals});
        has_helped = has_helped ||
                     apply_each({inline_values, inline_calls, move_groups, merge_names, delete_read, by_threes}) ||
                     apply_each({delete_two_statements, unwrap_two_groups});
    }
    apply(shorten_names);
}

bool Shrinker::apply_by_halves(Edits (*pass)(const Draft&, std::size_t), std::size_t count) {
    bool has_helped = false;
    for (count = std::bit_floor(count); count > 0; count /= 2)
        has_helped |= apply([pass, count](const Draft& draft) { return pass(draft, count); });
    return has_helped;
}

// After an edit that helps, the pass looks at the new program, and goes on from the same place in its list.
bool Shrinker::apply(const Pass& pass) {
    const auto list = [&] { return pass({best_.sample(), reference_.generator().notation(), built_in_names_}); };
    bool has_helped = false;
    Edits edits = list();
    for (std::size_t next = 0; next < edits.size();) {
        std::vector<Vetted> batch;
        std::vector<std::size_t> places;
        std::vector<std::uint64_t> hashes; // Of the edits from `first` on.
        const std::size_t first = next;
        for (; next < edits.size() && batch.size() < judge_.width; ++next) {
            Sample sample = edits[next].applied_to(best_.sample());
            const std::uint64_t hash = hash_of(sample);
            const bool is_new = !tried_.contains(hash) && std::ranges::find(hashes, hash) == hashes.end();
            hashes.push_back(hash);
            if (!is_new) continue;
            if (judge_.check) judge_.check();
            if (std::optional<Vetted> program = prepare(std::move(sample))) {
                batch.push_back(std::move(*program));
                places.push_back(next);
            }
        }
        const std::optional<std::size_t> chosen = batch.empty() ? std::nullopt : judge_.first_interesting(batch);
        // What was tried ahead of the chosen one is forgotten, so that the width changes nothing but the time.
        if (chosen) hashes.resize(places[*chosen] - first + 1);
        tried_.insert(hashes.begin(), hashes.end());
        if (!chosen) continue;
        best_ = std::move(batch[*chosen]);
        next = places[*chosen];
        edits = list();
        has_helped = true;
    }
    return has_helped;
}

std::optional<Vetted> Shrinker::prepare(Sample sample) const {
    auto verdict = reference_.vet(std::move(sample), best_.steps_for_variants());
    Vetted* program = std::get_if<Vetted>(&verdict);
    if (program == nullptr || (best_.is_recordable() && !program->is_recordable())) return std::nullopt;
    const Trial &now = program->expected(), &before = best_.expected();
    if (!now.errors.empty() && kind_of_error(now.errors) != kind_of_error(before.errors)) return std::nullopt;
    constexpr std::size_t tiny_bytes = 24; // Every edit of such a program is worth a try.
    if (judge_.needs_output && now.output.empty() && !before.output.empty() &&
        best_.sample().source.size() > tiny_bytes)
        return std::nullopt;
    // In STS such a call is a shell command, and a faulty rival may reach a line that we do not.
    if (!std::ranges::includes(undefined_callees_, reference_.undefined_callees(program->sample())))
        return std::nullopt;
    return std::move(*program);
}

} // namespace esokit::hunt
