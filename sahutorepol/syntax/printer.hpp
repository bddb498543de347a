#pragma once

#include "common/printer.hpp"

namespace esokit::sahutorepol {

const Printer& printer();

} // namespace esokit::sahutorepol
