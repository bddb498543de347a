#pragma once

#include "sahutorepol/compiler/optimizer/facts.hpp"

namespace esokit::sahutorepol {

// Gives the two ends of a Move one register where their values never differ, and removes the Move; then lets values of
// one type that are never live together share a register. The globals of `resident` are the frame's own registers, so
// any operation may come to use them. It is null in a function. May throw TooLarge.
void allocate_registers(Draft& draft, const Facts& facts, const Module* resident);

} // namespace esokit::sahutorepol
