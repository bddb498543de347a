#pragma once

#include "common/printer.hpp"

namespace esokit::sts {

const Printer& printer();

} // namespace esokit::sts
