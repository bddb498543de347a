#include "driver/suite/reports/report.hpp"

#include "common/error.hpp"
#include "common/host/files.hpp"
#include "common/text.hpp"
#include "driver/suite/reports/markup.hpp"
#include "tools/suite/lines.hpp"

namespace esokit::suite {
namespace {

constexpr std::size_t most_listed_bytes = 16 << 10;

// The policy is a second guard: the page has no script, and asks for nothing.
constexpr std::string_view page_start = R"(<!DOCTYPE html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">
<title>Conformance report</title>
<style>
:root { color-scheme: light dark; --good: #1a7f37; --bad: #cf222e; --line: #8884; --shade: #8881 }
@media (prefers-color-scheme: dark) { :root { --good: #56d364; --bad: #ff7b72 } }
body { font: 16px/1.5 system-ui, sans-serif; max-width: 64rem; margin: 2rem auto; padding: 0 1rem }
h2, h3, summary, thead th { overflow-wrap: anywhere }
.scores { overflow-x: auto }
table { border-collapse: collapse; width: 100% }
th, td { border-bottom: 1px solid var(--line); padding: .25rem .75rem; text-align: left }
tbody th { font-weight: normal }
td { font-variant-numeric: tabular-nums; white-space: nowrap }
tfoot { font-weight: bold }
.bar { display: inline-block; width: 4rem; height: .5rem; margin-right: .6rem; background: var(--bad) }
.bar span { display: block; height: 100%; background: var(--good) }
details { border: 1px solid var(--line); border-radius: .4rem; margin: .5rem 0; padding: .4rem .8rem }
summary { cursor: pointer }
h4 { margin: .8rem 0 .2rem }
pre { background: var(--shade); margin: 0; overflow-x: auto; padding: .6rem; tab-size: 4 }
del { color: var(--bad); text-decoration: none }
ins { color: var(--good); text-decoration: none }
small { opacity: .75 }
</style>
</head>
<body>
<h1>Conformance report</h1>
)";

// A tab stays one, since it is SaHuTOrEPoL's indent.
std::string listing_block(std::string_view title, std::string_view text) {
    if (text.empty()) return {};
    std::string body;
    for (std::string_view rest = text.substr(0, most_listed_bytes); !rest.empty();) {
        const std::string_view piece = rest.substr(0, rest.find('\t'));
        body += markup_escaped(piece) + (piece.size() < rest.size() ? "\t" : "");
        rest.remove_prefix(std::min(piece.size() + 1, rest.size()));
    }
    if (text.size() > most_listed_bytes) body += "\n...";
    return formatted("<h4>{}</h4>\n<pre>\n{}</pre>\n", title, body);
}

std::string diff_block(std::string_view diff) {
    if (diff.empty()) return {};
    std::string body;
    for (const std::string_view row : lines_of(diff))
        body += formatted("<{0}>{1}</{0}>",
                          row[0] == '-'   ? "del"
                          : row[0] == '+' ? "ins"
                                          : "span",
                          markup_escaped(row));
    return formatted("<h4>Output: <del>-expected</del>, <ins>+actual</ins></h4>\n<pre>{}</pre>\n", body);
}

std::string program_text(const std::string& path) {
    try {
        return normalise_text(read_file(path));
    } catch (const Error& error) {
        return error.what();
    }
}

std::string failure_block(const ReportedCase& reported) {
    const CaseResult& result = reported.result;
    return formatted("<details>\n<summary><code>{}</code>: {}{}</summary>\n", markup_escaped(reported.job.name),
                     markup_escaped(reported.message()),
                     result.verdict == Verdict::FailedAsExpected ? " <small>(expected)</small>" : "") +
           listing_block("Program", program_text(reported.job.program)) +
           listing_block("Input", reported.job.test->input) + diff_block(result.judgement.diff) +
           listing_block("Standard error", result.trial.errors) + listing_block("To repeat", reported.repeat_command) +
           "</details>\n";
}

std::string score_cell(const Score& score, const std::string& link) {
    const std::string skipped = score.skipped == 0 ? "" : formatted(" <small>{} skipped</small>", score.skipped);
    if (score.run == 0) return formatted("<td>{}</td>", skipped);
    std::string text = formatted("{} of {}", score.passed, score.run);
    if (!link.empty()) text = formatted(R"(<a href="#{}">{}</a>)", link, text);
    return formatted(R"(<td><span class="bar"><span style="width:{}%"></span></span>{}{}</td>)",
                     100 * score.passed / score.run, text, skipped);
}

// One page, with a column for each session. The scores stand first, so nothing is written until the last has ended.
class HtmlReport final : public Report {
public:
    explicit HtmlReport(const std::vector<std::string>& titles) {
        for (const std::string& title : titles) columns_.push_back({markup_escaped(title)});
    }

    std::string add(const ReportedCase& reported) override {
        if (is_failure(reported.result.verdict))
            columns_[finished_].failures[reported.job.section()] += failure_block(reported);
        return {};
    }

    std::string end(const Tally& tally) override {
        columns_[finished_++].tally = tally;
        if (finished_ < columns_.size()) return {};
        std::string page = std::string(page_start) + scores();
        for (const Column& column : columns_) page += failures_of(column);
        return page + "</body>\n</html>\n";
    }

private:
    struct Column {
        std::string title;
        Tally tally = {};
        std::map<std::string, std::string> failures = {}; // By section.
    };

    std::string anchor(const Column& column, const std::string& section) const {
        const auto found = column.failures.find(section);
        if (found == column.failures.end()) return {};
        return formatted("failures-{}-{}", &column - columns_.data(), std::distance(column.failures.begin(), found));
    }

    std::string scores() const {
        std::string table = "<div class=\"scores\">\n<table>\n<thead><tr><th scope=\"col\">Section</th>";
        for (const Column& column : columns_)
            table += formatted(R"(<th scope="col"><code>{}</code></th>)", column.title);
        table += "</tr></thead>\n<tbody>\n";
        for (const auto& entry : columns_.front().tally.sections) {
            const std::string& section = entry.first;
            table += formatted(R"(<tr><th scope="row">{}</th>)", markup_escaped(section));
            for (const Column& column : columns_)
                table += score_cell(column.tally.sections.at(section), anchor(column, section));
            table += "</tr>\n";
        }
        table += "</tbody>\n<tfoot><tr><th scope=\"row\">All</th>";
        for (const Column& column : columns_) table += score_cell(column.tally.total(), {});
        return table + "</tr></tfoot>\n</table>\n</div>\n";
    }

    std::string failures_of(const Column& column) const {
        std::string text = formatted("<h2><code>{}</code></h2>\n<pre>{}</pre>\n", column.title,
                                     markup_escaped(column.tally.summary()));
        for (const auto& [section, blocks] : column.failures)
            text += formatted("<h3 id=\"{}\">{}</h3>\n{}", anchor(column, section), markup_escaped(section), blocks);
        return text;
    }

    std::vector<Column> columns_;
    std::size_t finished_ = 0;
};

} // namespace

std::unique_ptr<Report> make_html_report(const std::vector<std::string>& titles) {
    return std::make_unique<HtmlReport>(titles);
}

} // namespace esokit::suite
