#pragma once

#include <string>

namespace esokit {

// A library loaded on first use and kept for good, so that runs which do not need it start without it.
// Both failures are run-time errors that name what is missing.
class SharedLibrary {
public:
    explicit SharedLibrary(std::string file_name);

    template <class Pointer>
    Pointer find(const char* symbol) const {
        return reinterpret_cast<Pointer>(address_of(symbol));
    }

private:
    void* address_of(const char* symbol) const;

    std::string file_name_;
    void* handle_ = nullptr;
};

} // namespace esokit

// Declares a member that has the name and type of a library's function or variable, and points to it.
// NOLINTNEXTLINE(bugprone-macro-parentheses): `name` is being declared.
#define ESOKIT_IMPORT(library, name) decltype(&::name) name = (library).find<decltype(&::name)>(#name)
