#include "krun/tools/export/maude/statements.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cctype>

#include "kcore/model/pattern_tools.hpp"
#include "krun/tools/export/maude/terms.hpp"

namespace krun::maude {
namespace {

using kcore::CellDeclaration;
using kcore::Pattern;
using kcore::PatternKind;
using kcore::SortId;
using Texts = std::vector<std::string>;

constexpr size_t kMaxAlternatives = 256;

// Each variable as it is written, such as `X:Id`, by its name in the pattern.
using Variables = std::map<std::string, std::string>;

std::string text_with(const kcore::Definition& definition, Names& names, const Statement& statement,
                      const Variables& outer);

class Writer {
 public:
  Writer(const kcore::Definition& definition, Names& names, Variables outer)
      : definition_(definition), signature_(definition.signature), names_(names), variables_(std::move(outer)) {
    for (const auto& [name, text] : variables_) taken_.insert(text.substr(0, text.find(':')));
  }

  std::string write(const Statement& statement) {
    const std::string left = write(statement.left);
    matching_ = false;
    for (const auto& [variable, call] : computed_keys_) conditions_.push_back(variable + " = " + write(*call));
    if (statement.condition) conditions_.push_back(operand(*statement.condition) + " = # true");
    if (statement.guard) conditions_.push_back(operand(*statement.guard) + " = # true");
    const std::string right = write(statement.right);
    const bool is_rule = !statement.label.empty();
    std::string text =
        fmt::format("  {}{} {}\n    {} {}", conditions_.empty() ? "" : "c",
                    is_rule ? "rl [" + statement.label + "] :" : "eq", left, is_rule ? "=>" : "=", right);
    if (!conditions_.empty()) text += fmt::format("\n    if {}", fmt::join(conditions_, " /\\ "));
    return text + (statement.otherwise ? " [owise] .\n" : " .\n") + helpers_;
  }

 private:
  std::string write(const Pattern& pattern) {
    switch (pattern.kind) {
      case PatternKind::Variable: return variable(pattern, names_.sort(pattern.sort));
      case PatternKind::Literal: return term_text(signature_, names_, pattern.value, pattern.span);
      case PatternKind::Sequence: return joined(pattern, " ~> ", ".K");
      case PatternKind::Map: return joined(pattern, " & ", ".Map");
      case PatternKind::Set: return joined(pattern, " | ", ".Set");
      case PatternKind::List: return joined(pattern, " ++ ", ".List");
      case PatternKind::As: return named(pattern);
      default: break;
    }
    const bool is_constructor =
        pattern.is(PatternKind::Apply) && (pattern.symbol == kcore::SymbolId::None || !at_depth_ ||
                                           signature_[pattern.symbol].kind != kcore::SymbolKind::Function);
    if (matching_ && !is_constructor) {
      return computed_keys_.emplace_back(variable(kcore::anonymous(SortId::KItem), "KItem"), &pattern).first;
    }
    at_depth_ = true;
    switch (pattern.kind) {
      case PatternKind::Apply: return application(pattern);
      case PatternKind::If: return call("choose", pattern.children);
      case PatternKind::Let: return helper("let", pattern.children[0], pattern.children[1], pattern.children[2]);
      case PatternKind::Matches: return matches(pattern);
      case PatternKind::Project: {
        const Pattern value = Pattern::variable("_0", pattern.sort);
        return helper("cast", value, pattern.children[0], value);
      }
      default: cannot_express(pattern.span, "this group of cells outside its parent");
    }
  }

  std::string operand(const Pattern& pattern) {
    const Pattern& shown = pattern.is(PatternKind::As) ? pattern.children[1] : pattern;
    const bool is_infix = shown.is(PatternKind::Sequence) || shown.is(PatternKind::Map) || shown.is(PatternKind::Set) ||
                          shown.is(PatternKind::List);
    return is_infix && !shown.children.empty() ? "(" + write(pattern) + ")" : write(pattern);
  }

