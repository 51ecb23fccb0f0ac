#include "krun/tools/explain/program_map.hpp"

#include <algorithm>
#include <tuple>

#include "kcore/term/transform.hpp"
#include "krun/session/rule_facts.hpp"
#include "krun/tools/explain/attempt.hpp"

namespace krun {
namespace {

using kcore::Term;

// How far down a term is compared with the program's, and how many subterms are looked at for a trace of it.
constexpr unsigned kDepth = 3;
constexpr size_t kSubtermsSeen = 200;
constexpr int kEqual = 4;

int likeness(const Term& term, const Term& written, unsigned depth = kDepth) {
  if (term.word() == written.word() || (!term.is_application() && term == written)) return kEqual;
  // An expression may have been evaluated to anything, but a literal stays what it is.
  if (!term.is_application() || term.symbol() != written.symbol()) return is_literal(written) ? -kEqual : 0;
  int sum = 1;
  for (size_t index = 0; depth > 0 && index < term.arguments().size(); ++index) {
    sum += likeness(term[index], written[index], depth - 1);
  }
  return sum;
}

kcore::Span without_margins(const kcore::SourceFile& file) {
  const size_t begin = file.text().find_first_not_of(" \t\n");
  if (begin == std::string::npos) return {&file, 0, 0};
  return {&file, static_cast<uint32_t>(begin), static_cast<uint32_t>(file.text().find_last_not_of(" \t\n") + 1)};
}

}  // namespace

ProgramMap::ProgramMap(const Language& language, const Program& program) : language_(language), spans_(program.spans) {
  if (!program.source) return;
  for (const kcore::Equation& equation : language.rules.equations) {
    if (equation.kind == kcore::Equation::Kind::Macro) macros_.insert(equation.symbol);
  }
  const Term& root = program.variables.at("$PGM");
  root_ = {spans_.of(root) ? spans_.of(root) : without_margins(*program.source), root, true};
  for (std::vector<Position> pending = {{}}; !pending.empty();) {
    positions_.push_back(std::move(pending.back()));
    pending.pop_back();
    const Term term = at(positions_.back()).written;
    if (!term.is_application() || !by_address_.emplace(term.word(), positions_.size() - 1).second) continue;
    for (size_t index = term.arguments().size(); index-- > 0;) pending.push_back({term, index});
  }
}

Provenance ProgramMap::at(const Position& position) const {
  if (!position.parent) return root_;
  return {spans_.of_argument(position.parent, position.index), position.parent[position.index], true};
}

// Evaluating an argument gives a result or a leaf, never another construct.
bool ProgramMap::could_be(const Term& term, const Term& written) const {
  if (term.symbol() != written.symbol()) return false;
  for (size_t index = 0; index < term.arguments().size(); ++index) {
    const Term& argument = term[index];
    if (!argument.is_application() || argument.symbol() == written[index].symbol()) continue;
    if (macros_.contains(written[index].symbol())) continue;
    if (!language_.definition->signature.has_sort(argument, kcore::SortId::KResult)) return false;
  }
  return true;
}

Term ProgramMap::original_of(const Term& term, unsigned depth) const {
  if (by_address_.contains(term.word())) return term;
  for (size_t index = 0; depth > 0 && index < term.arguments().size(); ++index) {
    const Term child = original_of(term[index], depth - 1);
    if (!child) continue;
    const Position& position = positions_[by_address_.at(child.word())];
    if (!position.parent) continue;
    if (position.index == index && could_be(term, position.parent)) return position.parent;
    if (macros_.contains(position.parent.symbol()) && !language_.rules.freezers.contains(term.symbol()))
      return position.parent;
  }
  return {};
}

Provenance ProgramMap::recognise(const Term& term) const {
  if (term.word() == root_.written.word()) return root_;
  const Term original = original_of(term, kDepth);
  return original ? Provenance{spans_.of(original), original, true} : Provenance{};
}

Provenance ProgramMap::argument(const Provenance& parent, size_t index) const { return at({parent.written, index}); }

Provenance ProgramMap::leaf_near(const Provenance& parent, const Term& leaf) const {
  if (!parent.written) return {};
  // A binder has the token's own sort, and is less likely to be evaluated than any other occurrence.
  Provenance binder;
  std::vector<Term> level = {parent.written};
  for (unsigned depth = 0; depth < 2; ++depth) {
    for (const Term& term : std::exchange(level, {})) {
      for (size_t index = 0; index < term.arguments().size(); ++index) {
        level.push_back(term[index]);
        if (term[index].word() != leaf.word()) continue;
        const kcore::Signature& signature = language_.definition->signature;
        if (signature[term.symbol()].arguments[index] != signature.sort_of(leaf)) return at({term, index});
        if (!binder.span) binder = at({term, index});
      }
    }
  }
  return binder;
}

int ProgramMap::fit_of_contexts(Position position, const std::vector<Term>& items) const {
  int fit = 0;
  for (size_t item = 1; item < items.size() && position.parent; ++item) {
    const auto found = language_.rules.freezers.find(items[item].symbol());
    if (found == language_.rules.freezers.end()) break;
    const auto& [context, variables] = found->second;
    if (!context.is(kcore::PatternKind::Apply) || hole_argument(context) != position.index) break;
    if (!language_.definition->signature.covers(context.symbol, position.parent.symbol())) break;
    fit += kEqual;
    for (size_t index = 0; index < context.children.size(); ++index) {
      const auto variable = std::find(variables.begin(), variables.end(), context.children[index].name);
      if (variable != variables.end())
        fit += likeness(items[item][variable - variables.begin()], position.parent[index]);
    }
    position = positions_[by_address_.at(position.parent.word())];
  }
  return fit;
}

Provenance ProgramMap::search(const std::vector<Term>& items) const {
  const kcore::Signature& signature = language_.definition->signature;
  const Term& term = items[0];
  const kcore::Span next = first_trace({items.begin() + 1, items.end()}).span;
  Provenance best;
  std::tuple<int, bool, int64_t> best_fit;
  for (const Position& position : positions_) {
    const Term& written = position.parent ? position.parent[position.index] : root_.written;
    if (term.is_application() ? written.symbol() != term.symbol() : written != term) continue;
    const Provenance candidate = at(position);
    const bool is_binder = term.is_token() && position.parent &&
                           signature[position.parent.symbol()].arguments[position.index] == signature.sort_of(term);
    // What is to run next most often stands just after the term.
    const int64_t gap = next && next.begin >= candidate.span.begin ? next.begin - candidate.span.begin : UINT32_MAX;
    const std::tuple fit(likeness(term, written) + fit_of_contexts(position, items), !is_binder, -gap);
    if (best.span && fit <= best_fit) continue;
    best = candidate;
    best_fit = fit;
  }
  return best;
}

Provenance ProgramMap::first_trace(const std::vector<Term>& items) const {
  Provenance found;
  size_t seen = 0;
  for (const Term& item : items) {
    kcore::for_each_subterm(item, [&](const Term& part) {
      if (found.span || ++seen > kSubtermsSeen || !part.is_application()) return false;
      if (by_address_.contains(part.word())) found = {spans_.of(part), part};
      return true;
    });
  }
  return found;
}

}  // namespace krun
