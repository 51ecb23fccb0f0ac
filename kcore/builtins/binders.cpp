#include "kcore/builtins/binders.hpp"

#include <algorithm>
#include <unordered_map>

#include "kcore/builtins/overloads.hpp"
#include "kcore/term/map.hpp"
#include "kcore/term/transform.hpp"

namespace kcore {
namespace {

bool has_bit(uint64_t bits, size_t index) { return index < 64 && (bits >> index & 1) != 0; }

// The arguments that a text such as "1, 2" names.
uint64_t arguments_named(std::string_view text) {
  uint64_t bits = 0;
  size_t number = 0;
  for (const char next : std::string(text) + ' ') {
    if (next >= '0' && next <= '9') {
      number = number * 10 + (next - '0');
      continue;
    }
    if (number >= 1 && number <= 64) bits |= uint64_t{1} << (number - 1);
    number = 0;
  }
  return bits;
}

// Makes tokens that are in no term that it has been shown.
class FreshNames {
 public:
  // False if the name was already taken.
  bool reserve(const Term& name) { return taken_.insert(name).second; }

  void reserve_all_in(const Term& term) {
    for_each_subterm(term, [&](const Term& subterm) {
      if (subterm.is_token()) reserve(subterm);
      return true;
    });
  }

  Term like(const Term& name) {
    while (true) {
      Term fresh = Term::token(name.symbol(), std::string(name.token_text()) + std::to_string(counter_++));
      if (reserve(fresh)) return fresh;
    }
  }

