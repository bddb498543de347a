#include "driver/suite/run_flags.hpp"

namespace esokit::suite {

std::vector<std::string> run_flags(const Options& options, const HostSettings& settings) {
    std::vector<std::string> flags;
    const auto add = [&](const char* name, const std::string& value) { flags.insert(flags.end(), {name, value}); };
    if (settings.sandbox) flags.emplace_back("--sandbox");
    if (!options.optimize) flags.emplace_back("--no-optimize");
    if (options.load_stdlib) flags.emplace_back("--stdlib");
    if (options.quirks.all) add("--dialect", "original");
    for (const std::string& name : options.quirks.names) add("--quirk", name);
    for (const std::string& folder : settings.library_folders) add("-I", folder);

    const Limits& limits = settings.limits;
    if (limits.max_steps) add("--max-steps", std::to_string(*limits.max_steps));
    if (limits.max_depth != Limits().max_depth) add("--max-depth", std::to_string(limits.max_depth));
    if (limits.max_memory_bytes) add("--max-memory", std::to_string(*limits.max_memory_bytes));
    if (limits.max_output_bytes) add("--max-output", std::to_string(*limits.max_output_bytes));
    return flags;
}

} // namespace esokit::suite
