#include "sts/quirks.hpp"

namespace esokit::sts {

namespace {

constexpr Quirk quirk_list[] = {
    {"print-trailing-space", "`print` writes a space after its last value too."},
    {"exit-with-last-value", "The exit status is the script's last value if that is a number, else 1."},
    {"shared-literals", "Each number literal is one cell for the whole run, and string literals are read-only."},
    {"arguments-see-callee", "Arguments are evaluated in the callee's scope, after the parameters before them."},
    {"unary-sign-is-abs", "`+ x` is the absolute value, and `- x` its negative."},
    {"nil-compares-true", "Every comparison of nil with nil gives 1."},
    {"signed-bytes", "`char` and `string-hash` take bytes above 127 as negative."},
    {"soft-missing-variable", "In `print`, `string` and `array`, a missing variable warns and ends the arguments."},
    {"backslash-needs-space", "A `\\` continues a line only at the start of a word."},
    {"loose-json",
     "`json` takes any [number string value] for a row, and writes bytes that are not UTF-8 as they are."},
    {"raw-shell", "`pipeout` joins its words unquoted, and commands give the raw wait status."},
};

} // namespace

std::span<const Quirk> all_quirks() {
    return quirk_list;
}

Quirks::Quirks(const QuirkSet& set)
    : print_trailing_space(set.has(quirk_list[0])), exit_with_last_value(set.has(quirk_list[1])),
      shared_literals(set.has(quirk_list[2])), arguments_see_callee(set.has(quirk_list[3])),
      unary_sign_is_abs(set.has(quirk_list[4])), nil_compares_true(set.has(quirk_list[5])),
      signed_bytes(set.has(quirk_list[6])), soft_missing_variable(set.has(quirk_list[7])),
      backslash_needs_space(set.has(quirk_list[8])), loose_json(set.has(quirk_list[9])),
      raw_shell(set.has(quirk_list[10])) {}

} // namespace esokit::sts
