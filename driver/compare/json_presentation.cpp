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
    const auto if_measured = [&](const Json& value) { return run.trial.was_stopped() ? Json() : value; };
    Json entry = Json::object();
    entry.set("name", run.label).set("file", run.program->path).set("language", run.program->language->info().name);
    entry.set("size_bytes", run.program->bytes).set("lines", run.program->lines);
    entry.set("end", run.trial.end_name()).set("status", if_measured(run.trial.status));
    entry.set("output_bytes", run.output.size()).set("stderr", run.trial.errors);
    entry.set("seconds", run.trial.seconds).set("cpu_seconds", if_measured(run.trial.cpu_seconds));
    entry.set("peak_memory_bytes", if_measured(run.trial.peak_memory_bytes));
    if (run.steps) entry.set("steps", run.steps->steps).set("steps_complete", run.steps->is_complete);
    entry.set("result", result_name(study.accepts(row), row.comparison.agreement));
    return entry.set("verdict", name_of(row.comparison.agreement))
        .set("first_difference", json_of(row.comparison.difference));
}

} // namespace

std::string present_as_json(const Study& study) {
    Json document = Json::object();
    document.set("comparison", kind_name(study.kind)).set("agree", study.accepts_all());
    document.set("result", result_name(study.accepts_all(), study.agreement()));
    document.set("verdict", name_of(study.agreement()));

    Json quirks = Json::array();
    for (const Quirk* quirk : study.quirks) quirks.add(quirk->name);
    if (study.kind == Study::Kind::Quirks) document.set("depends_on", quirks);
    if (study.kind == Study::Kind::Implementations) {
        document.set("matching_quirks", quirks);
        document.set("matching_dialect", study.matching_dialect.empty() ? Json() : study.matching_dialect);
    }

    Json runs = Json::array();
    for (const Row& row : study.rows) runs.add(json_of(study, row));
    return document.set("runs", runs).text() + "\n";
}

} // namespace esokit::compare
