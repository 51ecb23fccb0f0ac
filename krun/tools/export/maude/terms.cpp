#include "krun/tools/export/maude/terms.hpp"

#include <fmt/core.h>

#include <cmath>

#include "kcore/builtins/literals.hpp"
#include "kcore/builtins/real.hpp"
#include "kcore/term/integer.hpp"
#include "kcore/term/list.hpp"
#include "kcore/term/map.hpp"
#include "kcore/term/sequence.hpp"
#include "kcore/term/transform.hpp"

namespace krun::maude {
namespace {

using kcore::SymbolId;
using kcore::Term;

std::string float_text(const Term& number, kcore::Span place) {
  const std::optional<double> value = kcore::as_double(number);
  if (!value || std::isnan(*value)) cannot_express(place, "the Float " + kcore::float_text(number));
  if (std::isinf(*value)) return *value > 0 ? "Infinity" : "-Infinity";
  return fmt::format("{:#}", *value);
}

// How the children of a term are strung together.
struct Form {
  std::string opening;
  std::string_view separator;
  std::string_view closing;
  std::string_view within_pair;  // in place of every other separator, for a Map
};

Form form_of(const kcore::Signature& signature, Names& names, const Term& term, kcore::Span place) {
  if (kcore::is_integer(term)) return {"# " + kcore::integer_text(term)};
  if (term.is_token())
    return {fmt::format("{}({})", names.op(term.symbol(), place), string_literal(term.token_text()))};
  switch (term.symbol()) {
    case SymbolId::Bool: return {term.is_true() ? "# true" : "# false"};
    case SymbolId::String: return {"# " + string_literal(term.bytes())};
    case SymbolId::Float: return {"# " + float_text(term, place)};
    case SymbolId::EmptyMap: return {".Map"};
    case SymbolId::EmptySet: return {".Set"};
    case SymbolId::EmptyList: return {".List"};
    case SymbolId::EmptySequence: return {".K"};
    case SymbolId::Sequence: return {"(", " ~> ", ")"};
    default: break;
  }
  if (kcore::is_map(term)) return {"(", " & ", ")", " |-> "};
  if (kcore::is_set(term)) return {"(SetItem(", ") | SetItem(", "))"};
  if (kcore::is_list(term)) return {"(ListItem(", ") ++ ListItem(", "))"};
  if (term.symbol() < SymbolId::FirstDeclared || signature[term.symbol()].cell != kcore::CellId::None) {
    cannot_express(place, "a value of sort " + signature.name(signature.sort_of(term)));
  }
  const std::string& name = names.op(term.symbol(), place);
  return term.is_application() ? Form{name + "(", ", ", ")"} : Form{name};
}

}  // namespace

std::string term_text(const kcore::Signature& signature, Names& names, const Term& term, kcore::Span place) {
  struct Open {
    Form form;
    std::vector<Term> children;
    size_t next = 0;
  };
  std::string text;
  std::vector<Open> open;
  const auto enter = [&](const Term& subterm) {
    Open entered{form_of(signature, names, subterm, place), kcore::children_of(subterm)};
    text += entered.form.opening;
    open.push_back(std::move(entered));
  };
  for (enter(term); !open.empty();) {
    Open& top = open.back();
    if (top.next == top.children.size()) {
      text += top.form.closing;
      open.pop_back();
      continue;
    }
    if (top.next > 0)
      text += top.next % 2 == 1 && !top.form.within_pair.empty() ? top.form.within_pair : top.form.separator;
    enter(Term(top.children[top.next++]));
  }
  return text;
}

}  // namespace krun::maude
