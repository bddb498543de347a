#include "driver/hunt/session.hpp"

#include "common/error.hpp"
#include "common/text.hpp"
#include "driver/console.hpp"
#include "driver/hunt/command_rival.hpp"
#include "driver/hunt/report.hpp"
#include "driver/signals.hpp"
#include "driver/suite/parallel.hpp"
#include "driver/suite/progress_line.hpp"

#include <algorithm>
#include <chrono>

namespace esokit::hunt {
namespace {

struct OutOfTime {};

class HuntSession final : public HuntObserver {
public:
    HuntSession(const Reference& reference, const SessionOptions& options, const HuntPlan& plan)
        : reference_(reference), options_(options), plan_(plan),
          rival_(options.against.value_or(""), options.library_form.value_or("--stdlib"), reference.language(), jobs(),
                 [this] { check_stop(); }),
          folder_(options.folder.value_or("findings"), options.folder.has_value(), reference),
          hunter_(reference, rival_, *this, plan) {}

    int run(const Vetted* program) {
        const InterruptScope interruptible(meter_);
        is_hunt_ = program == nullptr;
        std::optional<Error> failure;
        try {
            if (program != nullptr)
                hunter_.examine(*program);
            else
                hunter_.hunt();
        } catch (const OutOfTime&) {
            if (hunter_.programs_run() == 0 && hunter_.shrinking() == nullptr && hunter_.findings().empty())
                failure = usage_error("the command ran no program within --time");
        } catch (const Error& error) {
            failure = error;
        }
        hunter_.salvage();
        progress_.clear();

        const bool was_interrupted = failure && failure->kind() == ErrorKind::Interrupted;
        if (!failure || was_interrupted || !hunter_.findings().empty()) {
            const HuntResult result{reference_,
                                    hunter_,
                                    folder_,
                                    options_.against.value_or(""),
                                    options_.library_form.value_or(""),
                                    program == nullptr ? std::optional(plan_.seed) : std::nullopt,
                                    elapsed(),
                                    was_interrupted};
            print(options_.format == "json" ? json_report(result) : text_report(result));
        }
        if (failure) throw Error(*failure);
        return hunter_.findings().empty() ? 0 : 1;
    }

private:
    std::size_t jobs() const {
        constexpr std::uint64_t most = 128; // Each holds several descriptors.
        return static_cast<std::size_t>(std::min(options_.jobs.value_or(suite::processor_count()), most));
    }
    double elapsed() const {
        return std::chrono::duration<double>(std::chrono::steady_clock::now() - started_).count();
    }
    bool is_time_up() const override { return options_.seconds && elapsed() >= *options_.seconds; }

    // What is being shrunk when the time is up gets a little more.
    void check_stop() const {
        constexpr double most_grace_seconds = 5;
        meter_.check_stop();
        if (options_.seconds && elapsed() >= *options_.seconds + std::min(*options_.seconds / 2, most_grace_seconds))
            throw OutOfTime();
    }

    void check() override {
        check_stop();
        constexpr double seconds_between_lines = 5; // Where there is no terminal.
        const double now = elapsed();
        if (progress_.is_due()) progress_.show(formatted("{:.0f} s: {}", now, progress()));
        if (progress_.has_terminal() || now < logged_at_ + seconds_between_lines) return;
        logged_at_ = now;
        print_error(formatted("{:.0f} s: {}\n", now, progress()));
    }

    std::string progress() const {
        std::string text = is_hunt_ ? formatted("{}, {}", counted(hunter_.programs_run(), "program"),
                                                counted(hunter_.findings().size(), "finding"))
                                    : counted(hunter_.rival_runs(), "run");
        const Vetted* program = hunter_.shrinking();
        if (program == nullptr) return text;
        const Sample& sample = program->sample();
        text += formatted("; shrinking, at {}", counted(sample.source.size(), "byte"));
        return sample.input.empty() ? text : formatted("{} and {} of input", text, sample.input.size());
    }

    void keep(std::size_t index, const Finding& finding) override {
        const std::string path = folder_.save(index, finding).program;
        if (index < announced_) return;
        ++announced_;
        progress_.clear();
        print_error(formatted("{:.0f} s: found {}\n", elapsed(), visible(path)));
    }

    const Reference& reference_;
    const SessionOptions& options_;
    HuntPlan plan_;
    Meter meter_{Limits{}}; // Only for the signals.
    std::chrono::steady_clock::time_point started_ = std::chrono::steady_clock::now();
    suite::ProgressLine progress_;
    bool is_hunt_ = true;
    double logged_at_ = 0;
    std::size_t announced_ = 0;
    CommandRival rival_;
    FindingsFolder folder_;
    Hunter hunter_;
};

} // namespace

void SessionOptions::declare(CommandLine& line) {
    const auto into = [](auto& target, auto parse) {
        return [&target, parse](const std::string& text) { target = parse(text); };
    };
    const auto use_library = [this] { library_form = library_form.value_or("--stdlib"); };
    line.text("--against", "COMMAND", against, "The other implementation; {} stands for the program");
    line.text("--out", "DIR", folder, "Where to leave each finding and its .test file (default: findings)");
    line.option("--time", "SECONDS", into(seconds, parse_seconds), "Stop after this long");
    line.option("--timeout", "SECONDS", into(timeout_seconds, parse_seconds),
                "A run of the command that takes longer is a hang (default: 5)");
    line.option("-j,--jobs", "N", into(jobs, parse_count), "Run this many at once (default: one for each processor)");
    line.choice("--dialect", {"spec", "original"}, dialect, "The dialect that the command should follow");
    line.choice("--format", {"text", "json"}, format, "How to write the report");
    line.flag("--stdlib", use_library, "Use the $htriped library; the command gets --stdlib before such a program");
    line.text("--forward", "FLAG", library_form, "The same, and how the command takes it: --stdlib or shtriped.st");
}

void SessionOptions::check(const Language& language) const {
    if (!against) throw usage_error("name the other implementation: --against 'COMMAND {}'");
    if (jobs == 0U) throw usage_error("at least one program must run at a time");
    if (!library_form) return;
    const std::string flags[] = {"--stdlib"};
    if (suite::ForwardedFlags({*library_form}).obstacle_in(flags, language.info()))
        throw usage_error(
            formatted("only --stdlib or the library's file can be passed on, not `{}`", visible(*library_form)));
    if (language.info().preloaded_library.empty())
        throw usage_error(formatted("--stdlib means nothing to {}", language.info().title));
}

int run_session(const Reference& reference, const SessionOptions& options, HuntPlan plan, const Vetted* program) {
    // A hang must show within the time that there is.
    if (options.seconds) plan.timeout_seconds = std::clamp(*options.seconds / 4, 0.5, plan.timeout_seconds);
    plan.timeout_seconds = options.timeout_seconds.value_or(plan.timeout_seconds);
    return HuntSession(reference, options, plan).run(program);
}

} // namespace esokit::hunt
