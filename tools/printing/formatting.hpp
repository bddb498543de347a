#pragma once

#include "common/language.hpp"

#include <string>
#include <string_view>

namespace esokit {

// A file's bytes with their indents and spacing set. The lines, their ends and the encoding stay, so line N of the
// result stands for line N of the file. A syntax error that this does not mend is thrown, and calls the file `name`.
std::string format_file(const Language& language, const std::string& name, std::string_view bytes,
                        const QuirkSet& quirks);

} // namespace esokit
