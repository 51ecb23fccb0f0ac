// The libraries take bytes as unsigned characters.
#pragma once

#include <string>
#include <string_view>

namespace krypto {

inline const unsigned char* octets(std::string_view bytes) {
  return reinterpret_cast<const unsigned char*>(bytes.data());
}
inline unsigned char* octets(std::string& bytes) { return reinterpret_cast<unsigned char*>(bytes.data()); }

}  // namespace krypto