 private:
  TermSet taken_;
  size_t counter_ = 0;
};

}  // namespace

Binders::Binders(const Definition& definition) : signature_(definition.signature) {
  kvar_ = signature_.find_sort("KVar").value_or(SortId::None);
  for (const Production& production : definition.productions) {
    const Attribute* binder = production.attributes.find("binder");
    if (binder == nullptr || production.symbol == SymbolId::None) continue;
    const std::vector<SortId>& arguments = signature_[production.symbol].arguments;
    if (arguments.empty()) continue;
    shapes_.resize(signature_.symbols().size());
    shapes_[index_of(production.symbol)] = read_shape(binder->value, arguments.size());
    binds_kvar_ = binds_kvar_ || arguments[0] == kvar_;
  }
  if (const std::optional<SortId> variable = signature_.find_sort("KVariable")) {
    for (const Symbol& symbol : signature_.symbols()) {
      if (symbol.kind == SymbolKind::Token && signature_.is_subsort(symbol.sort, *variable)) {
        variable_sorts_.push_back(symbol.sort);
      }
    }
  }
  if (!variable_sorts_.empty()) variable_sorts_.push_back(kvar_);
}

// A bare `binder` binds the first argument in the last. 2016's `binder(1, 2 -> 4)` names them.
Binders::Shape Binders::read_shape(std::string_view attribute, size_t arity) {
  const size_t arrow = attribute.find("->");
  if (arrow == std::string_view::npos) return {1, arguments_named("1 " + std::to_string(arity))};
  return {arguments_named(attribute.substr(0, arrow)), arguments_named(attribute)};
}

Binders::Shape Binders::shape_of(const Term& term) const {
  const size_t index = index_of(term.symbol());
  return index < shapes_.size() ? shapes_[index] : Shape();
}

bool Binders::is_variable(const Term& term) const {
  return term.is_token() && (variable_sorts_.empty() || std::find(variable_sorts_.begin(), variable_sorts_.end(),
                                                                  signature_.sort_of(term)) != variable_sorts_.end());
}

std::vector<Term> Binders::bound_by(const Term& binder) const {
  std::vector<Term> variables;
  const uint64_t binding = shape_of(binder).binding;
  for (size_t index = 0; index < binder.arguments().size(); ++index) {
    if (!has_bit(binding, index)) continue;
    if (binder[index].is_token()) {
      variables.push_back(binder[index]);
      continue;
    }
    for_each_subterm(binder[index], [&](const Term& subterm) {
      if (is_variable(subterm)) variables.push_back(subterm);
      return true;
    });
  }
  return variables;
}

TermSet Binders::free_variables(const Term& term) const {
  // A term to visit, or a change in the number of binders that hold a variable.
  struct Task {
    Term term;
    int change = 0;
  };
  TermSet free;
  std::unordered_map<Word, int> bound;
  std::vector<Task> tasks = {{term}};
  while (!tasks.empty()) {
    const Task task = std::move(tasks.back());
    tasks.pop_back();
    if (task.change != 0) {
      bound[task.term.word()] += task.change;
    } else if (task.term.is_token()) {
      if (bound[task.term.word()] == 0) free.insert(task.term);
    } else if (task.term.is_application()) {
      const uint64_t scope = shape_of(task.term).scope;
      const std::vector<Term> variables = scope != 0 ? bound_by(task.term) : std::vector<Term>();
      const auto push_arguments = [&](bool in_scope) {
        for (size_t index = 0; index < task.term.arguments().size(); ++index) {
          if (has_bit(scope, index) == in_scope) tasks.push_back({task.term[index]});
        }
      };
      push_arguments(false);
      for (const Term& variable : variables) tasks.push_back({variable, -1});
      push_arguments(true);
      for (const Term& variable : variables) tasks.push_back({variable, 1});
    } else if (task.term.is_node()) {
      for (Term& child : children_of(task.term)) tasks.push_back({std::move(child)});
    }
  }
  return free;
}

// Whether a key of the replacements occurs where the binder's variables are in scope.
bool Binders::replaces_in_scope(const Term& binder, const Term& replacements) const {
  bool found = false;
  for (size_t index = 0; index < binder.arguments().size(); ++index) {
    if (!has_bit(shape_of(binder).scope, index)) continue;
    for_each_subterm(binder[index], [&](const Term& subterm) {
      found = found || map_find(replacements, subterm) != nullptr;
      return !found;
    });
  }
  return found;
}

// Unless `visit_all`, it does not look into a subterm for which no replacements are left.
Term Binders::replace(const Term& root, const Term& replacements, bool visit_all, const EnterBinder& enter) const {
  // A term whose children lie at the top of `children`, from `first` on; those before `next` have been replaced.
  struct Frame {
    Term term;
    Term outside;
    Term inside;
    uint64_t scope;
    size_t first;
    size_t next;
    bool changed = false;
  };
  const std::vector<Term> keys = map_keys(replacements);
  const bool keys_are_leaves = std::none_of(keys.begin(), keys.end(), [](const Term& key) { return key.is_node(); });
  std::vector<Term> children = {root};
  std::vector<Frame> frames = {{Term(), replacements, Term(), 0, 0, 0}};
  const auto finish_child = [&](Term result) {
    Frame& frame = frames.back();
    frame.changed = frame.changed || result.word() != children[frame.next].word();
    children[frame.next++] = std::move(result);
  };
  const auto open = [&](const Term& term, const Term& outside) {
    const uint64_t scope = shape_of(term).scope;
    frames.push_back(
        {term, outside, scope != 0 ? enter(term, outside) : Term(), scope, children.size(), children.size()});
    const Term& held = frames.back().term;
    if (held.is_application()) {
      children.insert(children.end(), held.arguments().begin(), held.arguments().end());
    } else {
      for (Term& child : children_of(held)) children.push_back(std::move(child));
    }
  };
  const auto rebuild = [&](const Term& old, std::span<Term> parts) {
    Term term = old.is_application() ? apply_any_overload(signature_, old.symbol(), parts) : Term();
    return term ? term : with_children(old, parts);
  };

  while (frames.size() > 1 || frames.back().next == 0) {
    Frame& frame = frames.back();
    if (frame.next == children.size()) {
      Term result = frame.changed ? rebuild(frame.term, std::span(children).subspan(frame.first)) : frame.term;
      children.resize(frame.first);
      frames.pop_back();
      finish_child(std::move(result));
      continue;
    }
    const Term& child = children[frame.next];
    const Term& active = has_bit(frame.scope, frame.next - frame.first) ? frame.inside : frame.outside;
    if (const Term* value = keys_are_leaves && child.is_node() ? nullptr : map_find(active, child)) {
      finish_child(*value);
    } else if (child.is_node() && (visit_all || active.word() != kEmptyMap)) {
      open(child, active);
    } else {
      ++frame.next;
    }
  }
  return std::move(children[0]);
}

Term Binders::substitute(const Term& term, const Term& replacements) const {
  std::optional<TermSet> at_risk;  // the free variables of the values
  std::optional<FreshNames> names;
  const auto would_capture = [&](const Term& variable) {
    if (!at_risk) {
      at_risk.emplace();
      for (const auto& entry : map_entries(replacements)) at_risk->merge(free_variables(entry.second));
    }
    return at_risk->contains(variable);
  };
  return replace(term, replacements, false, [&](const Term& binder, Term active) {
    const std::vector<Term> variables = bound_by(binder);
    for (const Term& variable : variables) active = map_remove(std::move(active), variable);
    for (const Term& variable : variables) {
      if (map_size(active) == 0 || !would_capture(variable) || !replaces_in_scope(binder, active)) continue;
      if (!names) {
        names.emplace().reserve_all_in(term);
        names->reserve_all_in(replacements);
      }
      active = map_put(std::move(active), variable, names->like(variable));
    }
    return active;
  });
}

Term Binders::rename_apart(const Term& term, size_t most_subterms) const {
  if (!binds_kvar_) return term;
  size_t subterms = 0;
  for_each_subterm(term, [&](const Term&) { return ++subterms <= most_subterms; });
  if (subterms > most_subterms) return term;
  TermSet used = free_variables(term);
  FreshNames names;
  names.reserve_all_in(term);
  return replace(term, empty_map(), true, [&](const Term& binder, Term active) {
    const Term& variable = binder[0];
    if (signature_.sort_of(variable) != kvar_ || !variable.is_token() || used.insert(variable).second) return active;
    return map_put(std::move(active), variable, names.like(variable));
  });
}

}  // namespace kcore
