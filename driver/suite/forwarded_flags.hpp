#pragma once

#include "common/language.hpp"

#include <optional>
#include <span>
#include <string>
#include <vector>

namespace esokit::suite {

// The words of `@flags` that another implementation takes, as --forward names them: each by itself or by a glob.
// To name the library's file, such as `shtriped.st`, is to say that the library comes as a file before the program.
class ForwardedFlags {
public:
    explicit ForwardedFlags(std::vector<std::string> patterns = {});

    // Why a case with these flags cannot be given to the implementation, if it cannot.
    std::optional<std::string> obstacle_in(std::span<const std::string> flags, const LanguageInfo& language) const;
    // The flags with the library's file first, in place of a flag that asks for the library in a form it does not take.
    std::vector<std::string> translated(std::vector<std::string> flags, const LanguageInfo& language) const;

private:
    bool names(const std::string& flag) const;
    bool needs_library_file(const std::string& flag, const LanguageInfo& language) const;

    std::vector<std::string> patterns_;
    std::string library_path_; // Empty unless the library's file was named.
};

} // namespace esokit::suite
