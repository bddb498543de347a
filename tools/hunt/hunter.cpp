#include "tools/hunt/hunter.hpp"

#include "common/error.hpp"
#include "common/text.hpp"

#include <algorithm>
#include <bit>
#include <tuple>
#include <utility>

namespace esokit::hunt {
namespace {

bool is_runaway(Symptom symptom) {
    return symptom == Symptom::Hang || symptom == Symptom::Flood;
}

// The symptom, and the bytes at which the outputs part.
std::string first_bytes_that_differ(const Trial& expected, const Trial& actual, Symptom symptom) {
    const auto offset =
        static_cast<std::size_t>(std::ranges::mismatch(expected.output, actual.output).in1 - expected.output.begin());
    if (symptom != Symptom::WrongOutput) return std::string(name_of(symptom));
    return expected.output.substr(offset, 1) + '/' + actual.output.substr(offset, 1);
}

bool is_better_example(const Finding& finding, const Finding& other) {
    const auto measure = [](const Finding& example) {
        const Sample& sample = example.program.sample();
        return std::tuple(!example.is_shrunk, is_runaway(example.symptom), std::ranges::count(sample.source, '\n'),
                          sample.source.size() + sample.input.size());
    };
    return measure(finding) < measure(other);
}

} // namespace

std::uint64_t seed_of_program(std::uint64_t hunt_seed, std::uint64_t index) {
    // 48 bits are enough, and survive a reader that keeps JSON's numbers in doubles.
    return index == 0 ? hunt_seed : Random(Random(hunt_seed).next() + index).next() >> 16;
}

Hunter::Hunter(const Reference& reference, Rival& rival, HuntObserver& observer, const HuntPlan& plan)
    : reference_(reference), rival_(rival), observer_(observer), plan_(plan) {}

void Hunter::hunt() {
    if (!check_rival()) return;
    for (std::uint64_t index = 0; index < plan_.programs && !is_finished();) {
        std::vector<Vetted> batch;
        std::vector<std::uint64_t> seeds;
        for (; index < plan_.programs && batch.size() < 4 * rival_.width(); ++index) {
            const std::uint64_t seed = seed_of_program(plan_.seed, index);
            if (std::optional<Vetted> program = draw(seed)) {
                batch.push_back(std::move(*program));
                seeds.push_back(seed);
            }
        }
        std::vector<Trial> results = run_all(batch);
        for (std::size_t at = 0; at < batch.size() && !is_finished(); ++at)
            compare(batch[at], std::move(results[at]), seeds[at]);
    }
}

// Nothing if the program is of no use in the original dialect.
std::optional<Vetted> Hunter::draw(std::uint64_t seed) const {
    observer_.check();
    Vetted drawn = draw_program(reference_.language(), seed, plan_.features).program;
    if (!reference_.is_original()) return drawn;
    auto verdict = reference_.vet(drawn.sample());
    Vetted* const program = std::get_if<Vetted>(&verdict);
    if (program == nullptr || !program->is_recordable()) return std::nullopt;
    return std::move(*program);
}

void Hunter::examine(const Vetted& program) {
    if (check_rival()) compare(program, run_alone(program, plan_.timeout_seconds), std::nullopt);
}

void Hunter::salvage() {
    if (!pending_) return;
    ++programs_run_;
    ++programs_differing_;
    Finding finding = *std::exchange(pending_, std::nullopt);
    finding.is_shrunk = false;
    if (probable_cause(finding.program, finding.symptom) == nullptr) record(std::move(finding));
}

bool Hunter::is_finished() const {
    return (plan_.stops_at_first && !findings_.empty()) || observer_.is_time_up();
}

// Tries the empty program and one of the core alone. False if the rival fails so badly that there is no more to learn.
bool Hunter::check_rival() {
    const Vetted empty = std::get<Vetted>(reference_.vet({}));
    std::optional<Vetted> plain;
    for (std::uint64_t seed = 0; !plain || plain->expected().output.empty(); ++seed)
        plain = draw_program(reference_.language(), seed, 0).program;
    const Rival::Request requests[] = {{&empty, plan_.timeout_seconds}, {&*plain, plan_.timeout_seconds}};
    const std::vector<Trial> results = rival_.run(requests);

    const Trial &first = results[0], &second = results[1];
    for (const Trial& result : results)
        if (result.end == Trial::End::Exited) usual_seconds_ = std::max(usual_seconds_, result.seconds);
    if (first.end != second.end) return true;
    if (first.end != Trial::End::Exited) {
        programs_run_ = programs_differing_ = 1;
        record({empty, first, symptom_of(empty.expected(), first).value_or(Symptom::Crash), std::nullopt});
        return false;
    }
    const bool is_missing = second.status == 126 || second.status == 127;
    if (first.status == 0 || second.status == 0 || !second.output.empty() || (second.errors.empty() && !is_missing))
        return true;
    const std::string message =
        formatted("the command cannot run: it ends with status {}, even for an empty program", first.status);
    throw suite::with_errors_of(second, usage_error(message));
}

// A hang costs all of its time limit, and shrinking one meets many. So the limit follows the rival's speed, and only a
// finding is held to the full one.
double Hunter::patience_for(const Vetted& program) const {
    constexpr double seconds_per_step = 20e-6;
    return std::min(plan_.timeout_seconds,
                    0.15 + 4 * usual_seconds_ + seconds_per_step * static_cast<double>(program.steps()));
}

Trial Hunter::run_alone(const Vetted& program, double seconds) {
    const Rival::Request request{&program, seconds};
    ++rival_runs_;
    return std::move(rival_.run({&request, 1}).front());
}

std::vector<Trial> Hunter::run_all(std::span<const Vetted> programs) {
    std::vector<Rival::Request> requests;
    for (const Vetted& program : programs) requests.push_back({&program, patience_for(program)});
    std::vector<Trial> results = rival_.run(requests);
    rival_runs_ += results.size();
    for (const Trial& result : results)
        if (result.end == Trial::End::Exited) usual_seconds_ += (result.seconds - usual_seconds_) / 8;
    return results;
}

std::optional<Symptom> Hunter::unexplained_symptom(const Vetted& program, const Trial& actual) const {
    const std::optional<Symptom> symptom = symptom_of(program.expected(), actual);
    if (!symptom) return std::nullopt;
    const std::optional<Trial> with_quirks = reference_.run_toggled(program, rival_quirks_);
    return with_quirks ? symptom_of(*with_quirks, actual) : std::nullopt;
}

void Hunter::compare(const Vetted& program, Trial actual, std::optional<std::uint64_t> seed) {
    // On a busy machine, many a hang is only a slow start.
    if (actual.end == Trial::End::TimedOut && actual.seconds < plan_.timeout_seconds &&
        (probable_cause(program, Symptom::Hang) == nullptr || can_afford_doubt(program, actual, Symptom::Hang)))
        actual = run_alone(program, std::min(plan_.timeout_seconds, 4 * patience_for(program)));
    if (!investigate(program, actual, seed)) {
        actual = run_alone(program, plan_.timeout_seconds);
        if (actual.end == Trial::End::TimedOut)
            record({program, actual, Symptom::Hang, seed, false});
        else
            investigate(program, actual, seed);
    }
    ++programs_run_;
    if (symptom_of(program.expected(), actual)) ++programs_differing_;
}

// Puts a difference, if there is one, down to a new or a known finding. False if it seemed a hang, and was shrunk to a
// program that ends.
bool Hunter::investigate(const Vetted& program, const Trial& actual, std::optional<std::uint64_t> seed) {
    constexpr std::uint64_t most_runs_in_doubt = 400;
    if (!symptom_of(program.expected(), actual) || put_down_to_quirks(program, actual, seed)) return true;
    const std::optional<Symptom> symptom = unexplained_symptom(program, actual);
    if (!symptom) return true;

    const bool seems_known = probable_cause(program, *symptom) != nullptr;
    if (const std::optional<Vetted> rest = seems_known ? without_known_causes(program, *symptom) : std::nullopt) {
        const Trial result = run_alone(*rest, patience_for(*rest));
        if (unexplained_symptom(*rest, result) == symptom) return investigate(*rest, result, seed);
    }

    pending_ = Finding{program, actual, *symptom, seed};
    bool is_shrunk = false;
    if (!seems_known || can_afford_doubt(program, actual, *symptom)) {
        differences_seen_.insert(first_bytes_that_differ(program.expected(), actual, *symptom));
        is_shrunk = shrink_pending(seems_known ? most_runs_in_doubt : UINT64_MAX);
    }
    if (!is_shrunk) {
        if (Finding* const probable = probable_cause(pending_->program, pending_->symptom)) {
            wasted_runs_ += std::exchange(shrinking_runs_, 0);
            ++probable->programs;
            pending_.reset();
            return true;
        }
        shrink_pending(UINT64_MAX); // What made it seem known has been cut away.
    }
    Trial again = run_alone(pending_->program, plan_.timeout_seconds);
    Finding finding = *std::exchange(pending_, std::nullopt);
    finding.is_repeatable = symptom_of(finding.program.expected(), again).has_value();
    if (finding.symptom == Symptom::Hang) {
        if (again.end != Trial::End::TimedOut) return false;
        finding.actual = std::move(again);
    }

    const QuirkBits quirks_before = rival_quirks_;
    if (!put_down_to_quirks(finding.program, finding.actual, seed)) record(std::move(finding));
    // Shrinking may come upon a quirk, behind which the program has more to show.
    return rival_quirks_ == quirks_before || is_finished() || investigate(program, actual, seed);
}

// Shrinking can get stuck. Here it costs the rival nothing, so a hunt then starts again from other programs.
Hunter::Example Hunter::smallest_example(const QuirkSuspect& suspect, const Example& start) const {
    constexpr std::ptrdiff_t enough_lines = 7;
    constexpr std::uint64_t most_programs = 100;
    const auto lines = [](const Vetted& program) { return std::ranges::count(program.sample().source, '\n'); };
    Example best{suspect.shrink(start.program), start.seed};
    int restarts_left = start.seed ? 3 : 0;
    for (std::uint64_t index = 1; restarts_left > 0 && index <= most_programs && lines(best.program) > enough_lines;
         ++index) {
        const std::uint64_t seed = seed_of_program(start.seed.value_or(0), index);
        const std::optional<Vetted> other = draw(seed);
        if (!other || !suspect.is_shown_by(*other)) continue;
        --restarts_left;
        if (Vetted small = suspect.shrink(*other); lines(small) < lines(best.program)) best = {std::move(small), seed};
    }
    return best;
}

// Whether the rival does without the suspect on some unrelated program that would show it. The programs are shrunk
// first, so that the rival's other faults seldom get in the way.
bool Hunter::refutes(const QuirkSuspect& suspect) {
    constexpr std::uint64_t most_programs = 300;
    int controls_left = 3;
    for (std::uint64_t index = 1; controls_left > 0 && index <= most_programs; ++index) {
        const std::optional<Vetted> drawn = draw(seed_of_program(~plan_.seed, index));
        if (!drawn || !suspect.is_shown_by(*drawn)) continue;
        --controls_left;
        const Vetted control = suspect.shrink(*drawn);
        if (suspect.is_refuted_by(control, run_alone(control, patience_for(control)))) return true;
    }
    return false;
}

// A quirk can fit one result by chance, as when it gives the status 1 and so does an error of the rival's.
QuirkBits Hunter::quirks_behind(const Vetted& program, const Trial& actual) {
    const QuirkBits quirks = explaining_quirks(reference_, program, actual, rival_quirks_, refuted_quirks_);
    for (QuirkBits left = quirks & ~rival_quirks_ & ~controlled_quirks_; left != 0; left &= left - 1) {
        const QuirkBits bit = QuirkBits{1} << std::countr_zero(left);
        controlled_quirks_ |= bit;
        if (!refutes({reference_, quirks | rival_quirks_, bit, [this] { observer_.check(); }})) continue;
        refuted_quirks_ |= bit;
        return quirks_behind(program, actual);
    }
    return quirks;
}

// Each quirk that is news gets a finding. It is shrunk with esokit in the rival's place, then checked on the rival.
bool Hunter::put_down_to_quirks(const Vetted& program, const Trial& actual, std::optional<std::uint64_t> seed) {
    const QuirkBits quirks = quirks_behind(program, actual);
    for (QuirkBits left = quirks; left != 0; left &= left - 1) {
        const int index = std::countr_zero(left);
        const QuirkBits bit = QuirkBits{1} << index;
        const Quirk* const quirk = &reference_.language().info().quirks[index];
        if ((rival_quirks_ & bit) != 0) {
            ++std::ranges::find(findings_, quirk, &Finding::quirk)->programs;
            continue;
        }
        const QuirkSuspect suspect(reference_, quirks | rival_quirks_, bit, [this] { observer_.check(); });
        const Example example = smallest_example(suspect, {program, seed});
        const Vetted& small = example.program;
        Trial result = run_alone(small, plan_.timeout_seconds);
        if (!suspect.is_confirmed_by(small, result)) return false;
        const Symptom symptom = symptom_of(small.expected(), result).value_or(Symptom::WrongOutput);
        rival_quirks_ |= bit;
        record({small, std::move(result), symptom, example.seed, true, quirk});
        if (plan_.stops_at_first) break;
    }
    return quirks != 0;
}

// Of the findings whose every construct the program has, the one that shrinking has led to most often.
Finding* Hunter::probable_cause(const Vetted& program, Symptom symptom) {
    const Signature signature(reference_, program, symptom);
    Finding* probable = nullptr;

    for (Finding& finding : findings_) {
        const auto may_explain = [&](const Signature& known) { return known.may_explain(signature); };
        if (std::ranges::any_of(finding.signatures, may_explain) &&
            (probable == nullptr || finding.signatures.size() > probable->signatures.size()))
            probable = &finding;
    }
    return probable;
}

// The program without a construct of each finding that may explain it, if what is left ends.
std::optional<Vetted> Hunter::without_known_causes(const Vetted& program, Symptom symptom) {
    const Notation& notation = reference_.generator().notation();
    const Signature signature(reference_, program, symptom);
    Sample sample = program.sample();
    for (const Finding& finding : findings_) {
        for (const Signature& known : finding.signatures) {
            if (!known.may_explain(signature)) continue;
            // Of those that are tokens, the rarest takes the least with it.
            const Draft draft{sample, notation, {}};
            Edit least;
            for (const std::string& construct : known.telling) {
                Edit edit = delete_every(draft, construct);
                if (!edit.source.empty() && (least.source.empty() || edit.source.size() < least.source.size()))
                    least = std::move(edit);
            }
            sample = least.applied_to(sample);
        }
    }
    if (sample == program.sample()) return std::nullopt;
    auto verdict = reference_.vet(std::move(sample), program.steps_for_variants());
    Vetted* const rest = std::get_if<Vetted>(&verdict);
    if (rest == nullptr || !rest->is_recordable() || probable_cause(*rest, symptom) != nullptr ||
        !reference_.undefined_callees(rest->sample()).empty())
        return std::nullopt;
    return std::move(*rest);
}

// A difference that seems known is shrunk all the same while few runs have been wasted so, and a few more may be if the
// outputs part in a new way.
bool Hunter::can_afford_doubt(const Vetted& program, const Trial& actual, Symptom symptom) const {
    if (differences_seen_.contains(first_bytes_that_differ(program.expected(), actual, symptom)))
        return wasted_runs_ < programs_run_ / 4;
    return wasted_runs_ < 100 + programs_run_ / 2;
}

// False if it gave up.
bool Hunter::shrink_pending(std::uint64_t most_runs) {
    constexpr std::uint64_t runs_per_hang = 5;
    struct GivenUp {};
    shrinking_runs_ = 0;
    const auto judge = [&](std::span<const Vetted> candidates) -> std::optional<std::size_t> {
        std::vector<Trial> results = run_all(candidates);
        for (std::size_t index = 0; index < results.size(); ++index) {
            if (shrinking_runs_ >= most_runs) throw GivenUp();
            shrinking_runs_ += results[index].end == Trial::End::TimedOut ? runs_per_hang : 1;
            // It must not slip to another fault, but any symptom is quicker to work with than a hang.
            const std::optional<Symptom> symptom = unexplained_symptom(candidates[index], results[index]);
            if (!symptom || (symptom != pending_->symptom && !is_runaway(pending_->symptom))) continue;
            pending_ = Finding{candidates[index], std::move(results[index]), *symptom, pending_->seed};
            return index;
        }
        return std::nullopt;
    };
    const bool needs_output = pending_->symptom == Symptom::WrongOutput;
    try {
        Shrinker(reference_, pending_->program, {judge, rival_.width(), [this] { observer_.check(); }, needs_output})
            .run();
    } catch (const GivenUp&) {
        return false;
    }
    return true;
}

void Hunter::record(Finding finding) {
    if (finding.quirk == nullptr) {
        const Signature signature(reference_, finding.program, finding.symptom);
        const auto known = std::ranges::find_if(findings_, [&](const Finding& other) {
            if (!finding.is_repeatable || !other.is_repeatable) return finding.is_repeatable == other.is_repeatable;
            return other.quirk == nullptr &&
                   Signature(reference_, other.program, other.symptom).has_cause_of(signature);
        });
        if (known != findings_.end()) {
            wasted_runs_ += std::exchange(shrinking_runs_, 0);
            ++known->programs;
            known->signatures.push_back(signature);
            if (!is_better_example(finding, *known)) return;
            finding.signatures = std::move(known->signatures);
            finding.programs = known->programs;
            *known = std::move(finding);
            return observer_.keep(static_cast<std::size_t>(known - findings_.begin()), *known);
        }
        finding.signatures.push_back(signature);
    }
    shrinking_runs_ = 0;
    findings_.push_back(std::move(finding));
    observer_.keep(findings_.size() - 1, findings_.back());
}

} // namespace esokit::hunt
