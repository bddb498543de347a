#pragma once

#include "common/printer.hpp"

namespace esokit::shtriped {

const Printer& printer();

} // namespace esokit::shtriped
