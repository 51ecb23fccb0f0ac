// The text of literals, both ways. A String holds bytes: \xNN is one byte, and any other character is its UTF-8.
#pragma once

#include <optional>
#include <string>
#include <string_view>

#include "kcore/term/signature.hpp"

namespace kcore {

// These take the whole token, with its quotes, and give nothing if it is malformed (such as "\ud800").
std::optional<Term> parse_string_literal(std::string_view token);
std::optional<Term> parse_bytes_literal(std::string_view token);
// 1.5, 1e-3, 2f, 1.0d, 0.1p24x8, Infinity, NaN. Gives nothing for a precision or exponent size out of range.
std::optional<Term> parse_float_literal(std::string_view token);

// The term for a token of any sort: a number, Bool, String, Bytes or Float, else an interned token. Gives nothing if
// the text is no value of a built-in sort, or if the signature has no token symbol for another sort.
std::optional<Term> parse_literal(const Signature& signature, SortId sort, std::string_view text);

// Either reads back as the same value.
enum class Spelling : uint8_t {
  Readable,  // "é" and 1.5
  AsK,       // "\xc3\xa9" and 0.15000000000000000e1
};

std::string quote_string(std::string_view bytes, Spelling spelling = Spelling::Readable);
std::string quote_bytes(std::string_view bytes);
std::string float_text(const Term& number, Spelling spelling = Spelling::Readable);

// Whether the term is a number, Bool, String, Bytes, StringBuffer or token; and its text.
bool is_literal(const Term& term);
std::string literal_text(const Term& literal, Spelling spelling = Spelling::Readable);

}  // namespace kcore
