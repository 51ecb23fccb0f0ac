#include "kcore/symbolic/terms/symbols.hpp"

#include <algorithm>

#include "kcore/model/pattern_tools.hpp"
#include "kcore/term/transform.hpp"

namespace kcore::symbolic {
namespace {

using enum Operator;

struct Spelling {
  std::string_view hook;
  Operator meaning;
  SortId sort = SortId::Bool;
  size_t arity = 2;
};

// The first of each meaning is the one that is built.
// clang-format off
constexpr Spelling kSpellings[] = {
    {"ML.top", Top}, {"ML.bottom", Bottom}, {"ML.ceil", Ceil, SortId::Bool, 1}, {"ML.forall", Forall}, {"ML.exists", Exists},
    {"BOOL.not", Not, SortId::Bool, 1}, {"ML.not", Not}, {"BOOL.and", And}, {"BOOL.andThen", And}, {"ML.and", And},
    {"BOOL.or", Or}, {"BOOL.orElse", Or}, {"BOOL.implies", Implies}, {"ML.implies", Implies}, {"BOOL.xor", Xor},
    {"KEQUAL.eq", Equal}, {"INT.eq", Equal}, {"BOOL.eq", Equal}, {"STRING.eq", Equal}, {"ML.equals", Equal},
    {"KEQUAL.ne", Unequal}, {"INT.ne", Unequal}, {"BOOL.ne", Unequal}, {"STRING.ne", Unequal},
    {"INT.lt", Less}, {"INT.le", AtMost}, {"INT.gt", Greater}, {"INT.ge", AtLeast},
    {"INT.add", Add, SortId::Int}, {"INT.sub", Subtract, SortId::Int}, {"INT.mul", Multiply, SortId::Int},
    {"INT.tdiv", Divide, SortId::Int}, {"INT.tmod", Remainder, SortId::Int}, {"INT.ediv", Quotient, SortId::Int},
    {"INT.emod", Modulo, SortId::Int}, {"INT.pow", Power, SortId::Int}, {"INT.abs", Absolute, SortId::Int, 1},
    {"INT.min", Minimum, SortId::Int}, {"INT.max", Maximum, SortId::Int}, {"INT.and", BitAnd, SortId::Int},
    {"INT.or", BitOr, SortId::Int}, {"INT.xor", BitXor, SortId::Int}, {"INT.shl", ShiftLeft, SortId::Int},
    {"INT.shr", ShiftRight, SortId::Int}, {"INT.log2", Logarithm, SortId::Int, 1},
    {"MAP.concat", MapJoin, SortId::Map}, {"MAP.update", MapUpdate, SortId::Map, 3}, {"MAP.remove", MapRemove, SortId::Map},
    {"MAP.lookup", MapLookup, SortId::KItem}, {"MAP.lookupOrDefault", MapLookupOr, SortId::KItem, 3},
    {"MAP.in_keys", MapHas}, {"MAP.keys", MapKeys, SortId::Set, 1}, {"MAP.size", MapSize, SortId::Int, 1},
    {"SET.concat", SetJoin, SortId::Set}, {"SET.union", SetUnion, SortId::Set},
    {"SET.intersection", SetIntersection, SortId::Set},
    {"SET.difference", SetDifference, SortId::Set}, {"SET.in", SetHas}, {"SET.size", SetSize, SortId::Int, 1},
    {"LIST.concat", ListJoin, SortId::List}, {"LIST.size", ListSize, SortId::Int, 1},
    {"#cells", BagJoin, SortId::Map}, {"#if", If, SortId::K, 3}, {"#cast", Cast, SortId::K, 1}, {"#isHead", IsHead},
    {"#hasSort", HasSort}, {"#defined", Defined}, {"#Exists", Some}};
// clang-format on

}  // namespace

Symbols::Symbols(Definition& definition) : definition_(definition) {
  operators_.resize(signature().symbols().size());
  for (const Spelling& spelling : kSpellings) {
    for (const SymbolId id : signature().symbols().ids()) {
      if (signature()[id].hook != spelling.hook) continue;
      operators_[index_of(id)] = spelling.meaning;
      if (is_logic_hook(spelling.hook) && spelling.meaning != Ceil && spelling.meaning != Bottom &&
          spelling.meaning != Exists)
        continue;
      symbols_.emplace(std::pair(spelling.meaning,
                                 spelling.hook == "INT.eq" || spelling.hook == "INT.ne" ? SortId::Int : SortId::None),
                       id);
    }
  }
}

SymbolId Symbols::add(Symbol symbol, Operator meaning) {
  const SymbolId id = definition_.signature.add_symbol(std::move(symbol));
  operators_.resize(index_of(id) + 1);
  operators_.back() = meaning;
  return id;
}

SymbolId Symbols::symbol_for(Operator wanted, SortId sort) {
  const bool has_own_sort = wanted == If || wanted == Cast;
  if (!has_own_sort && !((wanted == Equal || wanted == Unequal) && sort == SortId::Int)) sort = SortId::None;
  const auto [entry, is_new] = symbols_.try_emplace({wanted, sort});
  if (!is_new) return entry->second;
  const Spelling& spelling = *std::ranges::find(kSpellings, wanted, &Spelling::meaning);
  Symbol symbol{.label = std::string(spelling.hook),
                .sort = has_own_sort ? sort : spelling.sort,
                .arguments = std::vector(spelling.arity, SortId::K),
                .kind = SymbolKind::Function};
  if (wanted == Cast) symbol.label = "project:" + signature().name(sort);
  if (!spelling.hook.starts_with('#')) symbol.hook = spelling.hook;
  return entry->second = add(std::move(symbol), wanted);
}

SymbolId Symbols::with_hook(std::string_view hook, SortId sort, size_t arity) {
  for (const SymbolId id : signature().symbols().ids()) {
    if (signature()[id].hook == hook) return id;
  }
  return add({.label = std::string(hook),
              .sort = sort,
              .arguments = std::vector(arity, SortId::K),
              .kind = SymbolKind::Function,
              .hook = std::string(hook)},
             None);
}

bool Symbols::has_attribute(SymbolId symbol, std::string_view name) const {
  const ProductionId production = signature()[symbol].production;
  return production != ProductionId::None && definition_.productions[production].attributes.has(name);
}

std::string_view Symbols::attribute(SymbolId symbol, std::string_view name) const {
  return has_attribute(symbol, name) ? definition_.productions[signature()[symbol].production].attributes.value(name)
                                     : "";
}

SymbolId Symbols::printed_test(const std::string& label) {
  const std::optional<SymbolId> known = signature().find_symbol(label);
  if (known && signature()[*known].arguments.size() == 1) return *known;
  return add({.label = label, .sort = SortId::Bool, .arguments = {SortId::K}, .kind = SymbolKind::Function}, None);
}

Term Symbols::variable(std::string_view name, SortId sort) {
  const auto [entry, is_new] = variable_symbols_.try_emplace(sort);
  if (is_new) {
    entry->second =
        add({.label = "#variable:" + signature().name(sort), .sort = sort, .kind = SymbolKind::Variable}, None);
  }
  return Term::token(entry->second, name);
}

Term Symbols::new_variable(std::string_view stem, SortId sort) {
  std::string name(stem);
  for (size_t number = ages_.size() < 100 ? 1 : ages_.size(); ages_.contains(name); ++number)
    name = std::string(stem) + std::to_string(number);
  ages_.emplace(name, ages_.size());
  return variable(name, sort);
}

size_t Symbols::age_of(const Term& variable) const {
  const auto found = ages_.find(variable.token_text());
  return found == ages_.end() ? 0 : found->second;
}

bool Symbols::is_value(const Term& term) const {
  if (!term.is_node()) return !is_opaque(term);
  bool is_known = true;
  for_each_subterm(term, [&](const Term& part) { return is_known = is_known && !is_opaque(part); });
  return is_known;
}

void Symbols::collect_variables(const Term& term, std::vector<Term>& variables) const {
  for_each_subterm(term, [&](const Term& part) {
    if (is_variable(part) && std::ranges::count(variables, part) == 0) variables.push_back(part);
    return true;
  });
}

const std::vector<SymbolId>& Symbols::heads_of(SortId sort) {
  const auto [entry, is_new] = heads_.try_emplace(sort);
  if (!is_new) return entry->second;
  for (const SymbolId id : signature().symbols().ids()) {
    const Symbol& symbol = signature()[id];
    const bool is_macro = has_attribute(id, "macro") || has_attribute(id, "macro-rec") || has_attribute(id, "alias") ||
                          has_attribute(id, "alias-rec");
    // A constant is always built as its least overload.
    const bool is_built = !is_macro && (!symbol.arguments.empty() || symbol.lesser_overloads.empty());
    if (symbol.kind != SymbolKind::Function && symbol.kind != SymbolKind::Variable && is_built &&
        symbol.sort != SortId::None && (sort == SortId::K || signature().is_subsort(symbol.sort, sort))) {
      entry->second.push_back(id);
    }
  }
  return entry->second;
}

SortId Symbols::common_sort(SortId one, SortId other) const {
  SortId least = SortId::K;
  for (uint32_t index = 0; index < signature().sort_count(); ++index) {
    const SortId sort{index};
    if (signature().is_subsort(one, sort) && signature().is_subsort(other, sort) && signature().is_subsort(sort, least))
      least = sort;
  }
  return least;
}

std::string name_for_content(const CellDeclaration& cell) {
  std::string name = "_" + cell.name;
  name[1] = static_cast<char>(std::toupper(static_cast<unsigned char>(name[1])));
  std::erase(name, '-');
  return name;
}

bool occurs_in(const Term& part, const Term& whole) {
  bool is_found = false;
  for_each_subterm(whole, [&](const Term& some) { return !(is_found = is_found || some == part); });
  return is_found;
}

}  // namespace kcore::symbolic
