#include "common/error.hpp"
#include "common/execute.hpp"
#include "embed/session.hpp"
#include "esokit/esokit.hpp"
#include "tools/languages.hpp"

namespace esokit {
namespace {

Outcome run_on(Host& host, const Script& script, const Settings& settings) {
    try {
        const Language& language = language_named(script.language);
        Options options = embed::options_for(settings);
        options.load_stdlib = script.load_stdlib;
        const SourcePtr files[] = {std::make_shared<Source>(script.name, script.source)};
        return execute(*language.make_machine(host, options), files);
    } catch (const Error& error) {
        return {error.exit_status(), error};
    }
}

} // namespace

RunResult run(const Script& script, const Settings& settings, const std::stop_token& stop) {
    const Meter::Scope unmetered(nullptr); // An action of another interpreter may be the caller.
    embed::Session session(settings);
    const std::stop_callback on_stop(stop, [&] { session.host().meter().interrupt(); });
    Outcome outcome = run_on(session.host(), script, settings);
    return {session.take_transcript(), outcome.status, std::move(outcome.error)};
}

std::string_view version() {
    return ESOKIT_LIBRARY_VERSION;
}

} // namespace esokit
