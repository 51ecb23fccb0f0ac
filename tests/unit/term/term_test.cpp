#include <doctest/doctest.h>

#include "kcore/term/integer.hpp"
#include "kcore/term/list.hpp"
#include "kcore/term/map.hpp"
#include "kcore/term/sequence.hpp"
#include "kcore/term/signature.hpp"
#include "kcore/term/transform.hpp"

using namespace kcore;

namespace {

Term nested(int depth, Term term) {
  for (int level = 0; level < depth; ++level) {
    if (level % 3 == 0) term = Term::apply(SymbolId::FirstDeclared, {term});
    if (level % 3 == 1) term = map_put(empty_map(), Term::small(0), term);
    if (level % 3 == 2) term = list_push_front(term, empty_list());
  }
  return term;
}

}  // namespace

TEST_CASE("a very deep term is compared, hashed, rebuilt and freed") {
  const Term one = nested(300'000, Term::small(1));
  const Term two = nested(300'000, Term::small(2));
  const Term changed = transform(one, [](const Term& old, std::span<Term> children) {
    return old == Term::small(1) ? Term::small(2) : with_children(old, children);
  });
  CHECK(compare(one, two) < 0);
  CHECK(!(one == two));
  CHECK((changed == two));
  CHECK(hash_of(changed) == hash_of(two));
}

TEST_CASE("integers are small exactly when they fit") {
  CHECK(parse_integer("4611686018427387903")->is_small());
  CHECK(parse_integer("-4611686018427387904")->is_small());
  CHECK(!parse_integer("+4611686018427387904")->is_small());
  CHECK(integer_text(*parse_integer("-15511210043330985984000000")) == "-15511210043330985984000000");
  CHECK(integer_text(*parse_integer("ff", 16), 2) == "11111111");
  CHECK(integer_text(Term::small(0), 2) == "0");
  CHECK(!parse_integer("1 2"));
  CHECK(!parse_integer("-"));
  CHECK(compare(*parse_integer("-99999999999999999999"), Term::small(-5)) < 0);
}

TEST_CASE("sequences are flat, and a single item is itself") {
  const Term one = Term::small(1);
  const Term pair = make_sequence(std::vector{one, empty_sequence(), Term::small(2)});
  CHECK(sequence_items(make_sequence(std::vector{pair, pair})).size() == 4);
  CHECK((make_sequence(std::vector{empty_sequence(), one}) == one));
  CHECK((from_stack(to_stack(one)) == one));
}

TEST_CASE("appending to bytes leaves other holders alone") {
  const Term shared = append_bytes(Term::string("ab"), "c");
  CHECK(append_bytes(shared, "d").bytes() == "abcd");
  CHECK(overwrite_bytes(shared, 1, "X").bytes() == "aXc");
  CHECK(shared.bytes() == "abc");
}

TEST_CASE("subsorts are transitive and never cyclic") {
  Signature signature;
  const SortId value = signature.declare_sort("Val");
  const SortId expression = signature.declare_sort("Exp");
  CHECK(signature.add_subsort(SortId::Int, value));
  CHECK(signature.add_subsort(value, expression));
  CHECK(signature.has_sort(Term::small(1), expression));
  CHECK(!signature.add_subsort(expression, SortId::Int));
  CHECK(signature.sort_of(empty_list()) == SortId::List);
  CHECK(signature.sort_of(Term::boolean(true)) == SortId::Bool);
}
