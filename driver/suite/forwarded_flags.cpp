#include "driver/suite/forwarded_flags.hpp"

#include "common/error.hpp"
#include "common/host/files.hpp"
#include "common/standard_library.hpp"
#include "common/text.hpp"
#include "driver/library_copies.hpp"
#include "tools/languages.hpp"

#include <algorithm>
#include <fnmatch.h>

namespace esokit::suite {
namespace {

constexpr std::string_view library_flag = "--stdlib";

std::string copy_of_built_in_library(const std::string& name) {
    std::string path = copy_of_library(*standard_library_file(name));
    if (!path.empty()) return path;
    throw with_note(usage_error(formatted("cannot put a copy of `{}` in the cache folder", name)),
                    formatted("set XDG_CACHE_HOME, or name a copy of your own: --forward=./{}", name));
}

} // namespace

ForwardedFlags::ForwardedFlags(std::vector<std::string> patterns) : patterns_(std::move(patterns)) {
    for (const Language* language : all_languages()) {
        const std::string name(language->info().preloaded_library);
        if (name.empty()) continue;
        const auto own_copy =
            std::ranges::find_if(patterns_, [&](const std::string& pattern) { return pattern.ends_with("/" + name); });
        if (own_copy != patterns_.end()) {
            read_file(*own_copy); // This reports a file that is missing.
            library_path_ = canonical_path(*own_copy);
        } else if (names(name)) {
            library_path_ = copy_of_built_in_library(name);
        }
    }
}

bool ForwardedFlags::names(const std::string& flag) const {
    return std::ranges::any_of(patterns_, [&](const std::string& pattern) {
        return pattern == flag || fnmatch(pattern.c_str(), flag.c_str(), 0) == 0;
    });
}

bool ForwardedFlags::needs_library_file(const std::string& flag, const LanguageInfo& language) const {
    return !language.preloaded_library.empty() &&
           (flag == language.preloaded_library || (flag == library_flag && !names(flag)));
}

std::optional<std::string> ForwardedFlags::obstacle_in(std::span<const std::string> flags,
                                                       const LanguageInfo& language) const {
    for (const std::string& flag : flags) {
        if (needs_library_file(flag, language)) {
            if (!library_path_.empty()) continue;
            const std::string as_file = formatted("the library as a file (--forward={})", language.preloaded_library);
            return flag == library_flag ? formatted("needs esokit's {}, or {}", flag, as_file) : "needs " + as_file;
        }
        if (names(flag)) continue;
        if (language_of_file(flag) != nullptr)
            return formatted("needs several files (--forward='*{}')", language.extension);
        return formatted("needs esokit's {}", abbreviated(flag));
    }
    return {};
}

std::vector<std::string> ForwardedFlags::translated(std::vector<std::string> flags,
                                                    const LanguageInfo& language) const {
    if (std::erase_if(flags, [&](const std::string& flag) { return needs_library_file(flag, language); }) > 0)
        flags.insert(flags.begin(), library_path_);
    return flags;
}

} // namespace esokit::suite
