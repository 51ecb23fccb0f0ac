// A hook trusts its arguments to have the sorts that the prelude declares for it.
#include <fmt/format.h>

#include <algorithm>

#include "kparse/load/steps.hpp"
#include "kparse/load/written.hpp"

namespace kparse::load {
namespace {

struct HookSorts {
  std::vector<std::string> arguments;
  std::string result;
};

std::vector<HookSorts> declarations_in_prelude(outer::Library& library, const std::string& hook) {
  std::vector<HookSorts> found;
  for (const outer::ModuleSyntax* module : library.prelude_modules_with("hook(" + hook + ")")) {
    for_each_production(*module, [&](const outer::SyntaxSentence& sentence, const outer::ProductionSyntax& production) {
      if (production.attributes.value("hook") != hook) return;
      HookSorts& sorts = found.emplace_back(HookSorts{.result = sentence.sort.text});
      for (const outer::ItemSyntax& item : production.items) {
        if (item.kind == kcore::ProductionItem::Kind::Nonterminal) sorts.arguments.push_back(item.sort.text);
      }
    });
  }
  return found;
}

bool agrees(const kcore::Signature& signature, const kcore::Symbol& symbol, const HookSorts& wanted) {
  const auto fits = [&](SortId written, const std::string& name) {
    const SortId sort = signature.find_sort(name).value_or(SortId::K);
    return !kcore::is_built_in(sort) || signature.is_subsort(written, sort);
  };
  return std::ranges::equal(symbol.arguments, wanted.arguments, fits) &&
         (!kcore::is_built_in(symbol.sort) || fits(symbol.sort, wanted.result));
}

struct OlderName {
  std::string_view name;
  size_t arity;
  std::string_view today;
};

// Of K 3.6 and 4.0.
constexpr OlderName kOlderNames[] = {
    {"INT.random", 1, "INT.rand"},
    {"STRING.string2token", 2, "STRING.parseToken"},
    {"SUBSTITUTION.userSubstitution", 3, "SUBSTITUTION.substOne"},
    {"SUBSTITUTION.userSubstitutionKore", 3, "SUBSTITUTION.substOne"},
};

}  // namespace

void rename_older_hooks(Loading& loading) {
  kcore::Signature& signature = loading.definition.signature;
  for (SymbolId id : signature.symbols().ids()) {
    kcore::Symbol& symbol = signature[id];
    for (const OlderName& older : kOlderNames) {
      if (symbol.hook == older.name && symbol.arguments.size() == older.arity) symbol.hook = older.today;
    }
  }
}

void check_hooks(Loading& loading) {
  const kcore::Definition& definition = loading.definition;
  for (const kcore::Production& production : definition.productions) {
    if (production.symbol == kcore::SymbolId::None || definition.modules[production.module].in_prelude) continue;
    const kcore::Symbol& symbol = definition.signature[production.symbol];
    if (symbol.hook.empty()) continue;
    const std::vector<HookSorts> known = declarations_in_prelude(loading.library, symbol.hook);
    const auto is_agreed = [&](const HookSorts& sorts) { return agrees(definition.signature, symbol, sorts); };
    if (known.empty() || std::ranges::any_of(known, is_agreed)) continue;
    loading.error(production.span, fmt::format("the hook {} takes ({}) and gives {}", symbol.hook,
                                               fmt::join(known[0].arguments, ", "), known[0].result));
  }
}

}  // namespace kparse::load
