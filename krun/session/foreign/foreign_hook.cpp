#include "krun/session/foreign/foreign_hook.hpp"

#include <fmt/core.h>

#include <deque>
#include <exception>

#include "kcore/term/integer.hpp"
#include "kcore/term/list.hpp"

namespace krun {
namespace {

using kcore::OutsideDomain;
using kcore::SymbolId;
using kcore::Term;

bool holds_bytes(const Term& term) { return term.is(SymbolId::String) || term.is(SymbolId::Bytes); }

// One call of a plug-in's hook. A krun_term is a place in `terms_`, counted from 1, so a wrong one can be refused.
class ForeignCall : public krun_call {
 public:
  explicit ForeignCall(const kcore::Signature& signature)
      : krun_call{.get_bool = from_c<&ForeignCall::truth>,
                  .get_int = from_c<&ForeignCall::decimal>,
                  .get_bytes = from_c<&ForeignCall::content>,
                  .get_label = from_c<&ForeignCall::label>,
                  .get_children = from_c<&ForeignCall::children>,
                  .make_bool = from_c<&ForeignCall::new_bool>,
                  .make_int = from_c<&ForeignCall::new_int>,
                  .make_string = from_c<&ForeignCall::new_blob<SymbolId::String>>,
                  .make_bytes = from_c<&ForeignCall::new_blob<SymbolId::Bytes>>,
                  .make_list = from_c<&ForeignCall::new_list>,
                  .make_constructor = from_c<&ForeignCall::new_constructor>,
                  .fail = from_c<&ForeignCall::refuse>},
        signature_(signature) {}

  Term run(const krun_hook& hook, std::span<const Term> arguments) {
    const krun_term result = hook.function(this, lend_all(arguments));
    if (failure_) std::rethrow_exception(failure_);
    return term(result);
  }

 private:
  // An exception cannot pass through the plug-in's code, so the first one waits until the hook has returned.
  template <auto kMethod, class Result, class... Arguments>
  static Result from_c(krun_call* call, Arguments... arguments) {
    auto& self = static_cast<ForeignCall&>(*call);
    try {
      return (self.*kMethod)(arguments...);
    } catch (...) {
      if (!self.failure_) self.failure_ = std::current_exception();
      if constexpr (std::is_same_v<Result, const char*>) return "";
      return Result();
    }
  }

  krun_term lend(Term term) {
    terms_.push_back(std::move(term));
    return terms_.size();
  }

  const krun_term* lend_all(std::span<const Term> terms) {
    std::vector<krun_term>& row = rows_.emplace_back();
    for (const Term& term : terms) row.push_back(lend(term));
    return row.data();
  }

  Term term(krun_term lent) const {
    if (lent == 0 || lent > terms_.size()) throw OutsideDomain{"the plug-in gave something that is no term"};
    return terms_[lent - 1];
  }

  std::vector<Term> terms(const krun_term* lent, size_t count) const {
    std::vector<Term> found;
    for (const krun_term one : std::span(lent, count)) found.push_back(term(one));
    return found;
  }

  [[noreturn]] void want(std::string_view wanted, const Term& given) const {
    throw OutsideDomain{
        fmt::format("the plug-in wants {}, not a term of sort {}", wanted, signature_.name(signature_.sort_of(given)))};
  }

  bool is_constructor(const Term& term) const { return term.symbol() >= SymbolId::FirstDeclared && !term.is_token(); }

  bool truth(krun_term lent) {
    const Term given = term(lent);
    if (!given.is(SymbolId::Bool)) want("a Bool", given);
    return given.is_true();
  }

  const char* decimal(krun_term lent) {
    const Term given = term(lent);
    if (!kcore::is_integer(given)) want("an Int", given);
    return texts_.emplace_back(kcore::integer_text(given)).c_str();
  }

  const char* content(krun_term lent, size_t* size) {
    *size = 0;
    const Term given = term(lent);
    if (!holds_bytes(given) && !given.is_token()) want("a String or Bytes", given);
    const std::string_view text = given.is_token() ? given.token_text() : given.bytes();
    *size = text.size();
    return text.data();
  }

  const char* label(krun_term lent) {
    const Term given = term(lent);
    if (!is_constructor(given)) want("a constructor", given);
    return signature_[given.symbol()].label.c_str();
  }

  const krun_term* children(krun_term lent, size_t* count) {
    *count = 0;
    const Term given = term(lent);
    if (!kcore::is_list(given) && !is_constructor(given)) want("a List or a constructor", given);
    const krun_term* row = kcore::is_list(given) ? lend_all(kcore::list_items(given)) : lend_all(given.arguments());
    *count = rows_.back().size();
    return row;
  }

  krun_term new_bool(bool value) { return lend(Term::boolean(value)); }

  krun_term new_int(const char* digits) {
    std::optional<Term> value = kcore::parse_integer(digits);
    if (!value) throw OutsideDomain{fmt::format("the plug-in gave '{}' for an Int", digits)};
    return lend(std::move(*value));
  }

  template <SymbolId kSymbol>
  krun_term new_blob(const char* bytes, size_t size) {
    return lend(Term::blob(kSymbol, {bytes, size}));
  }

  krun_term new_list(const krun_term* items, size_t count) { return lend(kcore::make_list(terms(items, count))); }

  krun_term new_constructor(const char* name, const krun_term* lent, size_t count) {
    std::vector<Term> arguments = terms(lent, count);
    const std::optional<SymbolId> symbol = signature_.find_symbol(name);
    const auto fits = [&](const Term& argument, kcore::SortId sort) { return signature_.has_sort(argument, sort); };
    if (!symbol || signature_[*symbol].kind != kcore::SymbolKind::Constructor ||
        kcore::is_built_in(signature_[*symbol].sort) ||
        !std::ranges::equal(arguments, signature_[*symbol].arguments, fits)) {
      throw OutsideDomain{fmt::format("the definition has no constructor {} for the plug-in's arguments", name)};
    }
    return lend(signature_.make(*symbol, arguments));
  }

  krun_term refuse(const char* reason) { throw OutsideDomain{*reason != '\0' ? reason : "the plug-in failed"}; }

  const kcore::Signature& signature_;
  std::vector<Term> terms_;
  std::deque<std::string> texts_;
  std::deque<std::vector<krun_term>> rows_;
  std::exception_ptr failure_;
};

// The engine trusts a function to give its own sort. Older definitions declare String where newer ones have Bytes.
Term as_declared(const kcore::Signature& signature, Term result, kcore::SortId sort) {
  if (signature.has_sort(result, sort)) return result;
  for (const SymbolId text : {SymbolId::String, SymbolId::Bytes}) {
    if (holds_bytes(result) && signature[text].sort == sort) return Term::blob(text, result.bytes());
  }
  throw OutsideDomain{fmt::format("the plug-in gave a term of sort {} where {} is declared",
                                  signature.name(signature.sort_of(result)), signature.name(sort))};
}

Term call_foreign_hook(kcore::HookContext& context, Term* arguments) {
  const kcore::Signature& signature = context.definition.signature;
  const krun_hook& hook = static_cast<const ForeignHook*>(context.hook)->provided;
  Term result = ForeignCall(signature).run(hook, {arguments, hook.arity});
  return as_declared(signature, std::move(result), signature[context.symbol].sort);
}

}  // namespace

ForeignHook::ForeignHook(const krun_hook& provided)
    : Hook{provided.name, provided.arity, call_foreign_hook, provided.is_impure ? kImpure : kPure},
      provided(provided) {}

}  // namespace krun
