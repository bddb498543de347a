#include "tools/analysis/document.hpp"

#include <algorithm>
#include <cassert>

namespace esokit::query {

Analysis analyse(const Program& program, HostSettings settings) {
    assert(!program.files.empty());
    MeteredHost host(no_input(), no_output(), no_output(), std::move(settings));
    for (const SourcePtr& file : program.files) host.allow_imports_beside(*file);
    return program.language->analyse(program.files, host, program.options);
}

// The library runs in a scope outside the file's, so assuming it can only give a meaning to names that had none.
Document::Document(Program program, HostSettings settings, Library library)
    : program_(std::move(program)), settings_(std::move(settings)) {
    if (library == Library::Assumed && !language().info().preloaded_library.empty())
        program_.options.load_stdlib = true;
    try {
        analysis_ = analyse(program_, settings_);
    } catch (const Error& error) {
        analysis_.sources = program_.files;
        analysis_.add_error(error, {});
    }
}

bool Document::needs_library() const {
    if (language().info().preloaded_library.empty()) return false;
    const auto is_from_library = [&](Analysis::SymbolId id) {
        const Analysis::Symbol& symbol = analysis_.symbols[id];
        return !symbol.definitions.empty() && is_predefined(symbol);
    };
    return std::ranges::any_of(analysis_.references, [&](const Analysis::Reference& reference) {
        return !reference.meanings.empty() && std::ranges::all_of(reference.meanings, is_from_library);
    });
}

bool is_predefined(const Analysis::Symbol& symbol) {
    return symbol.definitions.empty() || symbol.definitions.front().source->is_standard_library();
}

} // namespace esokit::query
