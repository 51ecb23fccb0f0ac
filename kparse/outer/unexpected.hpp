#pragma once

#include <string_view>

namespace kparse::peg {

// Thrown where the text cannot go on as it does.
struct Unexpected {
  const char* at;
  std::string_view wanted;
};

}  // namespace kparse::peg
