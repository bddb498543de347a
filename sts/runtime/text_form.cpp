#include "sts/runtime/text_form.hpp"

#include "common/format.hpp"
#include "common/text.hpp"
#include "sts/runtime/hashmap.hpp"
#include "sts/runtime/program.hpp"

#include <algorithm>
#include <charconv>
#include <cmath>

namespace esokit::sts {

namespace {

char* write_number(char* first, char* last, double number) {
    constexpr double exact_integers = 1e15;
    if (std::isnan(number)) return std::copy_n("nan", 3, first);
    if (std::fabs(number) < exact_integers && (number != 0 || !std::signbit(number))) {
        const auto whole = static_cast<std::int64_t>(number);
        if (static_cast<double>(whole) == number) return std::to_chars(first, last, whole).ptr;
    }
    return std::to_chars(first, last, number, std::chars_format::general, 17).ptr;
}

// Of a number that no double can hold: whether it is too large, rather than too small.
bool is_too_large(std::string_view number, bool is_hex) {
    const std::string_view digits = number.substr(0, number.find_first_of(is_hex ? "pP" : "eE"));
    const auto point = static_cast<double>(std::min(digits.find('.'), digits.size()));
    const double places = point - static_cast<double>(digits.find_first_not_of("0."));
    const double exponent = digits.size() < number.size() ? parse_number(number.substr(digits.size() + 1)) : 0;
    return places * (is_hex ? 4 : 1) + exponent > 0;
}

void summarise_function(std::string& text, const Function& function, std::size_t most) {
    if (function.native != nullptr) {
        text += "native function";
        return;
    }
    text += "function(";
    for (const Symbol* parameter : function.parameters) {
        if (text.back() != '(') text += ' ';
        const bool is_full = text.size() > most;
        text += is_full ? "..." : abbreviated(parameter->name);
        if (is_full) break;
    }
    text += ')';
}

// A row with its key's hash, in either dialect. A long key is taken on trust.
bool is_hashed_row(const Value& value) {
    constexpr std::size_t longest_checked = 200;
    if (!is_row(value)) return false;
    const std::string_view key = value.array()[key_column].string();
    if (key.size() > longest_checked) return true;
    const double hash = value.array()[0].number();
    static Meter unpolled{Limits{}}; // Only the hashing of a long key polls.
    return hash == string_hash(unpolled, key, false) || hash == string_hash(unpolled, key, true);
}

// Only its ends are looked at, so it may still hold elements that are no rows.
bool looks_like_hashmap(const Array& array) {
    return !array.empty() && is_hashed_row(array[0]) && is_hashed_row(array[array.size() - 1]);
}

void summarise(std::string& text, const Value& value, std::size_t most) {
    if (value.is_string()) {
        text += '"' + abbreviated(value.string(), std::max<std::size_t>(most - std::min(most, text.size()), 8)) + '"';
    } else if (value.is_function()) {
        summarise_function(text, value.function(), most);
    } else if (value.is_external()) {
        text += "external";
    } else if (!value.is_array()) {
        text += TextForm(value).view();
    } else {
        // Each level writes a character, which bounds the recursion.
        const Array& array = value.array();
        const bool is_map = looks_like_hashmap(array);
        text += is_map ? '{' : '[';
        for (std::size_t index = 0; index < array.size(); ++index) {
            if (index != 0) text += is_map ? ", " : " ";
            if (text.size() >= most) {
                text += index == 0 ? "..." : formatted("... {} more", array.size() - index);
                break;
            }
            if (is_map && is_hashed_row(array[index])) {
                const Array& row = array[index].array();
                summarise(text, row[key_column], most - 1);
                text += ": ";
                summarise(text, row[value_column], most - 1);
            } else {
                summarise(text, array[index], most - 1);
            }
        }
        text += is_map ? '}' : ']';
    }
}

} // namespace

char* write_text_form(char* first, const Value& value) {
    char* const last = first + longest_text_form;
    if (value.is_number()) return write_number(first, last, value.number());
    const auto word = [&](std::string_view text) { return std::ranges::copy(text, first).out; };
    const auto around = [&](std::string_view before, std::size_t count, std::string_view after) {
        return std::ranges::copy(after, std::to_chars(word(before), last, count).ptr).out;
    };
    switch (value.type()) {
    case Type::Boolean: return word(value.is_true() ? "true" : "false");
    case Type::Array: return around("[array passed and is ", value.array().size(), " elements long]");
    case Type::Function:
        return around("[function passed and it takes ", parameter_count(value.function()), " arguments]");
    case Type::External: return word("[external value]");
    default: return word("nil");
    }
}

void append_text(String& text, const Value& value) {
    text += TextForm(value).view();
}

double parse_number(std::string_view text) {
    text.remove_prefix(std::min(text.size(), text.find_first_not_of(" \t\n\v\f\r")));
    const bool is_negative = text.starts_with('-');
    if (is_negative || text.starts_with('+')) text.remove_prefix(1);
    if (text.starts_with('-')) return 0;
    const bool is_hex = text.starts_with("0x") || text.starts_with("0X");
    if (is_hex) text.remove_prefix(2);

    double number = 0;
    if (!is_hex || text.find_first_of(".0123456789abcdefABCDEF") == 0) {
        const auto [stop, problem] = std::from_chars(text.data(), text.data() + text.size(), number,
                                                     is_hex ? std::chars_format::hex : std::chars_format::general);
        if (problem == std::errc::invalid_argument && !is_hex) return 0;
        if (problem == std::errc::result_out_of_range)
            number = is_too_large(std::string_view(text.data(), stop), is_hex) ? HUGE_VAL : 0;
    }
    return is_negative ? -number : number;
}

std::string_view describe(Type type) {
    constexpr std::string_view names[] = {"an external value", "nil",        "a number", "a string",
                                          "an array",          "a function", "a boolean"};
    return names[static_cast<std::size_t>(type)];
}

std::string summary(const Value& value, std::size_t most) {
    std::string text;
    summarise(text, value, most);
    return text;
}

Binding bind_value(std::string name, const Value& value, Detail detail) {
    Binding binding{std::move(name), summary(value, characters_for(detail))};
    if (value.is_function()) {
        binding.kind = Binding::Kind::Function;
    } else if (value.is_string() && binding.value.ends_with("...\"")) {
        open_into_pieces(binding, value.string(), visible);
    } else if (value.is_array()) {
        const Array& array = value.array();
        binding.part_count = array.size();
        binding.part = [&array, is_map = looks_like_hashmap(array)](std::size_t index) {
            if (!is_map || !is_hashed_row(array[index])) return bind_value(std::to_string(index), array[index]);
            const Array& row = array[index].array();
            std::string key = summary(row[key_column], characters_for(Detail::Full));
            return bind_value(std::move(key), row[value_column]);
        };
    }
    return binding;
}

} // namespace esokit::sts
