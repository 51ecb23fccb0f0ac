#include "kparse/kmaude/language.hpp"

namespace kparse::kmaude {

SymbolId Language::builtin(std::string_view name) const {
  const kcore::Signature& signature = loading.definition.signature;
  for (SymbolId id : signature.symbols().ids()) {
    if (signature[id].hook == name) return id;
  }
  return signature.find_symbol(name).value_or(SymbolId::None);
}

kcore::ModuleId Language::home_of(const Module& module) const {
  const kcore::Definition& definition = loading.definition;
  // The main module imports K-MAUDE first.
  return module.in_prelude ? definition.modules[definition.main_module].imports.front().module : definition.main_module;
}

}  // namespace kparse::kmaude
