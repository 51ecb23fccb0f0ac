#include "kcore/symbolic/terms/builtins.hpp"

#include <algorithm>

#include "kcore/builtins/machine_integers.hpp"
#include "kcore/term/list.hpp"
#include "kcore/term/map.hpp"

namespace kcore::symbolic {
namespace {

bool is_among(std::string_view hook, std::string_view hooks) {
  return hooks.find(" " + std::string(hook) + " ") != hooks.npos;
}

constexpr std::string_view kTotalHooks =
    " INT.not MAP.difference MAP.updateAll MAP.removeAll MAP.keys_list MAP.values MAP.inclusion"
    " SET.inclusion SET.set2list SET.list2set LIST.in"
    " STRING.concat STRING.length STRING.lt STRING.replaceFirst STRING.int2string STRING.bool2string"
    " STRING.float2string BUFFER.concat BUFFER.toString"
    " BYTES.concat BYTES.length BYTES.reverse BYTES.bytes2int BYTES.bytes2hex BYTES.bytes2string BYTES.string2bytes"
    " FLOAT.add FLOAT.sub FLOAT.mul FLOAT.div FLOAT.rem FLOAT.pow FLOAT.min FLOAT.max FLOAT.atan2 FLOAT.neg FLOAT.abs"
    " FLOAT.floor FLOAT.ceil FLOAT.trunc FLOAT.sqrt FLOAT.exp FLOAT.log FLOAT.sin FLOAT.cos FLOAT.tan FLOAT.asin"
    " FLOAT.acos FLOAT.atan FLOAT.eq FLOAT.lt FLOAT.le FLOAT.gt FLOAT.ge FLOAT.sign FLOAT.isNaN FLOAT.isInfinite"
    " FLOAT.exponent FLOAT.precision FLOAT.exponentBits ";

constexpr std::string_view kInjectiveHooks =
    " INT.not STRING.int2string STRING.bool2string STRING.freshToken BYTES.bytes2string BYTES.string2bytes ";

constexpr std::string_view kHooksOnPositions =
    " LIST.range LIST.make LIST.updateAll LIST.fill MAP.keys_list MAP.values MAP.choice"
    " ARRAY.make ARRAY.lookup ARRAY.update ARRAY.remove ARRAY.updateAll ARRAY.fill ARRAY.in_keys ";

bool has_only_tokens(Symbols& symbols, SortId sort) {
  const std::vector<SymbolId>& heads = symbols.heads_of(sort);
  const auto is_token = [&](SymbolId head) { return symbols.signature()[head].kind == SymbolKind::Token; };
  return !heads.empty() && std::ranges::all_of(heads, is_token);
}

// Whether all that is unknown in them is an item of a List, a value in a Map, or an argument that may be any item.
bool has_known_shapes(const Symbols& symbols, SymbolId symbol, std::span<const Term> arguments) {
  const auto is_value = [&](const Term& term) { return symbols.is_value(term); };
  const auto has_known_shape = [&](const Term& term) {
    if (symbols.is_opaque(term)) return false;
    if (is_map(term)) return std::ranges::all_of(map_keys(term), is_value);
    if (term.is_application()) return has_known_shapes(symbols, term.symbol(), term.arguments());
    return is_list(term) || is_value(term);
  };
  for (size_t index = 0; index < arguments.size(); ++index) {
    if (symbols.signature()[symbol].arguments[index] != SortId::KItem && !has_known_shape(arguments[index]))
      return false;
  }
  return true;
}

class Paraphrase {
 public:
  Paraphrase(Simplifier& simplifier, const Terms& arguments)
      : with_(simplifier), symbols_(simplifier.symbols), in_(arguments) {}

