// Digital signatures. Where an argument is not what it should be, the result is empty or false.
#pragma once

#include <string>
#include <string_view>

namespace krypto {

// ECDSA over secp256k1. A hash, a private key, r and s have 32 bytes. A public key has 64: x, then y.
std::string ecdsa_public_key(std::string_view private_key);
// r, s, and a byte that says which of two public keys signed.
std::string ecdsa_sign(std::string_view hash, std::string_view private_key);
std::string ecdsa_recover(std::string_view hash, int which_key, std::string_view r, std::string_view s);

bool ed25519_verify(std::string_view public_key, std::string_view message, std::string_view signature);

}  // namespace krypto
