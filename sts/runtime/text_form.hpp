#pragma once

#include "common/machine.hpp"
#include "common/memory/memory.hpp"
#include "sts/runtime/value.hpp"

#include <string>
#include <string_view>

namespace esokit::sts {

constexpr std::size_t longest_text_form = 64;
// Of contents that are no string, into that much room. Gives the end.
char* write_text_form(char* first, const Value& value);

// The text form of any contents. Only a string's lives outside this object.
class TextForm {
public:
    explicit TextForm(const Value& value)
        : text_(value.is_string() ? value.string() : std::string_view(buffer_, write_text_form(buffer_, value))) {}
    TextForm(const TextForm&) = delete;
    TextForm& operator=(const TextForm&) = delete;

    std::string_view view() const { return text_; }

private:
    char buffer_[longest_text_form];
    std::string_view text_;
};

// As `print` and `string` write these contents.
void append_text(String& text, const Value& value);
// As `strtod` reads it in the C locale, the rest ignored; 0 if it starts with no number.
double parse_number(std::string_view text);

// "a number", "an array", "nil".
std::string_view describe(Type type);
// One printable line of about this many characters at most, with strings quoted, arrays opened, and hashmaps as
// keys and values.
std::string summary(const Value& value, std::size_t most = 60);
// The summary, and what the contents open into.
Binding bind_value(std::string name, const Value& value, Detail detail = Detail::Brief);

} // namespace esokit::sts
