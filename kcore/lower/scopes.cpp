#include "kcore/lower/scopes.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "kcore/model/diagnostic.hpp"

namespace kcore {
namespace {

using Names = std::vector<std::string>;

bool has(const Names& names, const std::string& name) {
  return std::find(names.begin(), names.end(), name) != names.end();
}

// A variable for cells has been split into "Rest.env" and the like.
std::string written_name(const std::string& name) {
  return is_generated_name(name) ? "_" : name.substr(0, name.find('.'));
}

class Scopes {
 public:
  Scopes(const Vocabulary& vocabulary, const Provisions& provisions, Namer& namer)
      : vocabulary_(vocabulary), provisions_(provisions), namer_(namer) {}

  void bind(const Pattern& pattern) { collect_bound(pattern, bound_); }

  void check_matched(Pattern& pattern, bool in_key = false) {
    if (is_computed(pattern)) {
      if (in_key || is_constant(pattern)) {
        check_built(pattern);
      } else {
        refuse_computed(pattern);
      }
      return;
    }
    if (pattern.is(PatternKind::Variable)) check_matched_variable(pattern);
    const bool has_keys = pattern.is(PatternKind::Map) || pattern.is(PatternKind::Set);
    for (Pattern& child : pattern.children) {
      if (!has_keys || !child.is(PatternKind::Element)) {
        check_matched(child, in_key);
        continue;
      }
      for (size_t i = 0; i < child.children.size(); ++i) check_matched(child.children[i], in_key || i == 0);
    }
  }

  void check_built(Pattern& pattern) {
    switch (pattern.kind) {
      case PatternKind::Variable: check_built_variable(pattern); return;
      case PatternKind::Let:
      case PatternKind::Matches: check_binder(pattern); return;
      case PatternKind::As:
        fault(pattern.span, "#as names what is matched, so it cannot stand on a right side");
        return;
      default: break;
    }
    const std::string_view hook = hook_of(vocabulary_.signature(), pattern);
    const size_t outer = bound_.size();
    if (hook == "ML.forall" || hook == "ML.exists") bind(pattern.children[0]);
    const bool is_symbolic = pattern.is(PatternKind::Or) || is_logic_hook(hook);
    for (Pattern& child : pattern.children) check_built(child);
    bound_.resize(outer);
    if (is_symbolic)
      leave_to_symbolic_run(pattern,
                            pattern.is(PatternKind::Or) ? "#Or" : vocabulary_.signature()[pattern.symbol].label);
  }

  Diagnostics faults;

 private:
  bool is_computed(const Pattern& pattern) const {
    switch (pattern.kind) {
      case PatternKind::Apply: return vocabulary_.signature()[pattern.symbol].kind == SymbolKind::Function;
      case PatternKind::Project:
      case PatternKind::If:
      case PatternKind::Let:
      case PatternKind::Matches: return true;
      default: return false;
    }
  }

  // K works out `1 +Int 2` before it looks at a rule.
  bool is_constant(const Pattern& pattern) const {
    const bool is_built_in = pattern.is(PatternKind::Apply) && !vocabulary_.signature()[pattern.symbol].hook.empty();
    return pattern.is(PatternKind::Literal) ||
           (is_built_in && std::ranges::all_of(pattern.children, [this](const Pattern& p) { return is_constant(p); }));
  }

  void collect_bound(const Pattern& pattern, Names& names) const {
    if (pattern.is(PatternKind::Variable) && !is_anonymous(pattern)) names.push_back(pattern.name);
    if (is_computed(pattern)) return;
    if (!pattern.is(PatternKind::Or)) {
      for (const Pattern& child : pattern.children) collect_bound(child, names);
      return;
    }
    Names in_all;
    for (const Pattern& choice : pattern.children) {
      Names here;
      collect_bound(choice, here);
      if (&choice == pattern.children.data()) in_all = here;
      std::erase_if(in_all, [&](const std::string& name) { return !has(here, name); });
    }
    names.insert(names.end(), in_all.begin(), in_all.end());
  }

  void refuse_computed(const Pattern& pattern) {
    const std::string what = pattern.is(PatternKind::Apply)
                                 ? fmt::format("the function `{}`", vocabulary_.display_name(pattern.symbol))
                                 : "a term that must be computed";
    fault(pattern.span, fmt::format("{} cannot be matched on a left side; match a variable here, and test it with "
                                    "`requires`",
                                    what));
    for_each_variable(pattern, [this](const Pattern& variable) { bound_.push_back(variable.name); });
  }

  void check_binder(Pattern& binder) {
    check_built(binder.children[1]);
    if (binder.is(PatternKind::Let)) rename_hiding_variables(binder);
    const size_t outer = bound_.size();
    bind(binder.children[0]);
    check_matched(binder.children[0]);
    if (binder.is(PatternKind::Let)) check_built(binder.children[2]);
    bound_.resize(outer);
  }

