#pragma once

#include "driver/compare/study.hpp"

#include <string>
#include <vector>

// Lays out what runs printed, with every invisible character shown.
namespace esokit::compare {

// Tables that are wider give way to another layout.
constexpr std::size_t widest_table = 120;

// Rows of cells, which are padded so that the columns line up.
struct Table {
    std::vector<std::vector<std::string>> rows = {};
    std::vector<bool> is_number = {}; // Of the first columns. Numbers are aligned on the right.

    std::size_t width() const;
    std::string text(std::string_view margin = "", std::string_view gap = "  ") const;
};

std::string label_of(const Run& run);
// The label without the folder that all the programs share.
std::string heading_of(const Study& study, const Run& run);

// The text on one line. Its final newline is left out unless `shows_end`.
std::string on_one_line(std::string_view text, bool shows_end);
// Whether only some of the outputs end with a newline, so that it must be shown.
bool ends_unevenly(const Study& study);

// The outputs side by side. Empty unless they are short.
std::string outputs_side_by_side(const Study& study);
// For each way in which an output parts from the first, the line at which it does.
std::string first_differences(const Study& study);

} // namespace esokit::compare
