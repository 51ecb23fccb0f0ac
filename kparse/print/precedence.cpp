#include "kparse/print/precedence.hpp"

#include <algorithm>

namespace kparse {

using namespace kcore;

namespace {

using Role = Form::Role;

bool contains(const std::vector<ProductionId>& productions, ProductionId id) {
  return std::find(productions.begin(), productions.end(), id) != productions.end();
}

bool has(const std::vector<bool>& set, ProductionId id) { return index_of(id) < set.size() && set[index_of(id)]; }

// Priorities are transitive across sentences, so this goes round until nothing is added.
std::vector<bool> looser_than(const Definition& definition, ProductionId id) {
  std::vector<bool> looser(definition.productions.size());
  for (bool grew = true; grew;) {
    grew = false;
    for (const Module& module : definition.modules) {
      for (const Priority& priority : module.priorities) {
        bool is_below = false;
        for (const std::vector<ProductionId>& group : priority.groups) {
          bool reaches = is_below;
          for (const ProductionId member : group) {
            if (is_below && !has(looser, member)) looser[index_of(member)] = grew = true;
            reaches = reaches || member == id || has(looser, member);
          }
          is_below = reaches;
        }
      }
    }
  }
  return looser;
}

void add_associativity(const Associativity& associativity, Form& form) {
  if (!contains(associativity.productions, form.production)) return;
  for (const ProductionId member : associativity.productions) {
    if (associativity.side != Associativity::Side::Left) form.not_first[index_of(member)] = true;
    if (associativity.side != Associativity::Side::Right) form.not_last[index_of(member)] = true;
  }
}

bool same_item(const ProductionItem& one, const ProductionItem& other) {
  return one.kind == other.kind && (one.kind == ProductionItem::Kind::Nonterminal || one.text == other.text);
}

void add_continuations(const Definition& definition, Form& form) {
  const std::vector<ProductionItem>& items = definition.productions[form.production].items;
  for (const Production& longer : definition.productions) {
    if (longer.items.size() <= items.size() || longer.items[items.size()].kind != ProductionItem::Kind::Terminal)
      continue;
    if (std::equal(items.begin(), items.end(), longer.items.begin(), same_item)) {
      form.continuations.push_back(longer.items[items.size()].text);
    }
  }
}

// Whether the notation keeps `inner` from standing bare as this item of `outer`.
bool forbids(const Form& outer, size_t item, const Form& inner) {
  if (inner.is_k_operator()) return inner.role >= outer.role && !(inner.role == outer.role && inner.repeats);
  if (outer.is_k_operator() || outer.role == Role::Join) return false;
  if (outer.role == Role::Entry && inner.sort == SortId::Map) return inner.starts_open() && inner.ends_open();
  if (inner.role == Role::Join) return item == 0;
  const bool is_last = item + 1 == outer.items.size();
  if (is_last && inner.is_greedy) return false;
  return has(outer.looser, inner.production) || (item == 0 && has(outer.not_first, inner.production)) ||
         (is_last && has(outer.not_last, inner.production));
}

// Whether a reader could take a `neighbour` for this item of the form.
bool could_hold(const Signature& signature, const Form& form, size_t item, const Form& neighbour, Brackets brackets) {
  if (brackets == Brackets::AsK && form.items[item].sort == SortId::K) return false;
  return signature.is_subsort(neighbour.sort, form.items[item].sort) && !forbids(form, item, neighbour);
}

}  // namespace

void add_precedence(const Definition& definition, Form& form) {
  form.looser = looser_than(definition, form.production);
  form.not_first = form.not_last = std::vector<bool>(definition.productions.size());
  for (const Module& module : definition.modules) {
    for (const Associativity& associativity : module.associativities) add_associativity(associativity, form);
  }
  if (definition.productions[form.production].kind == Production::Kind::ListCons) {
    form.not_first[index_of(form.production)] = true;
  }
  if (form.ends_open() && !form.starts_open()) add_continuations(definition, form);
}

Place place_within(const Place& outer, const Form& form, uint32_t item, bool is_last, Brackets brackets) {
  Place place{.parent = &form, .item = item, .brackets = brackets};
  if (form.is_k_operator() || form.role == Role::Cell) return place;
  const bool is_needed = brackets == Brackets::Needed;
  if (item == 0) {
    place.left = outer.left;
  } else if (form.ends_open() && (!is_needed || item + 1 == form.items.size())) {
    place.left = &form;
  }
  if (item + 1 == form.items.size() && (is_last || !form.repeats)) {
    place.right = outer.right;
    place.next_terminal = outer.next_terminal;
  } else if (form.starts_open() && (!is_needed || item == 0 || form.repeats)) {
    place.right = &form;
  }
  if (is_needed && item + 1 < form.items.size() && !form.items[item + 1].is_argument()) {
    place.next_terminal = &form.items[item + 1].text;
  }
  return place;
}

bool needs_brackets(const Signature& signature, const Form& form, const Place& place) {
  if (!place.parent || form.role == Role::Atom || form.role == Role::Cell) return false;
  const Form& parent = *place.parent;
  if (parent.role == Role::Cell) return false;
  const std::vector<std::string>& further = form.continuations;
  if (place.next_terminal && std::find(further.begin(), further.end(), *place.next_terminal) != further.end())
    return true;

  const bool is_enclosed = place.item > 0 && place.item + 1 < parent.items.size() &&
                           !parent.items[place.item - 1].is_argument() && !parent.items[place.item + 1].is_argument();
  if (is_enclosed || (&parent == &form && form.is_associative)) return false;
  if (forbids(parent, place.item, form)) return true;
  if (form.is_k_operator() || parent.role == Role::Join || form.items.size() < 2) return false;

  if (place.right && form.ends_open()) {
    if (could_hold(signature, form, form.items.size() - 1, *place.right, place.brackets)) return true;
    if (form.is_greedy && forbids(*place.right, 0, form)) return true;
  }
  return place.left && form.starts_open() && could_hold(signature, form, 0, *place.left, place.brackets);
}

}  // namespace kparse
