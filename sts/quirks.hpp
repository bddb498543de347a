#pragma once

#include "common/quirks.hpp"

#include <span>

namespace esokit::sts {

std::span<const Quirk> all_quirks();

// Which are on.
struct Quirks {
    Quirks() = default;
    explicit Quirks(const QuirkSet& set);

    bool print_trailing_space = false;
    bool exit_with_last_value = false;
    bool shared_literals = false;
    bool arguments_see_callee = false;
    bool unary_sign_is_abs = false;
    bool nil_compares_true = false;
    bool signed_bytes = false;
    bool soft_missing_variable = false;
    bool backslash_needs_space = false;
    bool loose_json = false;
    bool raw_shell = false;
};

} // namespace esokit::sts
