#include "tools/suite/trial.hpp"

#include "common/text.hpp"
#include "tools/suite/lines.hpp"

namespace esokit::suite {

const char* Trial::end_name() const {
    switch (end) {
    case End::Crashed: return "crash";
    case End::TimedOut: return "timeout";
    case End::Flooded: return "flood";
    case End::NotStarted: return "not-started";
    case End::Exited: break;
    }
    return "exit";
}

std::string Trial::describe_end() const {
    return end == End::Exited ? formatted("ended with status {}", status) : mishap;
}

std::string_view Trial::main_message() const {
    std::string_view rest = errors;
    const std::size_t error = rest.find("error: ");
    if (error != std::string_view::npos) rest.remove_prefix(rest.rfind('\n', error) + 1);
    return rest.substr(0, rest.find('\n'));
}

Error with_errors_of(const Trial& trial, Error error) {
    constexpr std::size_t most_lines = 8;
    std::vector<std::string_view> lines = lines_of(trial.errors);
    lines.resize(std::min(lines.size(), most_lines));
    std::vector<Note>& notes = error.diagnostic().notes;
    if (!lines.empty()) notes.push_back({"it says:"});
    for (const std::string_view line : lines)
        notes.push_back({"  " + abbreviated(line.substr(0, line.find_last_not_of("\r\n") + 1), 200)});
    return error;
}

} // namespace esokit::suite
