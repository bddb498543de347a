#include "common/language.hpp"

namespace esokit {

// For a front end that stops at its first error.
Analysis Language::analyse(std::span<const SourcePtr> files, Host& host, const Options& options) const {
    Analysis analysis{.sources = {files.begin(), files.end()}};
    try {
        analysis.tree = outline(files.front(), host, options);
        check(files, host, options);
    } catch (const Error& error) {
        analysis.add_error(error, {});
    }
    return analysis;
}

} // namespace esokit
