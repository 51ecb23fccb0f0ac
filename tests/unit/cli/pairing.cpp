#include "krun/tools/expect/pairing.hpp"

#include <doctest/doctest.h>

#include <algorithm>
#include <array>
#include <numeric>
#include <random>

TEST_CASE("a pairing is as large as the best of all permutations") {
  constexpr size_t kSide = 5;
  std::mt19937 random(1);
  for (int round = 0; round < 500; ++round) {
    auto edges = random();
    edges &= random();
    const auto fits = [&](size_t wanted, size_t actual) { return (edges >> (wanted * kSide + actual) & 1) != 0; };
    std::array<size_t, kSide> partner{};
    std::iota(partner.begin(), partner.end(), 0);
    size_t best = 0;
    do {
      size_t paired = 0;
      for (size_t wanted = 0; wanted < kSide; ++wanted) paired += fits(wanted, partner[wanted]) ? 1 : 0;
      best = std::max(best, paired);
    } while (std::next_permutation(partner.begin(), partner.end()));

    const krun::Pairing pairing(kSide, kSide, fits);
    CHECK(pairing.lacking.size() == kSide - best);
    CHECK(pairing.spare.size() == kSide - best);
  }
}
