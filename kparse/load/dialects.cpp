#include "kparse/load/dialects.hpp"

#include <fmt/core.h>

#include "kcore/model/diagnostic.hpp"

namespace kparse::load {
namespace {

using kcore::Dialect;

enum Versions : uint8_t { kK5 = 1, kK2016 = 2, kKMaude = 4, kAllowedToK7 = 8, kAllowedToK5 = 16 };
constexpr unsigned kAllowed = kAllowedToK7 | kAllowedToK5;

struct Switch {
  bool Dialect::*field;
  unsigned versions;
};

constexpr Switch kSwitches[] = {
    {&Dialect::implicit_builtins, kK2016 | kAllowed},
    {&Dialect::flat_modules, kK2016 | kKMaude | kAllowed},
    {&Dialect::free_tags, kK2016 | kKMaude | kAllowed},
    {&Dialect::sequences_are_items, kK2016 | kKMaude | kAllowed},
    {&Dialect::untyped_cells, kK2016 | kAllowed},
    {&Dialect::ordered_lists, kK2016 | kAllowed},
    {&Dialect::labels_by_shape, kK2016 | kKMaude | kAllowed},
    {&Dialect::plain_identifiers, kK2016 | kKMaude | kAllowed},
    {&Dialect::old_notation, kK2016 | kAllowed},
    {&Dialect::loose_sorts, kK2016 | kAllowedToK5},
    {&Dialect::loose_cells, kK2016},
    {&Dialect::open_built_in_sorts, kK2016 | kK5},
    {&Dialect::ambiguity_is_warning, kK2016 | kAllowedToK5},
    {&Dialect::matched_unknowns, kK2016 | kK5},
    {&Dialect::optional_program, kK2016},
    {&Dialect::written_rules_first, kK2016},
    {&Dialect::predicates_extend_sorts, kK2016},
    {&Dialect::untyped_holes, kK2016},
    {&Dialect::fresh_from_one, kK2016},
    {&Dialect::undefined_calls_stay, kK2016},
    {&Dialect::declared_variables, kKMaude},
};

Dialect switched_on(Dialect dialect, unsigned version) {
  for (const Switch& one : kSwitches) {
    if (one.versions & version) dialect.*one.field = true;
  }
  return dialect;
}

}  // namespace

Dialect dialect_named(std::string_view name) {
  const Dialect named{.name = std::string(name)};
  if (name == "k7") return switched_on(named, 0);
  if (name == "k5") return switched_on(named, kK5);
  if (name == "k2016") return switched_on(named, kK2016);
  if (name == "kmaude") return switched_on(named, kKMaude);
  throw kcore::Error({}, fmt::format("there is no dialect '{}'; there are k7, k5 and k2016", name));
}

Dialect with_allowances_of_2016(Dialect dialect) {
  const unsigned allowed = dialect.name == "k5" ? kAllowedToK5 : kAllowedToK7;
  return switched_on(std::move(dialect), allowed);
}

}  // namespace kparse::load
