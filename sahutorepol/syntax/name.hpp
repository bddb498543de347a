#pragma once

#include <array>
#include <bit>
#include <cstdint>
#include <optional>
#include <string>
#include <string_view>

// A type is its letter, and every name carries one.
namespace esokit::sahutorepol {

constexpr bool is_builtin_type(char type) {
    return std::string_view("sinbSqtfm").find(type) != std::string_view::npos;
}
constexpr bool is_type_letter(std::string_view word) {
    return word.size() == 1 && (word.front() | 0x20) >= 'a' && (word.front() | 0x20) <= 'z';
}
constexpr bool is_word_character(char letter) {
    return letter == '_' || (letter >= '0' && letter <= '9') || is_type_letter({&letter, 1});
}
constexpr bool is_callable(char type) {
    return type == 'f' || type == 'm';
}
// Whether a value of one type is a value of the other as it stands.
constexpr bool is_same_type(char left, char right) {
    return left == right || (is_callable(left) && is_callable(right));
}
// "`i` (integer)".
std::string describe_type(char type);

// The name of a variable or a member, or the letter of a type. All fit one word.
class Name {
public:
    static constexpr std::size_t max_size = 8;

    Name() = default;
    constexpr explicit Name(std::string_view text) : letters_{} {
        for (std::size_t index = 0; index < text.size(); ++index) letters_[index] = text[index];
    }

    std::string_view text() const {
        const std::string_view all(letters_.data(), max_size);
        return all.substr(0, all.find('\0'));
    }
    std::string string() const { return std::string(text()); }
    bool empty() const { return letters_[0] == '\0'; }
    bool is_local() const { return letters_[0] == '_'; }
    bool is_type_letter() const { return letters_[1] == '\0'; }
    char type() const { return letters_[0] != '_' ? letters_[0] : letters_[1] != '_' ? letters_[1] : letters_[2]; }

    std::uint64_t bits() const { return std::bit_cast<std::uint64_t>(letters_); }
    bool operator==(const Name& other) const { return bits() == other.bits(); }

    struct Hash {
        std::size_t operator()(const Name& name) const {
            return static_cast<std::size_t>(name.bits() ^ name.bits() >> 32);
        }
    };

private:
    std::array<char, max_size> letters_;
};

constexpr Name no_name("");
constexpr Name return_method("__mr");
// The constructors, by their number of arguments.
constexpr std::array<Name, 3> constructor_names{Name("__me"), Name("__ms"), Name("__mm")};

// `_f_X`, which converts an object to the type X.
Name converter_name(char type);
// Whether a member of this name is a constructor or a conversion.
bool is_special_member(Name name);
// Why a word of letters, digits and underscores is not a name.
std::optional<std::string> name_fault(std::string_view word);

} // namespace esokit::sahutorepol
