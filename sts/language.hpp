#pragma once

#include "common/language.hpp"

namespace esokit::sts {

const Language& language();

} // namespace esokit::sts
