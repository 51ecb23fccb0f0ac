// The plug-in for the hooks of the namespace KRYPTO.
#include <exception>
#include <iterator>

#include "krun/plugin.h"
#include "krun/plugins/krypto/hashes.hpp"
#include "krun/plugins/krypto/signatures.hpp"

namespace krypto {
namespace {

std::string_view bytes_of(krun_call* call, krun_term term) {
  size_t size = 0;
  const char* bytes = call->get_bytes(call, term, &size);
  return {bytes, size};
}

krun_term raw_result(krun_call* call, std::string_view bytes) {
  return call->make_bytes(call, bytes.data(), bytes.size());
}

krun_term hex_result(krun_call* call, std::string_view bytes) {
  constexpr std::string_view kDigits = "0123456789abcdef";
  std::string text;
  for (const unsigned char byte : bytes) text += {kDigits[byte >> 4], kDigits[byte & 15]};
  return call->make_string(call, text.data(), text.size());
}

template <auto kFunction>
krun_term raw(krun_call* call, const krun_term* in) {
  return raw_result(call, kFunction(bytes_of(call, in[0])));
}

template <auto kFunction>
krun_term hex(krun_call* call, const krun_term* in) {
  return hex_result(call, kFunction(bytes_of(call, in[0])));
}

krun_term sign(krun_call* call, const krun_term* in) {
  return hex_result(call, ecdsa_sign(bytes_of(call, in[0]), bytes_of(call, in[1])));
}

// Ethereum and Bitcoin call the two keys that fit a signature 27 and 28.
krun_term recover(krun_call* call, const krun_term* in) {
  const std::string_view v = call->get_int(call, in[1]);
  if (v != "27" && v != "28") return raw_result(call, "");
  return raw_result(
      call, ecdsa_recover(bytes_of(call, in[0]), v == "27" ? 0 : 1, bytes_of(call, in[2]), bytes_of(call, in[3])));
}

krun_term verify(krun_call* call, const krun_term* in) {
  return call->make_bool(call, ed25519_verify(bytes_of(call, in[0]), bytes_of(call, in[1]), bytes_of(call, in[2])));
}

template <auto kHook>
krun_term guarded(krun_call* call, const krun_term* in) {
  try {
    return kHook(call, in);
  } catch (const std::exception& error) {
    return call->fail(call, error.what());
  }
}

constexpr krun_hook kHooks[] = {
    {"KRYPTO.keccak256", 1, guarded<hex<keccak256>>},
    {"KRYPTO.keccak256raw", 1, guarded<raw<keccak256>>},
    {"KRYPTO.sha256", 1, guarded<hex<sha256>>},
    {"KRYPTO.sha256raw", 1, guarded<raw<sha256>>},
    {"KRYPTO.sha512", 1, guarded<hex<sha512>>},
    {"KRYPTO.sha512raw", 1, guarded<raw<sha512>>},
    {"KRYPTO.sha512_256", 1, guarded<hex<sha512_256>>},
    {"KRYPTO.sha512_256raw", 1, guarded<raw<sha512_256>>},
    {"KRYPTO.sha3", 1, guarded<hex<sha3_256>>},
    {"KRYPTO.sha3raw", 1, guarded<raw<sha3_256>>},
    {"KRYPTO.ripemd160", 1, guarded<hex<ripemd160>>},
    {"KRYPTO.ripemd160raw", 1, guarded<raw<ripemd160>>},
    {"KRYPTO.blake2b256", 1, guarded<hex<blake2b256>>},
    {"KRYPTO.blake2b256raw", 1, guarded<raw<blake2b256>>},
    {"KRYPTO.blake2compress", 1, guarded<hex<blake2_compress>>},
    {"KRYPTO.ecdsaPubKey", 1, guarded<hex<ecdsa_public_key>>},
    {"KRYPTO.ecdsaSign", 2, guarded<sign>},
    {"KRYPTO.ecdsaRecover", 4, guarded<recover>},
    {"KRYPTO.ed25519verify", 3, guarded<verify>},
};

}  // namespace
}  // namespace krypto

const krun_plugin* krun_get_plugin() {
  static constexpr krun_plugin kPlugin{KRUN_PLUGIN_VERSION, krypto::kHooks, std::size(krypto::kHooks)};
  return &kPlugin;
}
