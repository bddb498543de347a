#include "driver/hunt/report.hpp"

#include "common/text.hpp"
#include "driver/suite/runner.hpp"
#include "tools/compare/difference.hpp"
#include "tools/json.hpp"
#include "tools/suite/lines.hpp"
#include "tools/suite/shell_words.hpp"
#include "tools/words.hpp"

#include <algorithm>
#include <cstring>

namespace esokit::hunt {
namespace {

constexpr std::size_t most_reported_bytes = std::size_t{1} << 16;

// The part from a little before byte `focus`, in quotes.
std::string quoted_excerpt(std::string_view text, std::size_t focus = 0) {
    constexpr std::size_t lead = 20, width = 70;
    const std::size_t start = focus > width - lead ? compare::character_start(text, focus - lead) : 0;
    const std::size_t end = text.size() > start + width ? compare::character_start(text, start + width) : text.size();
    return formatted("{}\"{}\"{}", start > 0 ? "..." : "", compare::spelled_out(text.substr(start, end - start)),
                     end < text.size() ? "..." : "");
}

// The line of a message or a traceback that most likely says what went wrong.
std::string_view gist_of(std::string_view errors) {
    std::string_view first, naming_error;
    for (std::string_view line : suite::lines_of(errors)) {
        line = without_blanks(suite::without_newline(line));
        if (first.empty()) first = line;
        if (to_lower_ascii(line).find("error:") != std::string::npos) naming_error = line;
    }
    return naming_error.empty() ? first : naming_error;
}

std::string describe_run(const Trial& run, std::size_t focus) {
    std::string printed = run.output.empty() ? "prints nothing" : "prints " + quoted_excerpt(run.output, focus);
    switch (run.end) {
    case Trial::End::Crashed: return formatted("{}, and crashes ({})", printed, strsignal(run.status - 128));
    case Trial::End::TimedOut: return formatted("{}, and has not ended after {:.1f} s", printed, run.seconds);
    case Trial::End::Flooded: return printed + ", and floods its output";
    case Trial::End::Exited:
    case Trial::End::NotStarted: break;
    }
    if (run.status == 0) return printed;
    const std::string_view gist = gist_of(run.errors);
    return formatted("{}, and ends with status {}{}{}", printed, run.status, gist.empty() ? "" : ": ",
                     abbreviated(gist, 100));
}

// Tabs stay, since one language indents with them.
std::string listing(std::string_view source) {
    constexpr std::size_t most_lines = 40;
    const std::vector<std::string_view> lines = suite::lines_of(source);
    std::string text = lines.empty() ? "      (an empty program)\n" : "";
    for (std::string_view line : std::span(lines).first(std::min(lines.size(), most_lines))) {
        const std::size_t indent = std::min(line.find_first_not_of(" \t"), line.size());
        text += formatted("    | {}{}\n", line.substr(0, indent),
                          abbreviated(suite::without_newline(line.substr(indent)), 400));
    }
    if (lines.size() > most_lines) text += formatted("      ... {} more\n", counted(lines.size() - most_lines, "line"));
    return text;
}

std::string describe_finding(const HuntResult& result, std::size_t index) {
    const Finding& finding = result.hunter.findings()[index];
    const FindingsFolder::Saved& saved = result.folder.saved(index);
    const Sample& sample = finding.program.sample();
    const std::size_t focus = compare::common_prefix_size(finding.program.expected().output, finding.actual.output);

    std::string text = formatted("{}\n  {}\n", visible(saved.program), headline(finding, result.reference));
    text += listing(sample.source);
    if (!sample.input.empty()) text += formatted("  input:       {}\n", quoted_excerpt(sample.input));
    text += formatted("  esokit:      {}\n  the command: {}\n", describe_run(finding.program.expected(), focus),
                      describe_run(finding.actual, focus));
    if (finding.seed)
        text +=
            formatted("  Shrunk from seed {}{}.\n", *finding.seed,
                      finding.programs > 1 ? formatted("; {} programs seem to have this cause", finding.programs) : "");
    if (!finding.is_shrunk) text += "  It is not fully shrunk; `esokit shrink` can go on with it.\n";
    if (saved.test.empty())
        text += formatted("  It has no .test file, which cannot hold a carriage return, input without a final newline, "
                          "or the status 2 or 4.\n  Its input is in {}.\n",
                          visible(saved.input));
    return text + '\n';
}

std::string replay_command(const HuntResult& result) {
    std::vector<std::string> words{suite::own_command_name(), "test", suite::as_operand(result.folder.path()),
                                   "--against", result.against};
    if (result.reference.is_original()) words.insert(words.end(), {"--dialect", "original"});
    const auto needs_library = [](const Finding& finding) { return finding.program.sample().needs_library; };
    if (std::ranges::any_of(result.hunter.findings(), needs_library))
        words.push_back("--forward=" + result.library_form);
    return suite::join_words(words);
}

Json json_of(const Trial& run) {
    return Json::object()
        .set("end", run.end_name())
        .set("status", run.status)
        .set("stdout", std::string_view(run.output).substr(0, most_reported_bytes))
        .set("message", run.errors);
}

} // namespace

std::string headline(const Finding& finding, const Reference& reference) {
    if (finding.quirk != nullptr)
        return formatted("The command {} the quirk {}: {}", reference.is_original() ? "lacks" : "has",
                         finding.quirk->name, finding.quirk->summary);
    if (!finding.is_repeatable) return "The command does not always do the same: it differed, and then it did not.";
    constexpr std::string_view sentences[] = {
        "The output differs",           "The exit status differs", "The command fails on a valid program",
        "The command misses an error",  "The command crashes",     "The command does not end",
        "The command floods its output"};
    std::string uses;
    for (const std::string& construct : Signature(reference, finding.program, finding.symptom).constructs)
        if (!construct.starts_with(Signature::error_mark))
            uses += formatted("{}{}", uses.empty() ? " The program uses: " : "  ", abbreviated(construct, 30));
    return formatted("{}.{}", sentences[static_cast<std::size_t>(finding.symptom)], uses);
}

std::string text_report(const HuntResult& result) {
    const Hunter& hunter = result.hunter;
    const std::size_t count = hunter.findings().size();
    std::string text;
    for (std::size_t index = 0; index < count; ++index) text += describe_finding(result, index);
    if (result.was_interrupted) text += "Interrupted. ";
    if (result.seed)
        text += formatted("{} in {:.1f} s: {}.\n", counted(hunter.programs_run(), "program"), result.seconds,
                          count == 0
                              ? "no difference"
                              : formatted("{} differed, for {}", hunter.programs_differing(), counted(count, "cause")));
    else if (count == 0)
        text += result.was_interrupted ? "Nothing was found yet.\n" : "The command does the same as esokit.\n";
    if (count > 0) text += formatted("To try {} again: {}\n", count == 1 ? "it" : "them", replay_command(result));
    return text;
}

std::string json_report(const HuntResult& result) {
    const auto or_null = [](const std::string& text) { return text.empty() ? Json() : Json(text); };
    Json findings = Json::array();
    for (std::size_t index = 0; index < result.hunter.findings().size(); ++index) {
        const Finding& finding = result.hunter.findings()[index];
        const Sample& sample = finding.program.sample();
        Json constructs = Json::array();
        for (const std::string& construct : Signature(result.reference, finding.program, finding.symptom).constructs)
            constructs.add(construct);
        findings.add(Json::object()
                         .set("program", result.folder.saved(index).program)
                         .set("test", or_null(result.folder.saved(index).test))
                         .set("symptom", name_of(finding.symptom))
                         .set("quirk", finding.quirk != nullptr ? Json(finding.quirk->name) : Json())
                         .set("constructs", constructs)
                         .set("source", sample.source)
                         .set("input", sample.input)
                         .set("expected", json_of(finding.program.expected()))
                         .set("actual", json_of(finding.actual))
                         .set("shrunk", finding.is_shrunk)
                         .set("repeatable", finding.is_repeatable)
                         .set("seed", finding.seed ? Json(*finding.seed) : Json())
                         .set("programs", finding.programs));
    }
    return Json::object()
               .set("language", result.reference.language().info().name)
               .set("dialect", result.reference.is_original() ? "original" : "spec")
               .set("seed", result.seed ? Json(*result.seed) : Json())
               .set("programs", result.hunter.programs_run())
               .set("differing", result.hunter.programs_differing())
               .set("seconds", result.seconds)
               .set("interrupted", result.was_interrupted)
               .set("findings", findings)
               .text() +
           '\n';
}

} // namespace esokit::hunt
