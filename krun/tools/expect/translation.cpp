#include "krun/tools/expect/translation.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "kcore/builtins/literals.hpp"
#include "kcore/model/spelling.hpp"
#include "kcore/term/map.hpp"
#include "kcore/term/transform.hpp"
#include "krun/tools/expect/fold.hpp"
#include "krun/tools/expect/matcher.hpp"

namespace krun {
namespace {

using kcore::ProductionId;
using kcore::SymbolId;
using kcore::SymbolKind;
using kcore::Term;

constexpr size_t kMaxLackingExplained = 100;

bool have_same_children(const kcore::Configuration& one, kcore::CellId one_cell, const kcore::Configuration& other,
                        kcore::CellId other_cell) {
  const auto same = [&](kcore::CellId left, kcore::CellId right) {
    return one.cells[left].name == other.cells[right].name &&
           one.cells[left].multiplicity == other.cells[right].multiplicity;
  };
  return std::ranges::equal(one.cells[one_cell].children, other.cells[other_cell].children, same);
}

}  // namespace

Translator::Translator(const Language& source, Language& target)
    : source_(source), target_(*target.definition), target_tokens_(target_) {}

// Leaves stay out of the fold, which would spend an entry of its table on each number of a large store.
Term Translator::translate(const Term& term) {
  if (!term.is_node()) return translate_leaf(term);
  const auto nodes_below = [&](const Term& node) {
    std::vector<Term> parts = parts_of(node);
    std::erase_if(parts, [](const Term& part) { return !part.is_node(); });
    return parts;
  };
  return fold_shared<Term>(term, nodes_below, [&](const Term& node, const std::vector<Term>& translated_nodes) {
    std::vector<Term> parts = parts_of(node);
    auto next = translated_nodes.begin();
    for (Term& part : parts) part = part.is_node() ? *next++ : translate_leaf(part);
    return rebuild(node, parts);
  });
}

Term Translator::opaque(std::string text) {
  return Term::constant(target_.signature.add_symbol({.label = std::move(text), .sort = kcore::SortId::KItem}));
}

void Translator::explain(kcore::Diagnostic& mismatch) const {
  const size_t got = mismatch.message.rfind(", got ");
  for (const Lacking& construct : lacking_) {
    if (mismatch.message.find(construct.text, got == std::string::npos ? 0 : got) == std::string::npos) continue;
    mismatch.note(construct.declaration,
                  fmt::format("`{}` is made with this production, which the reference lacks", construct.text));
    return;
  }
}

// What is printed in place of a frozen context, or of the mark on a call without a value. No term for all else.
Term Translator::stand_in_for(const Term& term) {
  if (term.is(source_.rules.undefined)) return term[0];
  if (!source_.rules.freezers.contains(term.symbol())) return {};
  // The fold knows terms by their addresses, so these must stay alive.
  auto [entry, is_new] = thawed_.try_emplace(term);
  if (is_new) entry->second = thawed(source_.rules, term);
  return entry->second;
}

std::vector<Term> Translator::parts_of(const Term& term) {
  if (Term stand_in = stand_in_for(term)) return {std::move(stand_in)};
  if (term.is_application() && counterparts(term.symbol()).empty()) return {};
  return kcore::children_of(term);
}

Term Translator::rebuild(const Term& term, std::span<Term> parts) {
  if (stand_in_for(term)) return parts[0];
  if (term.symbol() < SymbolId::FirstDeclared) {
    const auto words = [](const Term& part) { return part.word(); };
    if (std::ranges::equal(parts, kcore::children_of(term), {}, words, words)) return term;
    Term rebuilt = kcore::with_children(term, parts);
    const bool keys_merged =
        (kcore::is_map(term) || kcore::is_set(term)) && kcore::map_size(rebuilt) != kcore::map_size(term);
    return keys_merged ? opaque(source_.printer.brief(term, kShownWidth) + " (in which two keys print alike)")
                       : rebuilt;
  }
  const std::vector<SymbolId>& symbols = counterparts(term.symbol());
  if (symbols.empty()) return lacking(term);
  const auto fits = [&](const Term& part, kcore::SortId sort) { return target_.signature.has_sort(part, sort); };
  const auto takes_parts = [&](SymbolId symbol) {
    return std::ranges::equal(parts, target_.signature[symbol].arguments, fits);
  };
  const auto well_sorted = std::ranges::find_if(symbols, takes_parts);
  return target_.signature.make(well_sorted != symbols.end() ? *well_sorted : symbols[0], parts);
}

Term Translator::translate_leaf(const Term& leaf) {
  if (leaf.symbol() < SymbolId::FirstDeclared) return leaf;
  if (const auto known = leaves_.find(leaf.word()); known != leaves_.end()) return known->second;
  const Term stand_in = stand_in_for(leaf);
  Term translated = stand_in ? translate(stand_in) : leaf.is_token() ? translate_token(leaf) : rebuild(leaf, {});
  return leaves_[leaf.word()] = std::move(translated);
}

// A token sort that can spell the text is best, and among those the one of the same name.
Term Translator::translate_token(const Term& token) {
  const kcore::Signature& signature = source_.definition->signature;
  const std::string text(token.token_text());
  const std::string& sort_name = signature.name(signature.sort_of(token));
  Term namesake;
  if (const auto sort = target_.signature.find_sort(sort_name); sort && *sort >= kcore::SortId::FirstDeclared) {
    namesake = Term::token(target_.signature.token_symbol(*sort), text);
    if (target_tokens_.reads_back(namesake)) return namesake;
  }
  for (const SymbolId symbol : target_.signature.symbols().ids()) {
    if (target_.signature[symbol].kind != SymbolKind::Token || symbol < SymbolId::FirstDeclared) continue;
    if (Term other = Term::token(symbol, text); target_tokens_.reads_back(other)) return other;
  }
  if (namesake) return namesake;
  return opaque(fmt::format("#token({}, {})", kcore::quote_string(text), kcore::quote_string(sort_name)));
}

Term Translator::lacking(const Term& term) {
  std::string text = source_.printer.brief(term, kShownWidth);
  const ProductionId production = source_.definition->signature[term.symbol()].production;
  if (production != ProductionId::None && lacking_.size() < kMaxLackingExplained) {
    lacking_.push_back({text, source_.definition->productions[production].span});
  }
  return opaque(std::move(text));
}

// The one with the same label comes first.
const std::vector<SymbolId>& Translator::counterparts(SymbolId symbol) {
  auto [entry, is_new] = counterparts_.try_emplace(symbol);
  std::vector<SymbolId>& found = entry->second;
  if (!is_new) return found;
  const kcore::Symbol& own = source_.definition->signature[symbol];
  for (const SymbolId id : target_.signature.symbols().ids()) {
    const kcore::Symbol& other = target_.signature[id];
    if (is_counterpart(own, other)) found.insert(own.label == other.label ? found.begin() : found.end(), id);
  }
  return found;
}

bool Translator::is_counterpart(const kcore::Symbol& own, const kcore::Symbol& other) const {
  if (own.cell != kcore::CellId::None || other.cell != kcore::CellId::None) {
    return own.kind == other.kind && own.label == other.label &&
           have_same_children(source_.definition->configuration, own.cell, target_.configuration, other.cell);
  }
  if (own.production == ProductionId::None || other.production == ProductionId::None) return false;
  // With a hook, a symbol of the target stands for built-in values, such as the entries of a Map.
  return other.kind != SymbolKind::Token && other.kind != SymbolKind::Freezer && own.hook == other.hook &&
         are_spelled_alike(*source_.definition, own.production, target_, other.production);
}

bool is_opaque(const kcore::Signature& signature, const Term& term) {
  return !term.is_node() && !term.is_token() && term.symbol() >= SymbolId::FirstDeclared &&
         signature[term.symbol()].production == ProductionId::None;
}

bool has_look_alike(const kcore::Definition& definition, const Term& term) {
  kparse::TokenSpelling tokens(definition);
  bool found = false;
  kcore::for_each_subterm(term, [&](const Term& part) {
    found |= part.is_token() ? !tokens.reads_back(part) : is_opaque(definition.signature, part);
    return !found;
  });
  return found;
}

}  // namespace krun