  void rename_hiding_variables(Pattern& let) {
    Names own;
    collect_bound(let.children[0], own);
    for (const std::string& name : own) {
      if (!has(bound_, name)) continue;
      const std::string replacement = namer_.next();
      for (const size_t part : {0, 2}) {
        for_each_variable(let.children[part], [&](Pattern& variable) {
          if (variable.name == name) variable.name = replacement;
        });
      }
    }
  }

  void check_matched_variable(const Pattern& variable) {
    if (is_fresh(variable)) {
      fault(variable.span, fmt::format("the fresh value {} can stand only on the right of `=>`", variable.name));
    } else if (is_unknown(variable) && !vocabulary_.dialect().matched_unknowns) {
      fault(
          variable.span,
          fmt::format("{} is a value that the rule makes up, so it can stand only on the right of `=>`", variable.name),
          MessageCode::Symbolic);
    }
  }

  void check_built_variable(Pattern& variable) {
    if (has(bound_, variable.name) || (provisions_.parameters && variable.name.starts_with('$'))) return;
    const std::string name = written_name(variable.name);
    if (is_fresh(variable)) {
      if (variable.sort == SortId::Int || provisions_.fresh_generators.contains(variable.sort)) return;
      if (std::ranges::count(bound_, name.substr(1)) > 0) return refuse_fresh_namesake(variable);
      fault(variable.span,
            fmt::format("there is no way to make a fresh {}; write {}:Int, or declare a function from Int "
                        "with [freshGenerator]",
                        vocabulary_.signature().name(variable.sort), name));
    } else if (name.starts_with('?')) {
      leave_to_symbolic_run(variable, name);
    } else if (name == "_") {
      fault(variable.span, "`_` matches anything but has no value, so it can stand only on a left side");
    } else if (name.starts_with('$')) {
      fault(variable.span,
            fmt::format("{} is known only in the configuration; keep it in a cell, and read that", name));
    } else if (provisions_.parameters) {
      fault(variable.span, fmt::format("a variable of the configuration begins with `$`; write ${}", name));
      faults.back().guess({variable.span, "$" + name}, Certainty::Certain);
    } else {
      fault(variable.span, fmt::format("the variable {} is not bound: nothing on the left side gives it a value", name),
            MessageCode::UnboundVariable);
    }
  }

  void refuse_fresh_namesake(const Pattern& variable) {
    const std::string spaced = "! " + variable.name.substr(1);
    faults
        .emplace_back(Severity::Error, MessageCode::UnboundVariable, variable.span,
                      fmt::format("`{}` is K's notation for a fresh value, not an operator on {}", variable.name,
                                  variable.name.substr(1)))
        .advise(fmt::format("for the language's own `!`, add a space: `{}`", spaced), {variable.span, spaced},
                Certainty::Certain);
  }

  void leave_to_symbolic_run(Pattern& part, std::string name) {
    Symbol call{.label = std::move(name), .sort = part.sort, .kind = SymbolKind::Function, .hook = "LABELS.symbolic"};
    part = Pattern::apply(vocabulary_.signature().add_symbol(std::move(call)), part.sort, {}, part.span);
  }

  void fault(Span span, std::string message, MessageCode code = MessageCode::RuleShape) {
    const auto same = [&](const Diagnostic& known) { return known.message == message; };
    if (std::none_of(faults.begin(), faults.end(), same))
      faults.emplace_back(Severity::Error, code, span, std::move(message));
  }

  const Vocabulary& vocabulary_;
  const Provisions& provisions_;
  Namer& namer_;
  Names bound_;
};

}  // namespace

void resolve_scopes(const Vocabulary& vocabulary, const Provisions& provisions, PlainRule& rule) {
  Scopes scopes(vocabulary, provisions, rule.namer);
  rule.for_each_matched([&](const Pattern& part) { scopes.bind(part); });
  rule.for_each_matched([&](Pattern& part) { scopes.check_matched(part); });
  rule.for_each_built([&](Pattern& part) { scopes.check_built(part); });
  if (!scopes.faults.empty()) throw Error(std::move(scopes.faults));
}

void forget_what_is_unused(const Vocabulary& vocabulary, const Layout& layout, PlainRule& rule) {
  std::unordered_map<std::string, Pattern*> only_use;
  rule.for_each_part([&](Pattern& part, Side) {
    for_each_variable(part, [&](Pattern& use) {
      if (!is_generated_name(use.name) && use.name.find('.') == std::string::npos) return;
      const auto [entry, is_first] = only_use.emplace(use.name, &use);
      if (!is_first) entry->second = nullptr;
    });
  });
  for (const auto& [name, use] : only_use) {
    if (use != nullptr) use->name = "_";
  }
  std::erase_if(rule.slots, [&](const SlotRewrite& slot) {
    return !slot.right && is_anonymous(slot.left) &&
           vocabulary.signature().is_subsort(layout.slots[slot.slot].sort, slot.left.sort);
  });
}

}  // namespace kcore
