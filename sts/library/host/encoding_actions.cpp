#include "sts/library/host/base64.hpp"
#include "sts/library/host/json.hpp"
#include "sts/library/host/tables.hpp"

namespace esokit::sts {
namespace {

Value convert_json(Call& call) {
    if (call.size() > 1) return call.store().string(write_json(call.runtime(), call[0], call[1].is_true()));
    if (!call[0].is_string()) call.fail("needs a string to parse; to write a value as JSON, add 0, or 1 for pretty");
    return read_json(call.runtime(), call[0].string());
}

Value encode_base64(Call& call) {
    return call.store().string(base64_encode(call.host().meter(), call.string(0)));
}

Value decode_base64(Call& call) {
    return call.store().string(base64_decode(call.host().meter(), call.string(0)));
}

} // namespace

std::span<const Action> encoding_actions() {
    static constexpr Action table[] = {
        {"json", 1, 2, convert_json},
        {"base64-encode", 1, 1, encode_base64},
        {"base64-decode", 1, 1, decode_base64},
    };
    return table;
}

} // namespace esokit::sts
