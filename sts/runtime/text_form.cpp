#include "sts/runtime/text_form.hpp"

#include "common/format.hpp"
#include "common/text.hpp"
#include "sts/runtime/program.hpp"

#include <algorithm>
#include <charconv>
#include <clocale>
#include <cmath>
#include <cstdlib>

namespace esokit::sts {

namespace {

char* write_number(char* first, char* last, double number) {
    constexpr double exact_integers = 1e15;
    if (std::isnan(number)) return std::copy_n("nan", 3, first);
    if (number > 0 && number < exact_integers) {
        const auto whole = static_cast<std::int64_t>(number);
        if (static_cast<double>(whole) == number) return std::to_chars(first, last, whole).ptr;
    }
    return std::to_chars(first, last, number, std::chars_format::general, 17).ptr;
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
        text += '[';
        for (std::size_t index = 0; index < array.size(); ++index) {
            if (index != 0) text += ' ';
            if (text.size() >= most) {
                text += index == 0 ? "..." : formatted("... {} more", array.size() - index);
                break;
            }
            summarise(text, array[index], most - 1);
        }
        text += ']';
    }
}

} // namespace

std::string_view TextForm::write(const Value& value) {
    char* const last = buffer_ + sizeof buffer_;
    const auto around = [&](std::string_view before, std::size_t count, std::string_view after) {
        char* end = std::to_chars(std::copy(before.begin(), before.end(), buffer_), last, count).ptr;
        return std::string_view(buffer_, std::copy(after.begin(), after.end(), end));
    };
    switch (value.type()) {
    case Type::Number: return {buffer_, write_number(buffer_, last, value.number())};
    case Type::Boolean: return value.is_true() ? "true" : "false";
    case Type::Array: return around("[array passed and is ", value.array().size(), " elements long]");
    case Type::Function:
        return around("[function passed and it takes ", parameter_count(value.function()), " arguments]");
    case Type::External: return "[external value]";
    default: return "nil";
    }
}

void append_text(String& text, const Value& value) {
    text += TextForm(value).view();
}

double parse_number(std::string_view text) {
    double number = 0;
    const char* const end = text.data() + text.size();
    const auto [stop, problem] = std::from_chars(text.data(), end, number);
    if (problem == std::errc() && (stop == end || (*stop != 'x' && *stop != 'X'))) return number;

    // Leading blanks, a plus sign, hexadecimal and overflow are left to strtod, whatever locale an embedder has set.
    const String terminated(text);
    const locale_t plain = newlocale(LC_ALL_MASK, "C", nullptr);
    const locale_t outer = uselocale(plain);
    number = std::strtod(terminated.c_str(), nullptr);
    uselocale(outer);
    freelocale(plain);
    return number;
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

} // namespace esokit::sts
