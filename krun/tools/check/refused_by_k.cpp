// What K refuses, but krun can run as it was meant.
#include <fmt/core.h>

#include <algorithm>
#include <charconv>
#include <map>

#include "kcore/model/pattern_tools.hpp"
#include "kparse/inner/chart/token_regex.hpp"
#include "krun/tools/check/warnings.hpp"

namespace krun {
namespace {

using kcore::Attribute;
using kcore::Production;
using kcore::ProductionItem;
using kcore::Span;

class Refusals {
 public:
  Refusals(const kcore::Definition& definition, kcore::Diagnostics& warnings)
      : definition_(definition), warnings_(warnings) {
    for (const kcore::Module& module : definition.modules) {
      for (const kcore::Lexical& lexical : module.lexicals) lexicals_.push_back(&lexical);
    }
  }

  void run() {
    for (const kcore::Module& module : definition_.modules) {
      if (module.in_prelude) continue;
      for (const kcore::Lexical& lexical : module.lexicals) check_regex(lexical.regex, lexical.span);
      for (const kcore::ProductionId id : module.productions) check_production(definition_.productions[id]);
    }
    for (const kcore::CellDeclaration& cell : definition_.configuration.cells) {
      if (cell.span && is_k7()) check_cell(cell);
    }
    for (const kcore::Rule& rule : definition_.rules) {
      if (!is_in_prelude(definition_, rule) && is_k7()) check_rule(rule);
    }
  }

 private:
  // Older versions checked less.
  bool is_k7() const { return definition_.dialect.name == "k7"; }

  kcore::Diagnostic& warn(Span span, const std::string& problem) {
    return warnings_.emplace_back(kcore::Severity::Warning, kcore::MessageCode::RefusedByK, span,
                                  problem + "; K refuses this");
  }

  // The parser compiles only the expressions that a text calls for.
  void check_regex(const std::string& regex, Span span) {
    try {
      const kparse::TokenRegex compiled(kparse::translate_regex(regex, lexicals_, span), span);
    } catch (const kcore::Error& fault) {
      warn(span, fault.diagnostics()[0].message);
    }
  }

  void check_production(const Production& production) {
    for (const ProductionItem& item : production.items) {
      if (item.kind == ProductionItem::Kind::Regex) check_regex(item.text, production.span);
    }
    if (production.kind == Production::Kind::ListCons) check_list(production);
    if (const Attribute* format = production.attributes.find("format")) check_format(production, *format);
    if (!is_k7()) return;
    check_flags(production.attributes);
    const kcore::Attributes& attributes = production.attributes;
    if (const Attribute* total = attributes.find("total"); total && !attributes.has("function"))
      warn(total->span, "[total] says that a function always has a value, but this is no [function]");
    if (const Attribute* end = attributes.find("terminator-symbol");
        end && production.kind != Production::Kind::ListCons)
      warn(end->span, "[terminator-symbol] names the end of a list, but this is no List{...}");
    const bool has_regex = std::ranges::count(production.items, ProductionItem::Kind::Regex, &ProductionItem::kind) > 0;
    if (has_regex && production.kind == Production::Kind::Plain && !attributes.has("format") &&
        definition_.signature.name(production.sort) != "#Layout")
      warn(production.span, "the text that this regular expression reads is lost, as the production is no [token]");
  }

  void check_list(const Production& list) {
    const std::string& sort = definition_.signature.name(list.sort);
    if (list.sort == kcore::SortId::K || list.sort == kcore::SortId::KItem)
      warn(list.span, fmt::format("{} is K's own sort, and a list needs a sort of its own", sort));
    const auto [first, is_new] = lists_.emplace(std::pair(list.module, list.sort), list.span);
    if (!is_new && is_k7())
      warn(list.span, fmt::format("{} is declared as a list twice", sort))
          .note(first->second, "its first list is here");
  }

  void check_format(const Production& production, const Attribute& format) {
    const std::string_view text = format.value;
    for (size_t at = 0; (at = text.find('%', at)) != std::string_view::npos; at += 2) {
      size_t item = 0;
      const bool is_number = std::from_chars(text.data() + at + 1, text.data() + text.size(), item).ec == std::errc();
      if (at + 1 == text.size()) warn(format.span, "this format ends in a lone %, which is written %%");
      if (!is_number || (item >= 1 && item <= production.items.size())) continue;
      warn(format.span,
           fmt::format("this format prints nothing for %{}: the items of its production, terminals too, are %1 to %{}",
                       item, production.items.size()));
    }
  }

  void check_flags(const kcore::Attributes& attributes) {
    static const std::vector<std::string_view> kFlags{"owise",     "anywhere", "function",  "total",     "token",
                                                      "bracket",   "left",     "right",     "non-assoc", "macro",
                                                      "macro-rec", "alias",    "alias-rec", "prefer",    "avoid"};
    for (const Attribute& attribute : attributes.all) {
      if (attribute.value.empty() || std::ranges::count(kFlags, attribute.name) == 0) continue;
      warn(attribute.span,
           fmt::format("[{}] takes no argument, so `{}` has no effect", attribute.name, attribute.value))
          .guess({attribute.span, attribute.name});
    }
  }

  void check_cell(const kcore::CellDeclaration& cell) {
    if (cell.name == "generatedCounter" || cell.name == "generatedTop")
      warn(cell.span, fmt::format("<{}> is the name of a cell that K adds", cell.name));
    if (cell.multiplicity == kcore::Multiplicity::Map && cell.is_leaf())
      warn(cell.span, fmt::format("with type=\"Map\", <{}> needs a first cell inside it to be its key", cell.name));
  }

  void check_rule(const kcore::Rule& rule) {
    check_flags(rule.attributes);
    for_each_node(rule.body, [&](const kcore::Pattern& part) {
      if (part.is(kcore::PatternKind::Lambda) && !contains(part.children[0], kcore::PatternKind::Rewrite))
        warn(part.span, "this #fun has no `=>`, so it only gives back its argument");
    });
  }

  const kcore::Definition& definition_;
  kcore::Diagnostics& warnings_;
  std::vector<const kcore::Lexical*> lexicals_;
  std::map<std::pair<kcore::ModuleId, kcore::SortId>, Span> lists_;
};

Span first_symbolic_part(const kcore::Definition& definition) {
  if (const Attribute* symbolic = definition.modules[definition.main_module].attributes.find("symbolic"))
    return symbolic->span;
  Span first;
  const auto note_unknown = [&](const kcore::Pattern& variable) {
    if (!first && is_unknown(variable)) first = variable.span;
  };
  for (const kcore::Rule& rule : definition.rules) {
    if (is_in_prelude(definition, rule)) continue;
    for_each_variable(rule.body, note_unknown);
    if (rule.condition) for_each_variable(*rule.condition, note_unknown);
  }
  return first;
}

}  // namespace

void warn_of_what_k_refuses(const kcore::Definition& definition, kcore::Diagnostics& warnings) {
  // K-Maude is no version of K's notation.
  if (!definition.dialect.declared_variables) Refusals(definition, warnings).run();
}

void warn_of_wrong_backend(const kcore::Definition& definition, std::string_view backend,
                           kcore::Diagnostics& warnings) {
  if (definition.dialect.name != "k7" || (!backend.empty() && backend != "llvm")) return;
  if (const Span place = first_symbolic_part(definition)) {
    warnings.emplace_back(kcore::Severity::Warning, kcore::MessageCode::RefusedByK, place,
                          "this is for symbolic execution; K refuses it without `--backend haskell`");
  }
}

}  // namespace krun
