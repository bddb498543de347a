#include "sts/library/host/tables.hpp"

#include "common/format.hpp"
#include "sts/runtime/text_form.hpp"

#include <array>
#include <cmath>

namespace esokit::sts {

std::span<const std::span<const Action>> host_action_tables() {
    static const std::array tables{system_actions(), shell_actions(), encoding_actions(), crypto_actions(),
                                   socket_actions()};
    return tables;
}

std::uint32_t whole_argument(const Call& call, std::size_t index, std::string_view what, std::uint32_t least,
                             std::uint32_t most) {
    const double number = call.number(index);
    if (number >= least && number <= most && number == std::floor(number)) return static_cast<std::uint32_t>(number);
    call.fail(formatted("needs {}, a whole number from {} to {}, as argument {}, but got {}", what, least, most,
                        index + 1, summary(call[index])));
}

void refuse_missing_part(const Call& call, std::string_view part, std::string_view option) {
    if (platform::is_webassembly)
        call.fail(formatted("needs {}, which is not in the browser or any other WebAssembly build", part));
    call.fail(formatted("is not available: this esokit was built without {} (the CMake option {})", part, option));
}

} // namespace esokit::sts