  Term of(std::string_view hook) {
    using enum Operator;
    if (hook == "INT.divides") return with_.equal(with_.operate(Remainder, {in_[1], in_[0]}), Term::small(0));
    if (hook == "INT.bitRange") return bit_range();
    if (hook == "INT.signExtendBitRange") return signed_bit_range();
    if (hook == "STRING.gt") return relation("STRING.lt", in_[1], in_[0]);
    if (hook == "STRING.le") return with_.negation(relation("STRING.lt", in_[1], in_[0]));
    if (hook == "STRING.ge") return with_.negation(relation("STRING.lt", in_[0], in_[1]));
    if (hook == "STRING.lt" && in_[0] == in_[1]) return Term::boolean(false);
    if (hook == "FLOAT.ne") return with_.negation(relation("FLOAT.eq", in_[0], in_[1]));
    if (hook == "LIST.push") return with_.operate(ListJoin, {list_push_back(empty_list(), in_[0]), in_[1]});
    if (hook == "SET.inclusion" && !symbols_.is_opaque(in_[0])) return has_each_element();
    if (hook == "MAP.updateAll" && !symbols_.is_opaque(in_[1])) return updated_by_each_entry();
    if (hook == "MAP.removeAll" && !symbols_.is_opaque(in_[1])) return without_each_key();
    return {};
  }

 private:
  Term relation(std::string_view hook, const Term& left, const Term& right) {
    return with_.apply(symbols_.with_hook(hook, SortId::Bool, 2), {left, right});
  }

  Term range_size() { return with_.operate(Operator::ShiftLeft, {Term::small(1), in_[2]}); }

  Term bit_range() {
    return with_.operate(Operator::Modulo, {with_.operate(Operator::ShiftRight, {in_[0], in_[1]}), range_size()});
  }

  Term signed_bit_range() {
    const Term bits = bit_range();
    const Term doubled = with_.operate(Operator::Add, {bits, bits});
    return with_.choice(with_.operate(Operator::Less, {doubled, range_size()}), bits,
                        with_.operate(Operator::Subtract, {bits, range_size()}));
  }

  Term has_each_element() {
    Terms memberships;
    for (const Term& element : map_keys(in_[0]))
      memberships.push_back(with_.operate(Operator::SetHas, {element, in_[1]}));
    return with_.all_of(memberships);
  }

  Term updated_by_each_entry() {
    Term map = in_[0];
    for (const auto& [key, value] : map_entries(in_[1])) map = with_.operate(Operator::MapUpdate, {map, key, value});
    return map;
  }

  Term without_each_key() {
    Term map = in_[0];
    for (const Term& key : map_keys(in_[1])) map = with_.operate(Operator::MapRemove, {map, key});
    return map;
  }

  Simplifier& with_;
  Symbols& symbols_;
  const Terms& in_;
};

}  // namespace

bool is_total_builtin(Symbols& symbols, SymbolId function) {
  const Symbol& symbol = symbols.signature()[function];
  const std::string_view hook = symbol.hook;
  if (hook == "STRING.token2string") return has_only_tokens(symbols, symbol.arguments[0]);
  if (hook == "STRING.string2token" || hook == "STRING.freshToken")
    return symbols.signature().find_token_symbol(symbol.sort) && !is_built_in(symbol.sort) &&
           !machine_integer_width(symbols.signature().name(symbol.sort));
  const bool divides = hook.ends_with("div") || hook.ends_with("rem");
  return is_among(hook, kTotalHooks) || (hook.starts_with("MINT.") && !divides);
}

bool is_injective_builtin(const Symbols& symbols, SymbolId function) {
  return is_among(symbols.signature()[function].hook, kInjectiveHooks);
}

bool is_blind_to_unknowns(const Symbols& symbols, SymbolId function, const Terms& arguments) {
  return is_among(symbols.signature()[function].hook, kHooksOnPositions) &&
         has_known_shapes(symbols, function, arguments);
}

Term by_other_builtins(Simplifier& simplifier, SymbolId function, const Terms& arguments) {
  const std::string hook = simplifier.symbols.signature()[function].hook;
  return Paraphrase(simplifier, arguments).of(hook);
}

}  // namespace kcore::symbolic
