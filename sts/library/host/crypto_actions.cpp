#include "common/format.hpp"
#include "sts/library/host/crypto.hpp"
#include "sts/library/host/tables.hpp"

namespace esokit::sts {
namespace {

#ifdef ESOKIT_WITH_CRYPTO

Value crypto_hash(Call& call) {
    return call.store().string(crypto::hash(call.host().meter(), call.string(0)));
}

Value crypto_argon2i(Call& call) {
    const std::string_view password = call.string(0);
    const std::string_view salt = call.string(1);
    if (salt.size() < crypto::least_salt_bytes)
        call.fail(formatted("needs a salt of at least {} bytes, but got {}", crypto::least_salt_bytes, salt.size()));
    const std::uint32_t kibibytes = whole_argument(call, 2, "a size in KiB", crypto::least_kibibytes, UINT32_MAX);
    const std::uint32_t passes = whole_argument(call, 3, "a count of passes", 1, UINT32_MAX);
    return call.store().string(crypto::argon2i(call.host().meter(), password, salt, kibibytes, passes));
}

Value crypto_sign_public(Call& call) {
    const std::string_view key = call.string(0);
    if (key.size() != crypto::key_bytes) return Value(0.0);
    return call.store().string(crypto::public_key(call.host().meter(), key));
}

Value crypto_sign(Call& call) {
    const std::string_view message = call.string(0);
    const std::string_view key = call.string(1);
    if (key.size() != crypto::key_bytes) return Value(0.0);
    return call.store().string(crypto::sign(call.host().meter(), message, key));
}

Value crypto_check(Call& call) {
    const std::string_view message = call.string(0);
    const std::string_view signature = call.string(1);
    const std::string_view key = call.string(2);
    return Value::flag(signature.size() == crypto::signature_bytes && key.size() == crypto::key_bytes &&
                       crypto::check(call.host().meter(), message, signature, key));
}

#else

Value crypto_missing(Call& call) {
    refuse_missing_part(call, "crypto", "ESOKIT_WITH_CRYPTO");
}

constexpr auto crypto_hash = crypto_missing;
constexpr auto crypto_argon2i = crypto_missing;
constexpr auto crypto_sign_public = crypto_missing;
constexpr auto crypto_sign = crypto_missing;
constexpr auto crypto_check = crypto_missing;

#endif

} // namespace

std::span<const Action> crypto_actions() {
    static constexpr Action table[] = {
        {"crypto-hash", 1, 1, crypto_hash},
        {"crypto-argon2i", 4, 4, crypto_argon2i},
        {"crypto-sign-public", 1, 1, crypto_sign_public},
        {"crypto-sign", 2, 2, crypto_sign},
        {"crypto-check", 3, 3, crypto_check},
    };
    return table;
}

} // namespace esokit::sts