  std::string joined(const Pattern& whole, std::string_view separator, std::string_view unit) {
    Texts parts;
    for (const Pattern& part : whole.children) {
      if (!part.is(PatternKind::Element)) {
        parts.push_back(operand(part));
      } else if (whole.is(PatternKind::Map)) {
        const std::string key = operand(part.children[0]);
        parts.push_back(key + " |-> " + operand(part.children[1]));
      } else {
        parts.push_back(call(whole.is(PatternKind::Set) ? "SetItem" : "ListItem", part.children));
      }
    }
    return parts.empty() ? std::string(unit) : fmt::format("{}", fmt::join(parts, separator));
  }

  std::string call(const std::string& name, const std::vector<Pattern>& arguments) {
    Texts texts;
    for (const Pattern& argument : arguments) texts.push_back(write(argument));
    return texts.empty() ? name : fmt::format("{}({})", name, fmt::join(texts, ", "));
  }

  std::string variable(const Pattern& pattern, const std::string& sort) {
    if (kcore::is_fresh(pattern))
      cannot_express(pattern.span, "a fresh value outside the right side of a rewrite rule");
    const auto known = variables_.find(pattern.name);
    if (known != variables_.end()) {
      if (known->second.ends_with(":Cells") == (sort == "Cells")) return known->second;
      cannot_express(pattern.span, "a variable that is used both as cells and as a term");
    }
    const bool is_rest = pattern.sort == SortId::K || (pattern.sort >= SortId::Map && pattern.sort <= SortId::Bag);
    std::string stem = pattern.name;
    if (stem == "_" || kcore::is_generated_name(stem)) stem = is_rest ? "Rest" : "Any";
    std::erase_if(stem, [](unsigned char character) { return std::isalnum(character) == 0 && character != '\''; });
    stem[0] = static_cast<char>(std::toupper(stem[0]));
    std::string name = stem;
    for (unsigned n = 2; !taken_.insert(name).second; ++n) name = stem + std::to_string(n);
    std::string text = name + ":" + sort;
    if (!kcore::is_anonymous(pattern)) variables_.emplace(pattern.name, text);
    if (pattern.excluded != SortId::None)
      conditions_.push_back(fmt::format("not ({} :: {})", text, names_.sort(pattern.excluded)));
    return text;
  }

  std::string named(const Pattern& as) {
    std::string whole = operand(as.children[1]);
    const Pattern& shape = as.children[0];
    const size_t place = conditions_.size();
    std::string test =
        kcore::is_anonymous(shape) ? whole + " : " + names_.sort(shape.sort) : operand(shape) + " := " + whole;
    conditions_.insert(conditions_.begin() + static_cast<ptrdiff_t>(place), std::move(test));
    return whole;
  }

  std::string application(const Pattern& pattern) {
    if (pattern.symbol == kcore::SymbolId::None) return call(pattern.name, pattern.children);
    const kcore::Symbol& symbol = signature_[pattern.symbol];
    const std::string& name = names_.op(pattern.symbol, pattern.span);
    if (symbol.cell == kcore::CellId::None) return call(name, pattern.children);
    const CellDeclaration& cell = definition_.configuration.cells[symbol.cell];
    const auto [opening, closing] = tags_of(cell);
    if (cell.is_leaf()) {
      if (in_leaf_ && symbol.cell == definition_.configuration.main)
        cannot_express(pattern.span, "a <k> cell that is kept as data");
      const bool outer = std::exchange(in_leaf_, true);
      const std::string content = write(pattern.children[0]);
      in_leaf_ = outer;
      return fmt::format("{} {} {}", opening, content, closing);
    }
    const bool is_fragment = symbol.kind == kcore::SymbolKind::Fragment;
    Texts children;
    for (size_t i = 0; i < cell.children.size(); ++i) {
      const CellDeclaration& child = definition_.configuration.cells[cell.children[i]];
      const bool may_be_absent = is_fragment && child.multiplicity == kcore::Multiplicity::One;
      children.push_back(is_in_soup(child) || may_be_absent ? soup(pattern.children[i]) : operand(pattern.children[i]));
    }
    if (is_fragment) return fmt::format("{}({})", name, fmt::join(children, ", "));
    return fmt::format("{} {} {}", opening, fmt::join(children, " "), closing);
  }

