#include "driver/compare/presentation.hpp"

#include "tools/json.hpp"

namespace esokit::compare {
namespace {

const char* result_name(bool is_accepted, Agreement agreement) {
    return is_accepted ? "same" : agreement == Agreement::Different ? "different" : "unknown";
}

const char* kind_name(Study::Kind kind) {
    if (kind == Study::Kind::Programs) return "programs";
    return kind == Study::Kind::Quirks ? "quirks" : "implementations";
}

Json json_of(const std::optional<Difference>& place) {
    if (!place) return {};
    Json result = Json::object();
    result.set("offset", place->offset).set("line", place->line).set("column", place->column);
    return result.set("reference_text", place->left).set("text", place->right);
}

Json json_of(const Study& study, const Row& row) {
    const Run& run = row.run;
    const auto if_measured = [&](const Json& value) { return run.has_usage ? value : Json(); };
    Json entry = Json::object();
    entry.set("name", run.label).set("file", run.program->path).set("language", run.program->language->info().name);
    entry.set("size_bytes", run.program->bytes).set("lines", run.program->lines);
    entry.set("end", run.trial.end_name()).set("status", run.trial.was_stopped() ? Json() : Json(run.trial.status));
    entry.set("output_bytes", run.output_bytes).set("stdout", run.trial.output).set("stderr", run.trial.errors);
    entry.set("seconds", run.trial.seconds).set("cpu_seconds", if_measured(run.trial.cpu_seconds));
    entry.set("peak_memory_bytes", if_measured(run.trial.peak_memory_bytes));
    if (run.steps) entry.set("steps", run.steps->steps).set("steps_complete", run.steps->is_complete);
    entry.set("result", result_name(study.accepts(row), row.comparison.agreement));
    return entry.set("verdict", name_of(row.comparison.agreement))
        .set("first_difference", json_of(row.comparison.difference));
}

// `quirks` and `dialect` are the study's own, or those of the series that it stands for.
Json json_of(const Study& study, Json document, std::span<const Quirk* const> quirks, const std::string& dialect) {
    document.set("agree", study.accepts_all()).set("result", result_name(study.accepts_all(), study.agreement()));
    document.set("verdict", name_of(study.agreement()));

    Json names = Json::array();
    for (const Quirk* quirk : quirks) names.add(quirk->name);
    if (study.kind == Study::Kind::Quirks) document.set("depends_on", names);
    if (study.kind == Study::Kind::Implementations)
        document.set("matching_quirks", names).set("matching_dialect", dialect.empty() ? Json() : dialect);

    Json runs = Json::array();
    for (const Row& row : study.rows) runs.add(json_of(study, row));
    return document.set("runs", runs);
}

} // namespace

std::string present_as_json(const Study& study) {
    const Json start = Json::object().set("comparison", kind_name(study.kind));
    return json_of(study, start, study.quirks, study.matching_dialect).text() + "\n";
}

std::string present_as_json(const Series& series) {
    const Study& worst = series.worst().study;
    const std::size_t differing = series.count_differing();
    std::vector<const Quirk*> quirks;
    for (const auto& [quirk, count] : series.quirk_counts())
        if (worst.kind == Study::Kind::Quirks || count == differing) quirks.push_back(quirk);
    std::string dialect;
    for (const auto& [name, count] : series.dialect_counts())
        if (count == differing) dialect = name;

    Json cases = Json::array();
    for (const auto& [given, study] : series.entries) {
        const Json start = Json::object().set("name", given->name).set("input", given->input.substr(0, kept_bytes));
        cases.add(json_of(study, start, study.quirks, study.matching_dialect));
    }
    std::size_t skipped = 0;
    for (const auto& [reason, count] : series.skip_reasons) skipped += count;
    Json document = json_of(worst, Json::object().set("comparison", kind_name(worst.kind)), quirks, dialect);
    return document.set("differing", differing).set("skipped", skipped).set("cases", cases).text() + "\n";
}

} // namespace esokit::compare
