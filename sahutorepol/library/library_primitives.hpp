#pragma once

#include "sahutorepol/runtime/runtime.hpp"

// What `math` and `strmod` need and the language cannot express. Each gives a fisher.
namespace esokit::sahutorepol {

Word is_greater(Runtime& runtime, Word left, Word right, Word);
Word is_less(Runtime& runtime, Word left, Word right, Word);
Word multiply(Runtime& runtime, Word left, Word right, Word);
Word divide(Runtime& runtime, Word left, Word right, Word);
Word remainder_of(Runtime& runtime, Word left, Word right, Word);

Word parse_integer(Runtime& runtime, Word text, Word, Word);
Word parse_number(Runtime& runtime, Word text, Word, Word);
Word find_first(Runtime& runtime, Word text, Word part, Word);
Word find_last(Runtime& runtime, Word text, Word part, Word);
Word replace_all(Runtime& runtime, Word text, Word part, Word replacement);

} // namespace esokit::sahutorepol
