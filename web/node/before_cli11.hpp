#pragma once

// What CLI11 needs of the C++ library that WASI's does not give.

#include <charconv>
#include <iosfwd>
#include <istream>
#include <stdexcept>
#include <string>

#define CLI11_HAS_FILESYSTEM 0

namespace std {

// There are no file streams. CLI11 names one for configuration files, which esokit does not take: it never opens.
template <>
class basic_ifstream<char> : public istream {
public:
    explicit basic_ifstream(const string& /*path*/) : istream(nullptr) {}
};

// The library's own was compiled without exceptions, and would abort on `--sandbox=maybe`.
inline long long throwing_stoll(const string& text) {
    long long number = 0;
    if (from_chars(text.data() + (text.starts_with('+') ? 1 : 0), text.data() + text.size(), number).ec != errc())
        throw invalid_argument(text);
    return number;
}

} // namespace std

#define stoll throwing_stoll
