// Where brackets are needed. Each phrase is judged alone, from the nearest text on either side of it.
#pragma once

#include "kparse/print/form.hpp"

namespace kparse {

// Fills in what the definition's priorities and associativity say of a production's form.
void add_precedence(const kcore::Definition& definition, Form& form);

enum class Brackets : uint8_t {
  AsK,  // K writes some that are not needed, as in `a [ i + ( 2 * j ) ]`, and none for a dangling `else`
  Needed,
};

// Where a phrase stands. The default is a whole text, or the inside of brackets.
struct Place {
  const Form* parent = nullptr;
  uint32_t item = 0;  // of the parent
  // The phrases whose own text comes just before and just after, and which it could be read as holding.
  const Form* left = nullptr;
  const Form* right = nullptr;
  const std::string* next_terminal = nullptr;
  Brackets brackets = Brackets::Needed;

  kcore::SortId sort() const { return parent ? parent->items[item].sort : kcore::SortId::K; }
};

// The place of an item of a form that itself stands at `outer`. `is_last` matters only for a form that repeats.
Place place_within(const Place& outer, const Form& form, uint32_t item, bool is_last, Brackets brackets);

bool needs_brackets(const kcore::Signature& signature, const Form& form, const Place& place);

}  // namespace kparse
