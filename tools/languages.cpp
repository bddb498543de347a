#include "tools/languages.hpp"

#include "common/error.hpp"
#include "common/text.hpp"
#include "pipe/language.hpp"
#include "sahutorepol/language.hpp"
#include "shtriped/language.hpp"
#include "sts/language.hpp"

#include <array>
#include <vector>

namespace esokit {

std::span<const Language* const> all_languages() {
    static const std::array table{
        &shtriped::language(),
        &pipe::language(),
        &sts::language(),
        &sahutorepol::language(),
    };
    return table;
}

std::string language_names() {
    std::string names;
    for (const Language* language : all_languages())
        names += formatted("{}{}", names.empty() ? "" : ", ", language->info().name);
    return names;
}

const Language& language_named(std::string_view name) {
    const std::string wanted = to_lower_ascii(name);
    for (const Language* language : all_languages()) {
        const LanguageInfo& info = language->info();
        if (wanted == info.name || wanted == info.extension || wanted == info.extension.substr(1)) return *language;
    }
    throw usage_error(formatted("unknown language `{}`; the languages are {}", name, language_names()));
}

const Language* language_of_file(std::string_view path) {
    const std::string lower = to_lower_ascii(path);
    for (const Language* language : all_languages())
        if (lower.ends_with(language->info().extension)) return language;
    return nullptr;
}

void check_quirk_name(std::string_view name) {
    std::vector<std::string> known;
    for (const Language* language : all_languages()) {
        for (const Quirk& quirk : language->info().quirks) {
            if (quirk.name == name) return;
            known.emplace_back(quirk.name);
        }
    }
    const auto nearest = nearest_name(name, known);
    throw usage_error(formatted("unknown quirk `{}`; {}", name,
                                nearest ? formatted("did you mean `{}`?", *nearest) : "`esokit quirks` lists them"));
}

} // namespace esokit
