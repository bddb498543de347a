#include "driver/suite/session.hpp"

#include "common/error.hpp"
#include "common/text.hpp"
#include "driver/console.hpp"
#include "driver/signals.hpp"
#include "driver/suite/parallel.hpp"
#include "driver/suite/update.hpp"
#include "tools/suite/shell_words.hpp"

namespace esokit::suite {
namespace {

// How much of a run's output waits for its turn in the report, once it has been judged.
constexpr std::size_t kept_output_bytes = 64 << 10;

void clip(std::string& text) {
    if (text.size() > kept_output_bytes) text = std::string(text, 0, kept_output_bytes);
    text.shrink_to_fit();
}

} // namespace

Session::Session(std::span<const Job> jobs, const SessionSettings& settings, Report& report)
    : jobs_(jobs), settings_(settings), runner_(settings.runner, settings.run), report_(report), results_(jobs.size()),
      is_done_(jobs.size()) {}

Tally Session::run() {
    Meter meter({});
    const InterruptScope interrupts(meter);
    const auto started = Clock::now();
    write(report_.begin(jobs_.size()));
    try {
        for_each_in_parallel(
            jobs_.size(), settings_.threads, [&] { meter.check_stop(); },
            [&](std::size_t index, const Check& check) {
                const Check check_and_show = [&] {
                    check();
                    if (progress_.has_terminal()) show_progress(jobs_[index]);
                };
                check_and_show();
                finish(index, runner_.run(jobs_[index], check_and_show));
            });
    } catch (const Error& error) {
        progress_.clear();
        if (error.kind() != ErrorKind::Interrupted) throw;
        throw with_note(
            error, formatted("{} of {} had run, and {} had failed", done_, counted(jobs_.size(), "case"), failures_));
    }
    tally_.seconds = std::chrono::duration<double>(Clock::now() - started).count();
    progress_.clear();
    write(report_.end(tally_));
    return tally_;
}

void Session::finish(std::size_t index, CaseResult result) {
    const bool may_be_recorded = settings_.run.update && result.trial.end == Trial::End::Exited;
    if (!may_be_recorded) {
        clip(result.trial.output);
        clip(result.trial.errors);
    }
    const std::lock_guard lock(mutex_);
    if (settings_.expected_failures != nullptr) settings_.expected_failures->apply(index, result);
    ++done_;
    failures_ += result.verdict == Verdict::Failed;
    results_[index] = std::move(result);
    is_done_[index] = true;
    report_finished_files();
}

void Session::report_finished_files() {
    while (unbroken_ < jobs_.size() && is_done_[unbroken_]) {
        ++unbroken_;
        if (settings_.run.update) {
            if (unbroken_ < jobs_.size() && jobs_[unbroken_].file == jobs_[reported_].file) continue;
            const std::size_t count = unbroken_ - reported_;
            update_file(jobs_.subspan(reported_, count), std::span(results_).subspan(reported_, count),
                        runner_.subject());
        }
        while (reported_ < unbroken_) report_case(reported_++);
    }
}

void Session::report_case(std::size_t index) {
    const Job& job = jobs_[index];
    const CaseResult result = std::move(results_[index]);
    ReportedCase reported{job, result, {}, {}};
    if (is_failure(result.verdict)) {
        std::vector<std::string> words = settings_.repeat_words;
        words.push_back(as_operand(job.place()));
        if (job.has_named_program()) words.insert(words.end(), {"--program", as_operand(job.program)});
        reported.repeat_command = join_words(words);
        reported.run_command = runner_.command_line(job);
    }
    tally_.add(job, result);
    write(report_.add(reported));
}

void Session::write(std::string_view text) {
    if (text.empty()) return;
    progress_.clear();
    print(text);
}

void Session::show_progress(const Job& job) {
    const std::lock_guard lock(mutex_);
    if (progress_.is_due())
        progress_.show(formatted("[{}/{}] {} failed  {}", done_, jobs_.size(), failures_, visible(job.name)));
}

} // namespace esokit::suite
