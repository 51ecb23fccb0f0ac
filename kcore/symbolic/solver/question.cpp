// The walk over conditions, and all but their arithmetic.
#include "kcore/symbolic/solver/question.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "kcore/model/diagnostic.hpp"
#include "kcore/symbolic/terms/arithmetic.hpp"
#include "kcore/term/integer.hpp"
#include "kcore/term/list.hpp"
#include "kcore/term/transform.hpp"

namespace kcore::symbolic {
namespace {

std::string numeral(const std::string& digits) {
  return digits.starts_with('-') ? "(- " + digits.substr(1) + ")" : digits;
}

// One expression, without comments, strings or quoted names.
bool is_plain_expression(std::string_view text) {
  int depth = 0;
  for (size_t at = 0; at < text.size(); ++at) {
    const auto sign = static_cast<unsigned char>(text[at]);
    depth += sign == '(' ? 1 : sign == ')' ? -1 : 0;
    const bool is_sign = std::string_view("() #+-*/<>=_.!?^~&%@$").find(text[at]) != std::string_view::npos;
    if (std::isalnum(sign) == 0 && !is_sign) return false;
    if (depth < 0 || (depth == 0 && (sign == ' ' || (sign == ')' && at + 1 < text.size())))) return false;
    if (sign == '(' && depth == 1 && at > 0) return false;
  }
  return depth == 0;
}

}  // namespace

const char* const Question::kDeclarations =
    "(declare-sort K!U 0) (declare-fun k!head (K!U) Int) (declare-fun k!number (K!U) Int) (declare-fun k!constant "
    "(Int) K!U)\n"
    "(declare-fun k!ofInt (Int) K!U) (declare-fun k!toInt (K!U) Int)\n"
    "(declare-fun k!ofBool (Bool) K!U) (declare-fun k!toBool (K!U) Bool)\n";

Question::Kind Question::kind_of(SortId sort) {
  return sort == SortId::Int ? Kind::Int : sort == SortId::Bool ? Kind::Bool : Kind::Any;
}

std::string_view Question::name_of(Kind kind) {
  return kind == Kind::Int ? "Int" : kind == Kind::Bool ? "Bool" : "K!U";
}

void Question::require(const Term& condition) {
  name_of(condition);
  axiom(as(Kind::Bool, condition));
}

const std::string& Question::name_of(const Term& term) {
  for (std::vector<std::pair<Term, bool>> waiting{{term, false}}; !waiting.empty();) {
    const auto [next, has_children] = std::move(waiting.back());
    waiting.pop_back();
    if (phrases_.contains(next)) continue;
    if (has_children) {
      add(next);
      continue;
    }
    if (symbols_.operator_of(next) == Operator::Some) {
      for (const Term& variable : list_items(next[0])) {
        // Terms that were named before it was bound would not depend on the quantifier.
        if (bound_.insert(variable).second && phrases_.contains(variable))
          throw Unsupported{"a variable is used both inside and outside its quantifier", variable};
      }
    }
    waiting.emplace_back(next, true);
    for (Term& child : children_of(next)) waiting.emplace_back(std::move(child), false);
  }
  return phrases_.at(term).text;
}

void Question::add(const Term& term) {
  Phrase phrase{translate(term), kind_of(symbols_.sort_of(term)), bound_.contains(term)};
  for (const Term& child : children_of(term)) phrase.is_open |= phrases_.at(child).is_open;
  if (!phrase.is_open && phrase.text.starts_with('(') && !is_integer(term)) {
    std::string name = fmt::format("k!t{}", phrases_.size());
    text_ += fmt::format("(define-fun {} () {} {})\n", name, name_of(phrase.kind), phrase.text);
    phrase.text = std::move(name);
  }
  const Phrase& added = phrases_[term] = std::move(phrase);
  if (added.kind == Kind::Int) describe_number(term, added.text);
  if (added.kind == Kind::Any && symbols_.is_opaque(term)) describe_opaque(term, added.text);
  const bool is_call =
      symbols_.is_opaque(term) && !symbols_.is_variable(term) && symbols_.operator_of(term) == Operator::None;
  if (is_call) calls_.push_back(term);
}

void Question::axiom(const std::string& formula) {
  if (said_.insert(formula).second) text_ += "(assert " + formula + ")\n";
}

std::string Question::call(const std::string& function, const std::vector<Kind>& kinds, const Texts& arguments,
                           Kind result) {
  if (said_.insert(function).second) {
    text_ += "(declare-fun " + function + " (";
    for (const Kind kind : kinds) text_.append(name_of(kind)).push_back(' ');
    text_ += fmt::format(") {})\n", name_of(result));
  }
  return arguments.empty() ? function : fmt::format("({} {})", function, fmt::join(arguments, " "));
}

std::string Question::as(Kind kind, const Term& term) {
  const Phrase& phrase = phrases_.at(term);
  if (phrase.kind == kind) return phrase.text;
  if (kind != Kind::Any) return fmt::format("(k!to{} {})", name_of(kind), as(Kind::Any, term));
  std::string wrapped = fmt::format("(k!of{} {})", name_of(phrase.kind), phrase.text);
  axiom(fmt::format("(and (= (k!to{} {}) {}) {})", name_of(phrase.kind), wrapped, phrase.text,
                    has_head(wrapped, {phrase.kind == Kind::Int ? SymbolId::Int : SymbolId::Bool})));
  return wrapped;
}

Question::Texts Question::all_as_terms(const Terms& terms) {
  Texts texts;
  for (const Term& term : terms) texts.push_back(as(Kind::Any, term));
  return texts;
}

std::string Question::translate(const Term& term) {
  if (is_integer(term)) return numeral(integer_text(term));
  if (term.is(SymbolId::Bool)) return term.is_true() ? "true" : "false";
  const SortId sort = symbols_.sort_of(term);
  if (symbols_.is_variable(term)) return call(fmt::format("k!v{}", phrases_.size()), {}, {}, kind_of(sort));
  if (symbols_.operator_of(term) != Operator::None) return translate_operator(term);
  if (const std::string_view hook = symbols_.attribute(term.symbol(), "smt-hook"); !hook.empty())
    return by_hook(term, hook);
  if (term.is_token() && kind_of(sort) != Kind::Any)
    return call(fmt::format("k!v{}", phrases_.size()), {}, {}, kind_of(sort));
  if (symbols_.is_opaque(term) || kind_of(sort) != Kind::Any) return uninterpreted(term);
  return term.is_token() || term.symbol() < SymbolId::FirstDeclared ? translate_built_in(term)
                                                                    : translate_constructor(term);
}

std::string Question::translate_operator(const Term& term) {
  using enum Operator;
  const Operator top = symbols_.operator_of(term);
  if (is_about_integers(top)) return translate_arithmetic(term);
  const Kind own = kind_of(symbols_.sort_of(term));
  const auto truth = [&](size_t index) { return as(Kind::Bool, term[index]); };
  const auto number = [&] { return static_cast<uint32_t>(term[1].small_value()); };
  switch (top) {
    case Bottom: return call("k!bottom", {}, {}, own);
    case Not: return fmt::format("(not {})", truth(0));
    case And: return fmt::format("(and {} {})", truth(0), truth(1));
    case Or: return fmt::format("(or {} {})", truth(0), truth(1));
    case Equal: {
      const Kind kind = phrases_.at(term[0]).kind == phrases_.at(term[1]).kind ? phrases_.at(term[0]).kind : Kind::Any;
      return fmt::format("(= {} {})", as(kind, term[0]), as(kind, term[1]));
    }
    case If: return fmt::format("(ite {} {} {})", truth(0), as(own, term[1]), as(own, term[2]));
    case Cast: return as(own, term[0]);
    case HasSort: return has_sort(as(Kind::Any, term[0]), SortId{number()});
    case IsHead: {
      std::vector<SymbolId> heads = symbols_.signature()[SymbolId{number()}].lesser_overloads;
      heads.push_back(SymbolId{number()});
      return has_head(as(Kind::Any, term[0]), heads);
    }
    case Some: return translate_quantifier(term);
    default: return uninterpreted(term);
  }
}

std::string Question::translate_quantifier(const Term& term) {
  std::string variables;
  std::string ranges;
  for (const Term& variable : list_items(term[0])) {
    const Phrase& phrase = phrases_.at(variable);
    variables += fmt::format("({} {})", phrase.text, name_of(phrase.kind));
    if (phrase.kind == Kind::Any) ranges += has_sort(phrase.text, symbols_.sort_of(variable)) + " ";
  }
  return fmt::format("(exists ({}) (and {}{}))", variables, ranges, as(Kind::Bool, term[1]));
}

std::string Question::uninterpreted(const Term& term) {
  const Symbol& symbol = symbols_.signature()[term.symbol()];
  std::vector<Kind> kinds;
  Texts arguments;
  for (size_t index = 0; index < term.arguments().size(); ++index)
    arguments.push_back(as(kinds.emplace_back(kind_of(symbol.arguments[index])), term[index]));
  return call(fmt::format("k!f{}", index_of(term.symbol())), kinds, arguments, kind_of(symbol.sort));
}

// The attribute names a function of the solver's, or is an expression in which #1 stands for the first argument.
std::string Question::by_hook(const Term& term, std::string_view hook) {
  const Symbol& symbol = symbols_.signature()[term.symbol()];
  const auto is_any = [](SortId sort) { return kind_of(sort) == Kind::Any; };
  if (is_any(symbol.sort) || std::ranges::any_of(symbol.arguments, is_any)) return uninterpreted(term);
  const Span place = symbols_.definition().productions[symbol.production].span;
  if (!is_plain_expression(hook))
    throw Error(place, "an smt-hook is the name of a function, or one expression such as (mod #1 #2)");
  Texts arguments;
  for (size_t index = 0; index < symbol.arguments.size(); ++index)
    arguments.push_back(as(kind_of(symbol.arguments[index]), term[index]));
  if (!hook.starts_with('('))
    return arguments.empty() ? std::string(hook) : fmt::format("({} {})", hook, fmt::join(arguments, " "));
  std::string text;
  for (size_t at = 0; at < hook.size(); ++at) {
    if (hook[at] != '#') {
      text += hook[at];
      continue;
    }
    const auto index = static_cast<size_t>(hook[++at] - '1');
    if (index >= arguments.size())
      throw Error(place, "this smt-hook names an argument that the function does not have");
    text += arguments[index] + ' ';
  }
  return text;
}

// A constructor's arguments can be got back from it, so it is injective.
std::string Question::translate_constructor(const Term& term) {
  const Texts arguments = all_as_terms(children_of(term));
  const uint32_t family = index_of(family_of(term.symbol()));
  std::string text = arguments.empty() ? fmt::format("(k!constant {})", tag_of(term.symbol()))
                                       : call(fmt::format("k!c{}", family), std::vector(arguments.size(), Kind::Any),
                                              arguments, Kind::Any);
  std::vector<SymbolId> heads =
      symbols_.is_value(term) ? std::vector<SymbolId>() : symbols_.signature()[term.symbol()].lesser_overloads;
  heads.push_back(term.symbol());
  axiom(has_head(text, heads));
  for (size_t index = 0; index < arguments.size(); ++index)
    axiom(fmt::format("(= {} {})", call(fmt::format("k!s{}_{}", family, index), {Kind::Any}, {text}, Kind::Any),
                      arguments[index]));
  return text;
}

// A token, a string, a collection or a computation. Those that have no unknown part differ by their numbers.
std::string Question::translate_built_in(const Term& term) {
  const Terms children = children_of(term);
  const SortId sort = symbols_.sort_of(term);
  const std::string function = children.empty() ? fmt::format("k!l{}", phrases_.size())
                                                : fmt::format("k!b{}_{}", index_of(sort), children.size());
  std::string text = call(function, std::vector(children.size(), Kind::Any), all_as_terms(children), Kind::Any);
  if (symbols_.is_value(term)) axiom(fmt::format("(= (k!number {}) {})", text, phrases_.size()));
  // With an empty rest, a computation may be a single item.
  const auto is_rest = [&](const Term& item) { return symbols_.sort_of(item) == SortId::K; };
  if (sort != SortId::K || std::ranges::none_of(children, is_rest)) axiom(has_head(text, {term.symbol()}));
  return text;
}

void Question::describe_opaque(const Term& term, const std::string& name) {
  const SortId sort = symbols_.sort_of(term);
  if (symbols_.operator_of(term) == Operator::Cast || symbols_.operator_of(term) == Operator::If) return;
  axiom(has_sort(name, sort));
  std::vector<SymbolId> constants;
  for (const SymbolId head : symbols_.heads_of(sort)) {
    const Symbol& symbol = symbols_.signature()[head];
    if (symbol.kind == SymbolKind::Constructor && symbol.arguments.empty() && sort > SortId::KItem)
      constants.push_back(head);
    if (head != SymbolId::Int && head != SymbolId::Bool) continue;
    axiom(fmt::format("(=> {0} (= {1} (k!of{2} (k!to{2} {1}))))", has_head(name, {head}), name,
                      name_of(kind_of(symbol.sort))));
  }
  if (!constants.empty())
    axiom(fmt::format("(=> {0} (= {1} (k!constant (k!head {1}))))", has_head(name, constants), name));
}

// All forms of a built-in sort have one tag.
int64_t Question::tag_of(SymbolId head) const {
  const Symbol& symbol = symbols_.signature()[head];
  const bool is_built_in_form = symbol.kind == SymbolKind::Builtin || is_built_in(symbol.sort);
  return is_built_in_form ? index_of(symbol.sort) : index_of(SortId::FirstDeclared) + index_of(head);
}

std::string Question::has_head(const std::string& term, const std::vector<SymbolId>& heads) const {
  std::set<int64_t> tags;
  for (const SymbolId head : heads) tags.insert(tag_of(head));
  std::string text = "(or false";
  for (const int64_t tag : tags) text += fmt::format(" (= (k!head {}) {})", term, tag);
  return text + ")";
}

std::string Question::has_sort(const std::string& term, SortId sort) {
  if (sort == SortId::K || sort == SortId::Bag) return "true";
  if (sort == SortId::KItem) return "(not " + has_head(term, {SymbolId::Sequence}) + ")";
  const std::vector<SymbolId>& heads = symbols_.heads_of(sort);
  // A sort without any constructor is one that the definition leaves open.
  return heads.empty() ? call(fmt::format("k!is{}", index_of(sort)), {Kind::Any}, {term}, Kind::Bool)
                       : has_head(term, heads);
}

// The overloads of one construct build equal terms from equal arguments, so they are one function.
SymbolId Question::family_of(SymbolId constructor) const {
  const Signature& signature = symbols_.signature();
  std::set<SymbolId> family{constructor};
  for (size_t known = 0; known < family.size();) {
    known = family.size();
    for (const SymbolId id : signature.symbols().ids()) {
      const std::vector<SymbolId>& lesser = signature[id].lesser_overloads;
      if (!family.contains(id) && std::ranges::none_of(lesser, [&](SymbolId one) { return family.contains(one); }))
        continue;
      family.insert(id);
      family.insert(lesser.begin(), lesser.end());
    }
  }
  return *family.begin();
}

}  // namespace kcore::symbolic
