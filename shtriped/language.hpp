#pragma once

#include "common/language.hpp"

namespace esokit::shtriped {

const Language& language();

} // namespace esokit::shtriped
