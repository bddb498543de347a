#pragma once

#include "common/host/streams.hpp"
#include "common/language.hpp"

namespace esokit::inspect {

void write_outline_text(const Outline& outline, Output& output);
// One line, in which each node holds its children.
void write_outline_json(const Outline& outline, const Source& file, Output& output);

} // namespace esokit::inspect
