#include "krun/plugins/krypto/signatures.hpp"

#include <cryptopp/xed25519.h>
#include <secp256k1_recovery.h>

#include "krun/plugins/krypto/octets.hpp"

namespace krypto {
namespace {

constexpr size_t kScalarBytes = 32;

const secp256k1_context* curve() {
  static const secp256k1_context* const context =
      secp256k1_context_create(SECP256K1_CONTEXT_SIGN | SECP256K1_CONTEXT_VERIFY);  // NOLINT(misc-redundant-expression)
  return context;
}

std::string coordinates_of(const secp256k1_pubkey& key) {
  std::string tagged(1 + 2 * kScalarBytes, '\0');
  size_t size = tagged.size();
  secp256k1_ec_pubkey_serialize(curve(), octets(tagged), &size, &key, SECP256K1_EC_UNCOMPRESSED);
  return tagged.substr(1);
}

}  // namespace

std::string ecdsa_public_key(std::string_view private_key) {
  secp256k1_pubkey key;
  if (private_key.size() != kScalarBytes || !secp256k1_ec_pubkey_create(curve(), &key, octets(private_key))) return "";
  return coordinates_of(key);
}

std::string ecdsa_sign(std::string_view hash, std::string_view private_key) {
  if (hash.size() != kScalarBytes || private_key.size() != kScalarBytes) return "";
  secp256k1_ecdsa_recoverable_signature signature;
  if (!secp256k1_ecdsa_sign_recoverable(curve(), &signature, octets(hash), octets(private_key), nullptr, nullptr)) {
    return "";
  }
  std::string r_and_s(2 * kScalarBytes, '\0');
  int which_key = 0;
  secp256k1_ecdsa_recoverable_signature_serialize_compact(curve(), octets(r_and_s), &which_key, &signature);
  return r_and_s + static_cast<char>(which_key);
}

std::string ecdsa_recover(std::string_view hash, int which_key, std::string_view r, std::string_view s) {
  if (hash.size() != kScalarBytes || r.size() != kScalarBytes || s.size() != kScalarBytes) return "";
  const std::string r_and_s = std::string(r).append(s);
  secp256k1_ecdsa_recoverable_signature signature;
  secp256k1_pubkey key;
  const bool is_recovered =
      secp256k1_ecdsa_recoverable_signature_parse_compact(curve(), &signature, octets(r_and_s), which_key) &&
      secp256k1_ecdsa_recover(curve(), &key, &signature, octets(hash));
  return is_recovered ? coordinates_of(key) : "";
}

bool ed25519_verify(std::string_view public_key, std::string_view message, std::string_view signature) {
  using Verifier = CryptoPP::ed25519Verifier;
  if (public_key.size() != Verifier::PUBLIC_KEYLENGTH || signature.size() != Verifier::SIGNATURE_LENGTH) return false;
  return Verifier(octets(public_key))
      .VerifyMessage(octets(message), message.size(), octets(signature), signature.size());
}

}  // namespace krypto
