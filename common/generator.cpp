#include "common/generator.hpp"

#include "common/error.hpp"
#include "common/text.hpp"

#include <algorithm>

namespace esokit {

Generator::Generator(std::string_view grammar, const Notation& notation, std::string_view library_feature)
    : grammar_(grammar, notation.indent), notation_(notation) {
    for (const Feature& feature : features())
        if (feature.name == library_feature) library_feature_ = feature.bit;
}

FeatureSet Generator::named(std::span<const std::string> names) const {
    FeatureSet set = 0;
    for (const std::string& name : names) {
        const auto found = std::ranges::find(features(), name, &Feature::name);
        if (found != features().end()) {
            set |= found->bit;
            continue;
        }
        std::string known;
        for (const Feature& feature : features()) known.append(known.empty() ? "" : ", ").append(feature.name);
        throw with_note(usage_error(formatted("this language has no feature `{}`", abbreviated(name))),
                        "its features are " + known);
    }
    return set;
}

FeatureSet Generator::with_needs(FeatureSet set) const {
    for (const Feature& feature : features())
        if ((set & feature.bit) != 0) set |= feature.needs;
    return set;
}

FeatureSet Generator::select(std::span<const std::string> only, std::span<const std::string> without) const {
    const FeatureSet wanted = only.empty() ? every_feature : with_needs(named(only));
    const FeatureSet unwanted = named(without);
    FeatureSet set = 0;
    for (const Feature& feature : features())
        if (((feature.bit | feature.needs) & unwanted) == 0) set |= feature.bit & wanted;
    return set;
}

GeneratedProgram Generator::write(std::uint64_t seed, FeatureSet allowed) const {
    Random random(seed);
    std::vector<FeatureSet> choices;
    for (const Feature& feature : features())
        if (((feature.bit | feature.needs) & ~allowed) == 0) choices.push_back(feature.bit);

    constexpr std::size_t percentages[] = {5, 15, 30, 50, 50, 70, 90};
    const std::size_t percentage = percentages[random.below(std::size(percentages))];
    FeatureSet chosen = choices.empty() ? 0 : choices[random.below(choices.size())];
    for (const FeatureSet choice : choices)
        if (random.below(100) < percentage) chosen |= choice;

    Derivation derived = grammar_.derive(random, with_needs(chosen));
    const bool needs_library = (derived.features & library_feature_) != 0;
    return {{std::move(derived.source), std::move(derived.input), needs_library}, with_needs(derived.features)};
}

} // namespace esokit
