#pragma once

#include "common/generator.hpp"

#include <string_view>

namespace esokit::pipe {

// In the form that common/generator/grammar.hpp describes.
extern const std::string_view program_grammar;

const Generator& generator();

} // namespace esokit::pipe
