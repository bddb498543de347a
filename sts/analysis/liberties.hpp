#pragma once

#include "common/analysis.hpp"
#include "common/host/host.hpp"
#include "common/printer.hpp"
#include "sts/quirks.hpp"

namespace esokit::sts {

// As `Language::grant_liberties`.
void grant_liberties(const Analysis& analysed, Host& host, const Quirks& quirks, Liberties& liberties);

} // namespace esokit::sts
