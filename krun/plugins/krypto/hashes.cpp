#include "krun/plugins/krypto/hashes.hpp"

#include <cryptopp/blake2.h>
#include <cryptopp/keccak.h>
#include <cryptopp/ripemd.h>
#include <cryptopp/sha.h>
#include <cryptopp/sha3.h>
#include <openssl/evp.h>

#include <stdexcept>

#include "krun/plugins/krypto/octets.hpp"

namespace krypto {
namespace {

std::string openssl_digest(const EVP_MD* hash, std::string_view message) {
  std::string digest(EVP_MD_size(hash), '\0');
  if (EVP_Digest(message.data(), message.size(), octets(digest), nullptr, hash, nullptr) != 1) {
    throw std::runtime_error("OpenSSL could not compute the hash");
  }
  return digest;
}

std::string cryptopp_digest(CryptoPP::HashTransformation&& hash, std::string_view message) {
  std::string digest(hash.DigestSize(), '\0');
  hash.CalculateDigest(octets(digest), octets(message), message.size());
  return digest;
}

}  // namespace

std::string keccak256(std::string_view message) { return cryptopp_digest(CryptoPP::Keccak_256(), message); }
std::string sha256(std::string_view message) { return cryptopp_digest(CryptoPP::SHA256(), message); }
std::string sha512(std::string_view message) { return cryptopp_digest(CryptoPP::SHA512(), message); }
std::string sha512_256(std::string_view message) { return openssl_digest(EVP_sha512_256(), message); }
std::string sha3_256(std::string_view message) { return cryptopp_digest(CryptoPP::SHA3_256(), message); }
std::string ripemd160(std::string_view message) { return cryptopp_digest(CryptoPP::RIPEMD160(), message); }
std::string blake2b256(std::string_view message) { return cryptopp_digest(CryptoPP::BLAKE2b(32U), message); }

}  // namespace krypto
