// PATTERN-MATCHING: one term of a run as a pattern for another.
#include <algorithm>

#include "kcore/builtins/domains.hpp"
#include "kcore/term/map.hpp"

namespace kcore {
namespace {

// A list of values matches a list of patterns, although its symbol is a lesser overload.
bool have_one_constructor(const Signature& signature, const Term& one, const Term& other) {
  const Symbol& left = signature[one.symbol()];
  const Symbol& right = signature[other.symbol()];
  if (left.kind != SymbolKind::Constructor || right.kind != SymbolKind::Constructor) return false;
  const bool are_related = left.label == right.label || std::ranges::count(left.lesser_overloads, other.symbol()) > 0 ||
                           std::ranges::count(right.lesser_overloads, one.symbol()) > 0;
  return are_related && one.arguments().size() == other.arguments().size();
}

// A Map from the pattern's variables to parts of the subject. No term if it does not match.
Term match(const Signature& signature, const Term& whole_pattern, const Term& whole_subject) {
  const SortId variable = signature.find_sort("Variable").value_or(SortId::None);
  Term bindings = empty_map();
  for (std::vector pending{std::pair(&whole_pattern, &whole_subject)}; !pending.empty();) {
    const auto [pattern, subject] = pending.back();
    pending.pop_back();
    if (signature.has_sort(*pattern, variable)) {
      if (map_find(bindings, *pattern) != nullptr) return {};
      bindings = map_put(std::move(bindings), *pattern, *subject);
    } else if (have_one_constructor(signature, *pattern, *subject)) {
      for (size_t index = 0; index < pattern->arguments().size(); ++index) {
        pending.emplace_back(&(*pattern)[index], &(*subject)[index]);
      }
    } else if (*pattern != *subject) {
      return {};
    }
  }
  return bindings;
}

Term is_matching(HookContext& context, Term* in) {
  return Term::boolean(static_cast<bool>(match(context.definition.signature, in[0], in[1])));
}

Term get_matching(HookContext& context, Term* in) {
  Term bindings = match(context.definition.signature, in[0], in[1]);
  if (!bindings) throw OutsideDomain{"the pattern does not match"};
  return bindings;
}

constexpr Hook kHooks[] = {
    {"PATTERN.isMatching", 2, is_matching},
    {"PATTERN.getMatching", 2, get_matching},
};

}  // namespace

std::span<const Hook> pattern_hooks() { return kHooks; }

}  // namespace kcore
