#pragma once

#include "common/host/meter.hpp"

#include <cstdint>
#include <string>
#include <string_view>

// The algorithms behind the crypto actions, on libsodium and libargon2. Keys and signatures have the sizes below.
namespace esokit::sts::crypto {

constexpr std::size_t key_bytes = 32;
constexpr std::size_t signature_bytes = 64;
constexpr std::size_t least_salt_bytes = 8;
constexpr std::uint32_t least_kibibytes = 8;

// BLAKE2b, 32 bytes.
std::string hash(Meter& meter, std::string_view message);
// Version 1.3, one lane, 32 bytes.
std::string argon2i(Meter& meter, std::string_view password, std::string_view salt, std::uint32_t kibibytes,
                    std::uint32_t passes);

// Ed25519 as in RFC 8032, with BLAKE2b-512 in place of SHA-512.
std::string public_key(Meter& meter, std::string_view secret_key);
std::string sign(Meter& meter, std::string_view message, std::string_view secret_key);
bool check(Meter& meter, std::string_view message, std::string_view signature, std::string_view signer_key);

} // namespace esokit::sts::crypto
