#pragma once

#include "sahutorepol/runtime/runtime.hpp"

// What `math` and `strmod` need and the language cannot express. Each gives a fisher.
namespace esokit::sahutorepol::library {

Word greater(Runtime& runtime, Word left, Word right, Word);
Word less(Runtime& runtime, Word left, Word right, Word);
Word multiply(Runtime& runtime, Word left, Word right, Word);
Word divide(Runtime& runtime, Word left, Word right, Word);
Word remainder(Runtime& runtime, Word left, Word right, Word);

Word to_integer(Runtime& runtime, Word text, Word, Word);
Word to_number(Runtime& runtime, Word text, Word, Word);
Word find_first(Runtime& runtime, Word text, Word part, Word);
Word find_last(Runtime& runtime, Word text, Word part, Word);
Word replace(Runtime& runtime, Word text, Word part, Word replacement);

} // namespace esokit::sahutorepol::library
