#include "platform/platform.hpp"

#include "platform/paths.hpp"

#include <unistd.h>

#include <ctime>

namespace esokit::platform {

std::optional<std::string> environment_variable(const std::string& name) {
    const std::string wanted = fold_case(name) + '=';
    for (char** entry = environ; !name.empty() && entry != nullptr && *entry != nullptr; ++entry)
        if (fold_case(std::string_view(*entry).substr(0, wanted.size())) == wanted) return *entry + wanted.size();
    return {};
}

std::vector<std::string> environment() {
    std::vector<std::string> entries;
    for (char** entry = environ; entry != nullptr && *entry != nullptr; ++entry) entries.emplace_back(*entry);
    return entries;
}

void sleep(std::chrono::duration<double> time) {
    const auto whole = std::chrono::floor<std::chrono::seconds>(time);
    timespec request{};
    request.tv_sec = static_cast<std::time_t>(whole.count());
    request.tv_nsec = static_cast<long>(std::chrono::floor<std::chrono::nanoseconds>(time - whole).count());
    nanosleep(&request, nullptr);
}

} // namespace esokit::platform
