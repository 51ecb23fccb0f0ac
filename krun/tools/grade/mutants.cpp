#include "krun/tools/grade/mutants.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <map>

#include "kcore/model/pattern_tools.hpp"
#include "kparse/load/written.hpp"

namespace krun {
namespace {

using kcore::Pattern;
using kcore::Span;

constexpr size_t kQuotedWidth = 50;

// The slip that a student would make. A comparison goes wrong only at its boundary, which few cases test.
struct Slip {
  std::string_view right;
  std::string_view wrong;
};

// These come before the name of a sort: +Int, <=Float, ==K.
constexpr std::array<Slip, 19> kSlipsOfSigns = {{{"+", "-"},
                                                 {"-", "+"},
                                                 {"*", "+"},
                                                 {"/", "*"},
                                                 {"%", "/"},
                                                 {"^", "*"},
                                                 {"<<", ">>"},
                                                 {">>", "<<"},
                                                 {"&", "|"},
                                                 {"|", "&"},
                                                 {"<", "<="},
                                                 {"<=", "<"},
                                                 {">", ">="},
                                                 {">=", ">"},
                                                 {"==", "=/="},
                                                 {"=/=", "=="},
                                                 {"min", "max"},
                                                 {"max", "min"},
                                                 {"not", ""}}};
constexpr std::array<Slip, 9> kSlipsOfWords = {{{"andBool", "orBool"},
                                                {"orBool", "andBool"},
                                                {"andThenBool", "orElseBool"},
                                                {"orElseBool", "andThenBool"},
                                                {"xorBool", "orBool"},
                                                {"impliesBool", "andBool"},
                                                {"divInt", "/Int"},
                                                {"modInt", "%Int"},
                                                {"xorInt", "|Int"}}};

std::optional<std::string> slip_for(std::string_view terminal) {
  for (const Slip& slip : kSlipsOfWords) {
    if (terminal == slip.right) return std::string(slip.wrong);
  }
  for (const std::string_view sort : {"Int", "Float", "Rat", "String", "Bool", "K"}) {
    if (!terminal.ends_with(sort)) continue;
    const auto slip = std::ranges::find(kSlipsOfSigns, terminal.substr(0, terminal.size() - sort.size()), &Slip::right);
    if (slip != kSlipsOfSigns.end()) return slip->wrong.empty() ? "" : std::string(slip->wrong).append(sort);
  }
  return std::nullopt;
}

bool is_inside(Span inner, Span outer) {
  return inner.file == outer.file && inner.begin >= outer.begin && inner.end <= outer.end;
}

// Where the node's own text has this terminal, and not the text of an argument.
Span place_of_terminal(const Pattern& node, std::string_view terminal) {
  const std::string_view text = node.span.text();
  for (size_t at = text.find(terminal); at != text.npos; at = text.find(terminal, at + 1)) {
    const Span place = span_in(*node.span.file, text.substr(at, terminal.size()));
    const auto has_it = [&](const Pattern& child) { return is_inside(place, child.span); };
    if (std::ranges::none_of(node.children, has_it)) return place;
  }
  return {};
}

Span with_space_before(Span span) {
  const std::string& text = span.file->text();
  while (span.begin > 0 && text[span.begin - 1] == ' ') --span.begin;
  return span;
}

std::string quoted(Span text) { return "`" + kparse::one_line(text.text(), kQuotedWidth) + "`"; }

class MutantMaker {
 public:
  explicit MutantMaker(const kcore::Definition& definition) : definition_(definition) {}

  std::vector<Mutant> run() {
    for (const kcore::Production& production : definition_.productions) {
      if (is_users(production.module) && production.span) remove_strictness(production);
    }
    for (const kcore::Rule& rule : definition_.rules) {
      if (is_users(rule.module) && rule.span) mutate(rule);
    }
    std::vector<Mutant> mutants;
    mutants.reserve(mutants_.size());
    for (auto& [place, mutant] : mutants_) mutants.push_back(std::move(mutant));
    return mutants;
  }

 private:
  bool is_users(kcore::ModuleId module) const {
    return module != kcore::ModuleId::None && !definition_.modules[module].in_prelude;
  }

  void add(Span span, std::string replacement, std::string change) {
    if (!span) return;
    mutants_.try_emplace({span.file->path(), span.begin, span.end},
                         Mutant{span, std::move(replacement), subject_, std::move(change)});
  }

