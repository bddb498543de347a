#pragma once

#include "common/language.hpp"

namespace esokit::pipe {

const Language& language();

} // namespace esokit::pipe
