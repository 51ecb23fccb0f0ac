#include "kcore/lower/slots.hpp"

#include <algorithm>

#include "kcore/lower/cell_shapes.hpp"

namespace kcore {
namespace {

// An instance that a rule matches in a level's collection.
struct Candidate {
  std::vector<Pattern>* among;
  size_t index;
  bool is_removed;

  Pattern& instance() const { return (*among)[index].children.back(); }
};

std::vector<Candidate> candidates_in(Pattern& collection) {
  std::vector<Candidate> candidates;
  for (size_t i = 0; i < collection.children.size(); ++i) {
    Pattern& part = collection.children[i];
    if (part.is(PatternKind::Element)) candidates.push_back({&collection.children, i, false});
    if (!part.is(PatternKind::Rewrite)) continue;
    std::vector<Pattern>& removed = part.children[0].children;
    for (size_t j = 0; j < removed.size(); ++j) {
      if (removed[j].is(PatternKind::Element)) candidates.push_back({&removed, j, true});
    }
  }
  return candidates;
}

class Spreading {
 public:
  Spreading(const Vocabulary& vocabulary, const Layout& layout, Namer& namer)
      : vocabulary_(vocabulary), layout_(layout), namer_(namer) {}

  void spread_cell(CellId id, Pattern term) {
    if (is_anonymous(term)) return;
    const CellDeclaration& cell = vocabulary_[id];
    if (cell.is_leaf()) {
      add_slot(layout_.cells[id].content, argument_of(vocabulary_, cell, std::move(term), 0, namer_));
      return;
    }
    const bool is_written_out = term.is(PatternKind::Apply) && term.symbol == cell.symbol;
    for (size_t i = 0; i < cell.children.size(); ++i) {
      spread_child(cell.children[i],
                   is_written_out ? std::move(term.children[i]) : argument_of(vocabulary_, cell, term, i, namer_));
    }
  }

  Rewrite result;

 private:
  void spread_child(CellId id, Pattern term) {
    const CellDeclaration& cell = vocabulary_[id];
    if (cell.multiplicity == Multiplicity::One) {
      spread_cell(id, std::move(term));
      return;
    }
    // Whatever a removed instance holds goes with it, so nothing below it is put in focus.
    const bool is_next_level =
        !result.removes_focus && result.level < layout_.levels.size() && layout_.levels[result.level] == id;
    std::optional<Pattern> focus;
    if (is_next_level) focus = is_repeated(cell) ? take_focus(cell, term) : take_optional_focus(cell, term);
    if (focus) {
      ++result.level;
      spread_cell(id, std::move(*focus));
    }
    add_slot(layout_.cells[id].instances, std::move(term));
  }

  std::optional<Pattern> take_optional_focus(const CellDeclaration& cell, Pattern& term) {
    const auto is_instance = [&](const Pattern& p) { return p.is(PatternKind::Apply) && p.symbol == cell.symbol; };
    if (term.is(PatternKind::Rewrite) && is_instance(term.children[0]) && term.children[1].is(PatternKind::Sequence)) {
      replace_by_child(term, 0);
      result.removes_focus = true;
    }
    if (!is_instance(term)) return std::nullopt;
    return std::exchange(term, anonymous(SortId::K));
  }

  std::optional<Pattern> take_focus(const CellDeclaration& cell, Pattern& collection) {
    if (collection.is(PatternKind::Rewrite) || collection.is(PatternKind::Let)) return std::nullopt;
    const std::vector<Candidate> candidates = candidates_in(collection);
    // The others alone would not say where in a List the focus stands.
    if (candidates.empty() || cell.multiplicity == Multiplicity::List) return std::nullopt;
    const auto with_k = std::find_if(candidates.begin(), candidates.end(),
                                     [this](const Candidate& candidate) { return names_k(candidate.instance()); });
    const Candidate& chosen = with_k != candidates.end() ? *with_k : candidates.front();
    Pattern focus = std::move(chosen.instance());
    chosen.among->erase(chosen.among->begin() + static_cast<ptrdiff_t>(chosen.index));
    result.removes_focus = chosen.is_removed;
    std::erase_if(collection.children, [](const Pattern& part) {
      return part.is(PatternKind::Rewrite) && part.children[0].children.empty() && part.children[1].children.empty();
    });
    if (collection.children.size() == 1 && is_anonymous(collection.children[0])) replace_by_child(collection, 0);
    return focus;
  }

  bool names_k(const Pattern& instance) const {
    const SymbolId k = vocabulary_[vocabulary_.k_cell()].symbol;
    bool found = false;
    for_each_node(instance, [&](const Pattern& node) { found |= node.symbol == k; });
    return found;
  }

  void add_slot(SlotId slot, Pattern content) {
    if (is_anonymous(content) && vocabulary_.signature().is_subsort(layout_.slots[slot].sort, content.sort)) return;
    if (!contains(content, PatternKind::Rewrite)) {
      result.slots.push_back({slot, std::move(content), std::nullopt});
      return;
    }
    namer_.name_what_is_kept(content);
    Pattern left = left_side(content);
    result.slots.push_back({slot, std::move(left), right_side(std::move(content))});
  }

  const Vocabulary& vocabulary_;
  const Layout& layout_;
  Namer& namer_;
};

}  // namespace

Rewrite spread_over_slots(const Vocabulary& vocabulary, const Layout& layout, Pattern top, Namer& namer) {
  Spreading spreading(vocabulary, layout, namer);
  spreading.spread_cell(vocabulary.configuration().top, std::move(top));
  return std::move(spreading.result);
}

}  // namespace kcore
