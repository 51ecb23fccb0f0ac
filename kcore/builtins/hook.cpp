#include "kcore/builtins/hook.hpp"

#include <fmt/core.h>

#include <system_error>

#include "kcore/builtins/domains.hpp"
#include "kcore/builtins/state.hpp"
#include "kcore/lower/rule_set.hpp"
#include "kcore/model/diagnostic.hpp"
#include "kcore/term/integer.hpp"

namespace kcore {

const Hook* find_hook(std::string_view name) {
  for (auto table :
       {int_hooks, bool_hooks, map_hooks, list_hooks, string_hooks, io_hooks, float_hooks, bytes_hooks, encoding_hooks,
        reflection_hooks, label_hooks, substitution_hooks, json_hooks, machine_integer_hooks}) {
    for (const Hook& hook : table()) {
      if (hook.name == name) return &hook;
    }
  }
  return nullptr;
}

const Hook* hook_of(const Signature& signature, const RuleSet& rules, SymbolId function) {
  const Symbol& declared = signature[function];
  if (declared.hook.empty() || declared.kind != SymbolKind::Function) return nullptr;
  if (const auto foreign = rules.foreign_hooks.find(function); foreign != rules.foreign_hooks.end()) {
    return foreign->second;
  }
  const Hook* hook = find_hook(declared.hook);
  return hook != nullptr && hook->arity == declared.arguments.size() ? hook : nullptr;
}

HookState::~HookState() {
  for (const std::string& path : temporary_files) {
    try {
      host.remove_file(path);
    } catch (const std::system_error&) {
      // The definition has removed it itself.
    }
  }
}

HookState& state_of(HookContext& context) {
  if (!context.state) context.state = std::make_shared<HookState>(context.host);
  return *context.state;
}

void SizeLimit::refuse() const {
  throw Error({}, fmt::format("the result is too large: {} may have at most {} {}", what, most, unit),
              Error::Kind::Limit);
}

int64_t clamped(const Term& integer) {
  if (integer.is_small()) return integer.small_value();
  const IntegerView value(integer);
  return mpz_sgn(value.get()) < 0 ? kSmallMin : kSmallMax;
}

uint64_t count_argument(const Term& integer) {
  const int64_t count = clamped(integer);
  if (count < 0) throw OutsideDomain{fmt::format("{} is negative", integer_text(integer))};
  return count;
}

size_t position_argument(const Term& integer, int64_t last) {
  const int64_t position = clamped(integer);
  if (position >= 0 && position <= last) return position;
  const std::string text = integer_text(integer);
  throw OutsideDomain{last < 0 ? fmt::format("there is no position {}", text)
                               : fmt::format("{} is not between 0 and {}", text, last)};
}

SymbolId prelude_symbol(const HookContext& context, std::string_view label) {
  if (auto symbol = context.definition.signature.find_symbol(label)) return *symbol;
  throw OutsideDomain{fmt::format("the definition has no symbol {}", label)};
}

}  // namespace kcore
