// A machine integer is a token of a sort such as MInt{8}. Its text is its unsigned value and its width, as in 255p8,
// so equal numbers are equal terms.
#pragma once

#include <optional>
#include <string_view>

#include "kcore/term/signature.hpp"

namespace kcore {

constexpr std::string_view kMachineIntegerPrefix = "MInt{";
constexpr uint32_t kMaxMachineIntegerWidth = 65536;

// Nothing for another sort.
std::optional<uint32_t> machine_integer_width(std::string_view sort_name);
// The number in the literal may be negative or too large, and wraps around. Nothing if its width is not the sort's.
std::optional<Term> parse_machine_integer(const Signature& signature, SortId sort, std::string_view text);

}  // namespace kcore
