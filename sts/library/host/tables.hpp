#pragma once

#include "sts/runtime/action.hpp"

#include <span>
#include <string_view>

// The host's actions, by topic, and what the topics share.
namespace esokit::sts {

std::span<const Action> system_actions();
std::span<const Action> shell_actions();
std::span<const Action> encoding_actions();
std::span<const Action> crypto_actions();
std::span<const Action> socket_actions();

// An argument that must be a whole number in a range. `what` names it in the error, as "a port" does.
std::uint32_t whole_argument(const Call& call, std::size_t index, std::string_view what, std::uint32_t least,
                             std::uint32_t most);
// The error of an action that the CMake option `option` left out.
[[noreturn]] void refuse_missing_part(const Call& call, std::string_view part, std::string_view option);

} // namespace esokit::sts
