// Hash functions, from bytes to bytes.
#pragma once

#include <string>
#include <string_view>

namespace krypto {

std::string keccak256(std::string_view message);
std::string sha256(std::string_view message);
std::string sha512(std::string_view message);
std::string sha512_256(std::string_view message);
std::string sha3_256(std::string_view message);
std::string ripemd160(std::string_view message);
std::string blake2b256(std::string_view message);

// BLAKE2b's compression function on the 213 bytes that EIP-152 describes. Empty for any other input.
std::string blake2_compress(std::string_view packed);

}  // namespace krypto
