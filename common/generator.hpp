#pragma once

// Random programs. Each language describes its own with a Grammar (generator/grammar.hpp), which says what to write,
// and a Notation (generator/notation.hpp), which says how to take a program apart again. `esokit hunt` and the property
// tests use both through this class.
//
// A program uses the language's core and a random part of its named features ("swarm testing"): features crowd each
// other out of a program, and an interpreter that lacks one can still be tested on the programs without it.

#include "common/generator/grammar.hpp"
#include "common/generator/notation.hpp"

#include <cstdint>
#include <span>
#include <string>
#include <string_view>

namespace esokit {

// A program with all that it needs to run.
struct Sample {
    std::string source;
    std::string input = {};
    bool needs_library = false; // The one that --stdlib loads.

    bool operator==(const Sample&) const = default;
};

struct GeneratedProgram {
    Sample sample;
    FeatureSet features; // Those that it uses.
};

class Generator {
public:
    // `library_feature` names the feature, if any, whose programs need --stdlib.
    Generator(std::string_view grammar, const Notation& notation, std::string_view library_feature = {});

    std::span<const Feature> features() const { return grammar_.features(); }
    FeatureSet library_feature() const { return library_feature_; }
    const Notation& notation() const { return notation_; }

    // The features in `only` and those they need, or all if it is empty; less those in `without` and those that need
    // them. An unknown name is a usage error.
    FeatureSet select(std::span<const std::string> only, std::span<const std::string> without) const;

    // The same on every platform. It asks for no file, shell or network. Loops are bounded, but a few programs in a
    // thousand take very long, so run it with limits.
    GeneratedProgram write(std::uint64_t seed, FeatureSet allowed = every_feature) const;

private:
    FeatureSet named(std::span<const std::string> names) const;
    FeatureSet with_needs(FeatureSet set) const;

    Grammar grammar_;
    Notation notation_;
    FeatureSet library_feature_ = 0;
};

} // namespace esokit
