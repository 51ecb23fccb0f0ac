#include "kcore/builtins/overloads.hpp"

#include <algorithm>

namespace kcore {

Term apply_any_overload(const Signature& signature, SymbolId symbol, std::span<Term> arguments) {
  const auto takes_them = [&](SymbolId candidate) {
    const std::vector<SortId>& sorts = signature[candidate].arguments;
    return std::equal(arguments.begin(), arguments.end(), sorts.begin(), sorts.end(),
                      [&](const Term& argument, SortId sort) {
                        return sort == SortId::KItem || sort == SortId::K || signature.has_sort(argument, sort);
                      });
  };
  if (takes_them(symbol)) return signature.make(symbol, arguments);
  for (SymbolId greater : signature.symbols().ids()) {
    if (signature.covers(greater, symbol) && takes_them(greater)) {
      return signature.make(greater, arguments);
    }
  }
  return {};
}

}  // namespace kcore
