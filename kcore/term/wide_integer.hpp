// Integers of up to 512 bits, which hold the words of any machine and their products. They are worked on in place, on
// the stack, with no call to malloc and no mpz.
//
// Each function borrows its operands and gives an owned Int or a Bool. It gives 0 if an operand is no Int or is wider,
// or if the operation is not defined on them: the general builtin then takes over.
#pragma once

#include "kcore/term/term.hpp"

namespace kcore::wide {

Word add(Word left, Word right);
Word subtract(Word left, Word right);
Word multiply(Word left, Word right);
Word power(Word base, Word exponent);

// These two round towards zero.
Word divide(Word dividend, Word divisor);
Word remainder(Word dividend, Word divisor);
// These two are Euclid's: the remainder is never negative.
Word quotient(Word dividend, Word divisor);
Word modulo(Word dividend, Word divisor);

// These five take only natural numbers.
Word bit_and(Word left, Word right);
Word bit_or(Word left, Word right);
Word bit_xor(Word left, Word right);
Word shift_left(Word number, Word places);
Word shift_right(Word number, Word places);

// Between natural numbers and Bytes. The second gives the low `length` bytes.
Word from_bytes(std::string_view bytes, bool is_big_endian);
Word to_bytes(Word number, size_t length, bool is_big_endian);

Word less(Word left, Word right);
Word less_or_equal(Word left, Word right);
Word greater(Word left, Word right);
Word greater_or_equal(Word left, Word right);
Word minimum(Word left, Word right);
Word maximum(Word left, Word right);

}  // namespace kcore::wide
