// The function F of RFC 7693, section 3.2. No library lets its caller choose the number of rounds.
#include <array>
#include <bit>
#include <cstdint>

#include "krun/plugins/krypto/hashes.hpp"

namespace krypto {
namespace {

using Block = std::array<uint64_t, 16>;

constexpr std::array<uint64_t, 8> kInitialVector = {0x6A09E667F3BCC908, 0xBB67AE8584CAA73B, 0x3C6EF372FE94F82B,
                                                    0xA54FF53A5F1D36F1, 0x510E527FADE682D1, 0x9B05688C2B3E6C1F,
                                                    0x1F83D9ABFB41BD6B, 0x5BE0CD19137E2179};
constexpr uint8_t kSchedule[10][16] = {
    {0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15}, {14, 10, 4, 8, 9, 15, 13, 6, 1, 12, 0, 2, 11, 7, 5, 3},
    {11, 8, 12, 0, 5, 2, 15, 13, 10, 14, 3, 6, 7, 1, 9, 4}, {7, 9, 3, 1, 13, 12, 11, 14, 2, 6, 5, 10, 4, 0, 15, 8},
    {9, 0, 5, 7, 2, 4, 10, 15, 14, 1, 11, 12, 6, 8, 3, 13}, {2, 12, 6, 10, 0, 11, 8, 3, 4, 13, 7, 5, 15, 14, 1, 9},
    {12, 5, 1, 15, 14, 13, 4, 10, 0, 7, 6, 3, 9, 2, 8, 11}, {13, 11, 7, 14, 12, 1, 3, 9, 5, 0, 15, 4, 8, 6, 2, 10},
    {6, 15, 14, 9, 11, 3, 0, 8, 12, 2, 13, 7, 1, 4, 10, 5}, {10, 2, 8, 4, 7, 6, 1, 5, 15, 11, 9, 14, 3, 12, 13, 0}};
// A round mixes the four columns of the work vector, and then its four diagonals.
constexpr uint8_t kLines[8][4] = {{0, 4, 8, 12},  {1, 5, 9, 13},  {2, 6, 10, 14}, {3, 7, 11, 15},
                                  {0, 5, 10, 15}, {1, 6, 11, 12}, {2, 7, 8, 13},  {3, 4, 9, 14}};

// Where the parts of the packed input begin. The number of rounds comes first.
constexpr size_t kState = 4;
constexpr size_t kMessage = 68;
constexpr size_t kCounter = 196;
constexpr size_t kFinalFlag = 212;

uint64_t little_endian_word(std::string_view packed, size_t part, size_t index) {
  uint64_t word = 0;
  for (size_t byte = 8; byte-- > 0;) word = word << 8 | static_cast<uint8_t>(packed[part + 8 * index + byte]);
  return word;
}

void mix(uint64_t& a, uint64_t& b, uint64_t& c, uint64_t& d, uint64_t first, uint64_t second) {
  a += b + first;
  d = std::rotr(d ^ a, 32);
  c += d;
  b = std::rotr(b ^ c, 24);
  a += b + second;
  d = std::rotr(d ^ a, 16);
  c += d;
  b = std::rotr(b ^ c, 63);
}

void run_round(Block& work, const Block& message, const uint8_t* order) {
  for (const auto& [a, b, c, d] : kLines) {
    mix(work[a], work[b], work[c], work[d], message[order[0]], message[order[1]]);
    order += 2;
  }
}

}  // namespace

std::string blake2_compress(std::string_view packed) {
  if (packed.size() != kFinalFlag + 1 || static_cast<uint8_t>(packed[kFinalFlag]) > 1) return "";
  uint32_t rounds = 0;
  for (const char byte : packed.substr(0, kState)) rounds = rounds << 8 | static_cast<uint8_t>(byte);
  Block message;
  Block work;
  for (size_t index = 0; index < 16; ++index) {
    message[index] = little_endian_word(packed, kMessage, index);
    work[index] = index < 8 ? little_endian_word(packed, kState, index) : kInitialVector[index - 8];
  }
  work[12] ^= little_endian_word(packed, kCounter, 0);
  work[13] ^= little_endian_word(packed, kCounter, 1);
  if (packed[kFinalFlag] == 1) work[14] = ~work[14];
  for (uint32_t round = 0; round < rounds; ++round) run_round(work, message, kSchedule[round % 10]);

  std::string state;
  for (size_t index = 0; index < 8; ++index) {
    const uint64_t word = little_endian_word(packed, kState, index) ^ work[index] ^ work[index + 8];
    for (int shift = 0; shift < 64; shift += 8) state += static_cast<char>(word >> shift);
  }
  return state;
}

}  // namespace krypto
