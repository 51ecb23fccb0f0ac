#include "kcore/term/transform.hpp"

#include "kcore/term/list.hpp"
#include "kcore/term/map.hpp"
#include "kcore/term/sequence.hpp"

namespace kcore {

std::vector<Term> children_of(const Term& term) {
  if (!term.is_node()) return {};
  if (term.is_application()) return {term.arguments().begin(), term.arguments().end()};
  if (is_sequence(term)) return sequence_items(term);
  if (is_list(term)) return list_items(term);
  if (is_set(term)) return map_keys(term);
  std::vector<Term> children;
  if (is_map(term)) {
    for (auto& [key, value] : map_entries(term)) {
      children.push_back(std::move(key));
      children.push_back(std::move(value));
    }
  }
  return children;
}

Term with_children(const Term& model, std::span<Term> children) {
  if (model.is_application()) return Term::apply(model.symbol(), children);
  if (is_sequence(model)) return make_sequence(children);
  if (is_list(model)) return make_list(children);
  if (is_set(model)) {
    Term set = empty_set();
    for (Term& element : children) set = set_insert(std::move(set), std::move(element));
    return set;
  }
  if (!is_map(model)) return model;
  Term map = empty_map();
  for (size_t index = 0; index < children.size(); index += 2) {
    map = map_put(std::move(map), std::move(children[index]), std::move(children[index + 1]));
  }
  return map;
}

void for_each_subterm(const Term& term, const std::function<bool(const Term&)>& visit) {
  std::vector<Term> pending{term};
  while (!pending.empty()) {
    const Term next = std::move(pending.back());
    pending.pop_back();
    if (!visit(next)) continue;
    if (next.is_application()) {
      pending.insert(pending.end(), next.arguments().rbegin(), next.arguments().rend());
    } else {
      const std::vector<Term> children = children_of(next);
      pending.insert(pending.end(), children.rbegin(), children.rend());
    }
  }
}

Term transform(const Term& term, const std::function<Term(const Term&, std::span<Term>)>& rebuild) {
  // `work` holds the children of every open term, each replaced by its new form in turn.
  struct Open {
    size_t self;
    size_t first_child;
    size_t next_child;
  };
  std::vector<Term> work{term};
  std::vector<Open> open;
  const auto enter = [&](size_t self) {
    open.push_back({self, work.size(), work.size()});
    const Term parent = work[self];
    if (parent.is_application()) {
      work.insert(work.end(), parent.arguments().begin(), parent.arguments().end());
    } else {
      for (Term& child : children_of(parent)) work.push_back(std::move(child));
    }
  };
  enter(0);
  while (!open.empty()) {
    Open& top = open.back();
    if (top.next_child < work.size()) {
      enter(top.next_child++);
      continue;
    }
    work[top.self] = rebuild(work[top.self], std::span(work).subspan(top.first_child));
    work.resize(top.first_child);
    open.pop_back();
  }
  return work[0];
}

}  // namespace kcore
