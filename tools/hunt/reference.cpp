#include "tools/hunt/reference.hpp"

#include "common/execute.hpp"
#include "common/text.hpp"
#include "tools/program.hpp"

#include <stdexcept>

namespace esokit::hunt {
namespace {

constexpr Limits reference_limits{
    .timeout_seconds = 20, .max_steps = {}, .max_memory_bytes = 64 << 20, .max_output_bytes = 1 << 20};

class WatchedReader final : public Reader {
public:
    explicit WatchedReader(const std::string& text) : text_(text) {}

    std::size_t read_some(std::span<char> buffer) override {
        was_read = true;
        return text_.read_some(buffer);
    }

    bool was_read = false;

private:
    StringReader text_;
};

} // namespace

bool Vetted::is_recordable() const {
    // `test` takes the statuses 2 and 4 to be about esokit itself.
    return (sample_.input.empty() || sample_.input.ends_with('\n')) && sample_.input.find('\r') == std::string::npos &&
           expected_.output.find('\r') == std::string::npos && expected_.status != 2 && expected_.status != 4;
}

struct Reference::Run {
    Trial trial;
    std::optional<std::string> refused;
    bool has_ended;
    bool has_read;
    std::uint64_t steps;

    bool is_like(const Run& other) const {
        return trial.output == other.trial.output && trial.status == other.trial.status;
    }
};

Reference::Reference(const Language& language, bool original_dialect)
    : language_(language), is_original_(original_dialect) {
    assert(language.info().quirks.size() < 32);
}

Reference::Run Reference::run(const Sample& sample, QuirkBits toggled, std::optional<std::uint64_t> most_steps,
                              std::string_view name) const {
    const LanguageInfo& info = language_.info();
    Options options;
    options.load_stdlib = sample.needs_library;
    for (std::size_t index = 0; index < info.quirks.size(); ++index)
        if (((toggled >> index & 1) != 0) != is_original_) options.quirks.names.emplace_back(info.quirks[index].name);
    HostSettings settings{.limits = reference_limits, .sandbox = true, .on_warning = [](const Diagnostic&) {}};
    settings.limits.max_steps = most_steps;

    WatchedReader input(sample.input);
    StringWriter output;
    Host host(input, output, no_output(), std::move(settings));
    // With no path, it has no folder to import from.
    const SourcePtr files[] = {std::make_shared<Source>(formatted("{}{}", name, info.extension), sample.source)};
    const Outcome outcome = execute(*language_.make_machine(host, options), files);
    return {{.status = outcome.status, .output = output.take(), .errors = outcome.error ? outcome.error->what() : ""},
            host.refused_action(),
            !outcome.error || outcome.error->kind() == ErrorKind::Runtime || outcome.error->kind() == ErrorKind::Syntax,
            input.was_read,
            host.meter().steps()};
}

std::variant<Vetted, std::string> Reference::vet(Sample sample, std::uint64_t most_steps) const {
    const auto refusal = [](const Run& refused) {
        return formatted("it asks for the shell, a file, the environment or the network (`{}`)",
                         abbreviated(*refused.refused));
    };
    const Run stepped = run(sample, 0, most_steps);
    if (stepped.refused) return refusal(stepped);
    if (!stepped.has_ended) return "it does not end: " + stepped.trial.errors;

    // A rival may well follow the other dialect, and so take a path that ours does not.
    if (every_quirk() != 0)
        if (const Run other = run(sample, every_quirk(), most_steps); other.refused)
            return refusal(other) + " in the other dialect";

    // A user's esokit optimises, and the rival gets the program under another name.
    Run ordinary = run(sample, 0, std::nullopt, "elsewhere/renamed");
    if (ordinary.refused) return refusal(ordinary);
    if (!ordinary.has_ended) return "it does not end: " + ordinary.trial.errors;
    if (!ordinary.is_like(stepped) && !ordinary.is_like(run(sample, 0, std::nullopt)))
        return "its result depends on the name of its file";
    return Vetted(std::move(sample), std::move(ordinary.trial), stepped.steps);
}

std::optional<Trial> Reference::run_toggled(const Vetted& program, QuirkBits toggled) const {
    if (toggled == 0) return program.expected();
    Run other = run(program.sample(), toggled, program.steps_for_variants());
    if (other.refused || !other.has_ended) return std::nullopt;
    return std::move(other.trial);
}

bool Reference::reads_input(const Sample& sample, std::uint64_t most_steps) const {
    return run(sample, 0, most_steps).has_read;
}

std::set<std::string> Reference::undefined_callees(const Sample& sample) const {
    MeteredHost host(no_input(), no_output(), no_output(), {.sandbox = true, .on_warning = [](const Diagnostic&) {}});
    const SourcePtr files[] = {std::make_shared<Source>("program", sample.source)};
    const Analysis analysis = language_.analyse(files, host, {.load_stdlib = sample.needs_library});
    std::set<std::uint32_t> undefined;
    for (const Analysis::Reference& reference : analysis.references)
        if (reference.meanings.empty() && reference.span.source == files[0].get())
            undefined.insert(reference.span.offset);
    std::set<std::string> names;
    for (const Analysis::Call& call : analysis.calls)
        if (call.callee.source == files[0].get() && undefined.contains(call.callee.offset))
            names.emplace(call.callee.text());
    return names;
}

std::vector<std::string> Reference::built_in_names() const {
    Host host(no_input(), no_output(), no_output(), {.sandbox = true});
    return language_.make_machine(host, {})->names();
}

Drawn draw_program(const Language& language, std::uint64_t seed, FeatureSet allowed) {
    const Reference reference(language, false);
    Random further_seeds(~seed);
    for (int attempt = 0; attempt < 100; ++attempt, seed = further_seeds.next()) {
        GeneratedProgram written = reference.generator().write(seed, allowed);
        auto verdict = reference.vet(std::move(written.sample));
        if (Vetted* program = std::get_if<Vetted>(&verdict); program != nullptr && program->is_recordable())
            return {std::move(*program), written.features};
    }
    throw std::logic_error("the generator writes no program that ends");
}

} // namespace esokit::hunt