  // The keys of the instances are left out, since each instance holds its own.
  void collect_instances(const Pattern& pattern, Texts& instances) {
    if (pattern.is(PatternKind::Element)) {
      instances.push_back(write(pattern.children.back()));
    } else if (pattern.is(PatternKind::Map) || pattern.is(PatternKind::Bag) || pattern.is(PatternKind::Sequence)) {
      for (const Pattern& part : pattern.children) collect_instances(part, instances);
    } else if (pattern.is(PatternKind::Variable) && (pattern.sort == SortId::Map || pattern.sort == SortId::K)) {
      instances.push_back(variable(pattern, "Cells"));
    } else {
      instances.push_back(write(pattern));
    }
  }

  std::string soup(const Pattern& pattern) {
    Texts instances;
    collect_instances(pattern, instances);
    if (instances.size() < 2) return instances.empty() ? ".Cells" : instances[0];
    return fmt::format("({})", fmt::join(instances, " "));
  }

  std::string matches(const Pattern& test) {
    const Pattern& shape = test.children[0];
    if (!kcore::is_anonymous(shape)) {
      return helper("matches", shape, test.children[1], kcore::truth(!test.negated), kcore::truth(test.negated));
    }
    return fmt::format("# ({}({} :: {}))", test.negated ? "not " : "", operand(test.children[1]),
                       names_.sort(shape.sort));
  }

  // Maude matches only in statements, so a match inside a term becomes a call of an operator of its own.
  std::string helper(const char* stem, const Pattern& shape, const Pattern& subject, const Pattern& result,
                     const std::optional<Pattern>& otherwise = {}) {
    Variables free;
    Texts arguments = {write(subject)};
    Pattern left = verbatim(names_.unique_op(fmt::format("#{}{}", stem, shape.span.position().line)), {shape});
    for (const Pattern* part : {&shape, &result}) {
      for_each_variable(*part, [&](const Pattern& use) {
        const auto bound = variables_.find(use.name);
        if (bound == variables_.end() || !free.insert(*bound).second) return;
        arguments.push_back(bound->second);
        left.children.push_back(verbatim(bound->second));
      });
    }
    helpers_ += fmt::format("  op {} : {} ~> K .\n", left.name, fmt::join(Texts(arguments.size(), "K"), " "));
    helpers_ += text_with(definition_, names_, {.left = left, .right = result}, free);
    if (otherwise) {
      left.children[0] = kcore::anonymous(SortId::K);
      helpers_ += text_with(definition_, names_, {.left = left, .right = *otherwise, .otherwise = true}, free);
    }
    return fmt::format("{}({})", left.name, fmt::join(arguments, ", "));
  }

  const kcore::Definition& definition_;
  const kcore::Signature& signature_;
  Names& names_;
  Variables variables_;
  std::set<std::string> taken_;
  Texts conditions_;
  std::vector<std::pair<std::string, const Pattern*>> computed_keys_;
  std::string helpers_;
  bool matching_ = true;
  bool at_depth_ = false;  // below the head of the left side, which may be a function
  bool in_leaf_ = false;
};

Pattern* first_choice(Pattern& pattern) {
  Pattern* found = nullptr;
  for_each_node(pattern, [&](Pattern& node) {
    if (found == nullptr && node.is(PatternKind::Or)) found = &node;
  });
  return found;
}

std::string text_with(const kcore::Definition& definition, Names& names, const Statement& statement,
                      const Variables& outer) {
  std::string text;
  std::vector<Statement> alternatives = {statement};
  for (size_t count = 1; !alternatives.empty(); ++count) {
    Statement next = std::move(alternatives.back());
    alternatives.pop_back();
    Pattern* choice = first_choice(next.left);
    if (choice == nullptr) {
      text += Writer(definition, names, outer).write(next);
      continue;
    }
    if (count > kMaxAlternatives) cannot_express(choice->span, "so many uses of #Or in one rule");
    const std::vector<Pattern> choices = std::move(choice->children);
    for (auto each = choices.rbegin(); each != choices.rend(); ++each) {
      *choice = *each;
      alternatives.push_back(next);
    }
  }
  return text;
}

}  // namespace

bool is_in_soup(const CellDeclaration& cell) {
  using enum kcore::Multiplicity;
  return cell.multiplicity == Optional || cell.multiplicity == Map || cell.multiplicity == Bag;
}

std::string statement_text(const kcore::Definition& definition, Names& names, const Statement& statement) {
  return text_with(definition, names, statement, {});
}

}  // namespace krun::maude