  void remove_strictness(const kcore::Production& production) {
    const std::vector<kcore::Attribute>& all = production.attributes.all;
    for (const kcore::Attribute& attribute : all) {
      if ((attribute.name != "strict" && attribute.name != "seqstrict") || !attribute.span) continue;
      const std::string_view text = production.span.text();
      const Span place = with_separator(attribute.span);
      const size_t bracket = text.rfind('[', attribute.span.begin - production.span.begin);
      subject_ = quoted(span_in(*production.span.file, kparse::trimmed(text.substr(0, bracket))));
      add(place, "", fmt::format("`{}` is removed", attribute.name));
    }
  }

  // An attribute with the comma that goes with it, or with the brackets if it is alone in them.
  static Span with_separator(Span attribute) {
    const std::string& text = attribute.file->text();
    const auto before = static_cast<uint32_t>(text.find_last_not_of(" \t\n", attribute.begin - 1));
    const auto after = static_cast<uint32_t>(text.find_first_not_of(" \t\n", attribute.end));
    if (before >= text.size() || after >= text.size()) return attribute;
    if (text[before] == ',') return {attribute.file, before, attribute.end};
    if (text[before] == '[' && text[after] == ']') return with_space_before({attribute.file, before, after + 1});
    if (text[after] != ',') return attribute;
    return {attribute.file, attribute.begin, static_cast<uint32_t>(text.find_first_not_of(' ', after + 1))};
  }

  void mutate(const kcore::Rule& rule) {
    const char* keyword = rule.kind == kcore::Rule::Kind::Rule ? "rule" : "context";
    subject_ = rule.label.empty() ? quoted(rule.span) : fmt::format("{} [{}]", keyword, rule.label);
    add(rule.span, "", "it is dropped");
    const auto change_operator = [&](const Pattern& node) {
      if (is_inside(node.span, rule.span)) add_slip(node);
    };
    for_each_node(rule.body, change_operator);
    if (!rule.condition || !is_inside(rule.condition->span, rule.span)) return;
    for_each_node(*rule.condition, change_operator);
    remove_condition(rule);
    remove_conjuncts(*rule.condition);
  }

  // The prelude's operator of a node; empty if it has none.
  std::string_view operator_of(const Pattern& node) const {
    if (!node.is(kcore::PatternKind::Apply)) return {};
    const kcore::ProductionId id = definition_.signature[node.symbol].production;
    if (id == kcore::ProductionId::None || is_users(definition_.productions[id].module)) return {};
    return kparse::load::first_terminal(definition_.productions[id].items);
  }

  void add_slip(const Pattern& node) {
    const std::string_view terminal = operator_of(node);
    const std::optional<std::string> slip = slip_for(terminal);
    if (!slip) return;
    const std::string change = slip->empty() ? "is removed" : fmt::format("becomes `{}`", *slip);
    add(place_of_terminal(node, terminal), *slip, fmt::format("`{}` {}", terminal, change));
  }

  void remove_condition(const kcore::Rule& rule) {
    const Span condition = rule.condition->span;
    Span keyword;
    for (const Span word : kparse::load::words_of({condition.file, rule.span.begin, condition.begin})) {
      if (word.text() == "requires" || word.text() == "when") keyword = word;
    }
    const char* change = "its condition is removed";
    if (!keyword || !is_inside(condition, rule.text)) return add(condition, "true", change);
    add(with_space_before({keyword.file, keyword.begin, rule.text.end}), "", change);
  }

  void remove_conjuncts(const Pattern& condition) {
    const auto is_conjunction = [&](const Pattern& node) {
      return operator_of(node) == "andBool" || operator_of(node) == "andThenBool";
    };
    if (!is_conjunction(condition)) return;
    for (const Pattern& part : condition.children) {
      is_conjunction(part) ? remove_conjuncts(part)
                           : add(part.span, "true", fmt::format("the condition {} is removed", quoted(part.span)));
    }
  }

  const kcore::Definition& definition_;
  std::string subject_;
  std::map<std::tuple<std::string, uint32_t, uint32_t>, Mutant> mutants_;
};

}  // namespace

std::vector<Mutant> make_mutants(const kcore::Definition& definition) { return MutantMaker(definition).run(); }

Source mutated(const Mutant& mutant, const Source& file) {
  if (file->path() != mutant.span.file->path()) return file;
  std::string text = file->text();
  if (text != mutant.span.file->text()) throw kcore::Error({}, fmt::format("'{}' has changed", file->path()));
  text.replace(mutant.span.begin, mutant.span.end - mutant.span.begin, mutant.replacement);
  return std::make_shared<const kcore::SourceFile>(file->path(), std::move(text));
}

}  // namespace krun
