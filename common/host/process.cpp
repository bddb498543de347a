#include "common/host/process.hpp"

#include "common/error.hpp"
#include "common/host/meter.hpp"

#include <cerrno>

namespace esokit {

ChildResult run_child(const ChildCommand& command, const std::function<void()>& check) {
    if (const auto result = platform::run_child(command, Meter::tick_period, check)) return *result;
    if (errno == ECHILD)
        throw runtime_error(formatted("the status of `{}` was taken by another thread", command.words.front()));
    throw runtime_error(formatted("cannot start `{}`: {}", command.words.front(), describe_errno(errno)));
}

std::string shell_quoted(std::string_view text) {
    std::string word = "'";
    for (const char byte : text) {
        if (byte == '\'')
            word += "'\\''";
        else
            word += byte;
    }
    return word + "'";
}

} // namespace esokit
