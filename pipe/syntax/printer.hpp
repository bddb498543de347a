#pragma once

#include "common/printer.hpp"

namespace esokit::pipe {

const Printer& printer();

} // namespace esokit::pipe
