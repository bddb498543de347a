#include "sts/library/host/crypto.hpp"

#include "common/error.hpp"
#include "common/host/offload.hpp"
#include "common/host/shared_library.hpp"

#include <argon2.h>
#include <sodium.h>

#include <algorithm>
#include <array>
#include <initializer_list>

namespace esokit::sts::crypto {
namespace {

struct Sodium {
    Sodium() {
        if (sodium_init() < 0) throw runtime_error("libsodium could not be initialised");
    }

    SharedLibrary library{ESOKIT_SODIUM_SONAME};
    ESOKIT_IMPORT(library, sodium_init);
    ESOKIT_IMPORT(library, crypto_generichash_blake2b_init);
    ESOKIT_IMPORT(library, crypto_generichash_blake2b_update);
    ESOKIT_IMPORT(library, crypto_generichash_blake2b_final);
    ESOKIT_IMPORT(library, crypto_core_ed25519_scalar_reduce);
    ESOKIT_IMPORT(library, crypto_core_ed25519_scalar_add);
    ESOKIT_IMPORT(library, crypto_core_ed25519_scalar_mul);
    ESOKIT_IMPORT(library, crypto_core_ed25519_sub);
    ESOKIT_IMPORT(library, crypto_scalarmult_ed25519_noclamp);
    ESOKIT_IMPORT(library, crypto_scalarmult_ed25519_base_noclamp);
};

struct Argon2 {
    SharedLibrary library{ESOKIT_ARGON2_SONAME};
    ESOKIT_IMPORT(library, argon2i_hash_raw);
    ESOKIT_IMPORT(library, argon2_error_message);
};

const Sodium& sodium() {
    static const Sodium loaded;
    return loaded;
}

const Argon2& argon2() {
    static const Argon2 loaded;
    return loaded;
}

template <std::size_t Size>
using Bytes = std::array<unsigned char, Size>;
using Scalar = Bytes<32>; // Low byte first.
using Point = Bytes<32>;

template <std::size_t Size>
std::string_view as_text(const Bytes<Size>& bytes) {
    return {reinterpret_cast<const char*>(bytes.data()), Size};
}

const unsigned char* as_bytes(std::string_view text) {
    return reinterpret_cast<const unsigned char*>(text.data());
}

template <std::size_t Size>
Bytes<Size> blake2b(Meter& meter, std::initializer_list<std::string_view> parts) {
    constexpr std::size_t bytes_between_polls = std::size_t{1} << 20;
    crypto_generichash_blake2b_state state;
    sodium().crypto_generichash_blake2b_init(&state, nullptr, 0, Size);
    for (const std::string_view part : parts) {
        for (std::size_t start = 0; start < part.size(); start += bytes_between_polls) {
            meter.poll();
            const std::string_view piece = part.substr(start, bytes_between_polls);
            sodium().crypto_generichash_blake2b_update(&state, as_bytes(piece), piece.size());
        }
    }
    Bytes<Size> digest;
    sodium().crypto_generichash_blake2b_final(&state, digest.data(), Size);
    return digest;
}

// A number of at most 64 bytes, modulo the order of the group.
Scalar reduce(std::string_view number) {
    Bytes<64> wide{};
    std::ranges::copy(number, wide.begin());
    Scalar scalar;
    sodium().crypto_core_ed25519_scalar_reduce(scalar.data(), wide.data());
    return scalar;
}

Scalar hash_to_scalar(Meter& meter, std::initializer_list<std::string_view> parts) {
    return reduce(as_text(blake2b<64>(meter, parts)));
}

Point times_base(const Scalar& scalar) {
    Point point;
    const bool is_neutral = sodium().crypto_scalarmult_ed25519_base_noclamp(point.data(), scalar.data()) != 0;
    return is_neutral ? Point{1} : point;
}

struct ExpandedKey {
    Scalar secret;
    Bytes<32> nonce_prefix;
    Point public_key;
};

ExpandedKey expand(Meter& meter, std::string_view secret_key) {
    Bytes<64> digest = blake2b<64>(meter, {secret_key});
    digest[0] &= 0xF8;
    digest[31] &= 0x7F;
    digest[31] |= 0x40;
    ExpandedKey key;
    key.secret = reduce(as_text(digest).substr(0, 32));
    std::copy(digest.begin() + 32, digest.end(), key.nonce_prefix.begin());
    key.public_key = times_base(key.secret);
    return key;
}

} // namespace

std::string hash(Meter& meter, std::string_view message) {
    return std::string(as_text(blake2b<32>(meter, {message})));
}

std::string argon2i(Meter& meter, std::string_view password, std::string_view salt, std::uint32_t kibibytes,
                    std::uint32_t passes) {
    const std::uint64_t bytes = std::uint64_t{kibibytes} * 1024 + password.size() + salt.size();
    meter.check_room(static_cast<std::size_t>(std::min<std::uint64_t>(bytes, SIZE_MAX)));
    const Argon2* library = &argon2();
    // The work may outlive this call, so it owns its inputs.
    return offload([library, secret = std::string(password), seed = std::string(salt), kibibytes, passes] {
        std::string digest(32, '\0');
        const int status = library->argon2i_hash_raw(passes, kibibytes, 1, secret.data(), secret.size(), seed.data(),
                                                     seed.size(), digest.data(), digest.size());
        if (status != ARGON2_OK)
            throw runtime_error(formatted("Argon2 failed: {}", library->argon2_error_message(status)));
        return digest;
    });
}

std::string public_key(Meter& meter, std::string_view secret_key) {
    return std::string(as_text(expand(meter, secret_key).public_key));
}

std::string sign(Meter& meter, std::string_view message, std::string_view secret_key) {
    const ExpandedKey key = expand(meter, secret_key);
    const Scalar nonce = hash_to_scalar(meter, {as_text(key.nonce_prefix), message});
    const Point commitment = times_base(nonce);
    const Scalar challenge = hash_to_scalar(meter, {as_text(commitment), as_text(key.public_key), message});

    Scalar product;
    Scalar response;
    sodium().crypto_core_ed25519_scalar_mul(product.data(), challenge.data(), key.secret.data());
    sodium().crypto_core_ed25519_scalar_add(response.data(), nonce.data(), product.data());
    return std::string(as_text(commitment)).append(as_text(response));
}

bool check(Meter& meter, std::string_view message, std::string_view signature, std::string_view signer_key) {
    const std::string_view commitment = signature.substr(0, 32);
    const Scalar response = reduce(signature.substr(32));
    // Otherwise anyone could make a second signature from a first, by adding the order of the group.
    if (as_text(response) != signature.substr(32)) return false;

    const Scalar challenge = hash_to_scalar(meter, {commitment, signer_key, message});
    Point product;
    Point expected;
    // The multiplication refuses a key that is off the curve or outside the prime-order group.
    return sodium().crypto_scalarmult_ed25519_noclamp(product.data(), challenge.data(), as_bytes(signer_key)) == 0 &&
           sodium().crypto_core_ed25519_sub(expected.data(), times_base(response).data(), product.data()) == 0 &&
           as_text(expected) == commitment;
}

} // namespace esokit::sts::crypto
