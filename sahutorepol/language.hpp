#pragma once

#include "common/language.hpp"

namespace esokit::sahutorepol {

const Language& language();

} // namespace esokit::sahutorepol
