// Turns a sentence about a family of sorts, such as MInt{W}, into one sentence for each member. Later steps and the
// parser then see only plain sorts.
#include <fmt/core.h>

#include <algorithm>

#include "kcore/builtins/machine_integers.hpp"
#include "kparse/load/steps.hpp"

namespace kparse::load {
namespace {

using outer::SyntaxSentence;
using Values = std::set<std::string>;

// The conversions between widths number the square of this.
constexpr size_t kMaxWidths = 64;

std::string machine_integer_sort(const std::string& width) {
  return fmt::format("{}{}}}", kcore::kMachineIntegerPrefix, width);
}

// Visits the name of the sentence's sort and of each nonterminal, and each regular expression.
template <class Sentence, class Visit>
void for_each_sort_or_regex(Sentence& sentence, Visit visit) {
  visit(sentence.sort.text, false);
  for (auto& block : sentence.blocks) {
    for (auto& production : block.productions) {
      for (auto& item : production.items) {
        if (item.kind == kcore::ProductionItem::Kind::Nonterminal) visit(item.sort.text, false);
        if (item.kind == kcore::ProductionItem::Kind::Regex) visit(item.text, true);
      }
    }
  }
}

bool is_width(const SyntaxSentence& sentence, const std::string& parameter) {
  bool found = false;
  const std::string sort = machine_integer_sort(parameter);
  for_each_sort_or_regex(sentence, [&](const std::string& text, bool) { found |= text == sort; });
  return found;
}

const kcore::Attribute* for_sorts_attribute(const SyntaxSentence& sentence) {
  if (sentence.blocks.empty() || sentence.blocks[0].productions.empty()) return nullptr;
  return sentence.blocks[0].productions[0].attributes.find("for-sorts");
}

bool is_family(const SyntaxSentence& sentence) {
  return !sentence.parameters.empty() &&
         (for_sorts_attribute(sentence) || is_width(sentence, sentence.parameters[0].text));
}

// Puts `value` for the first parameter.
SyntaxSentence instance_of(SyntaxSentence sentence, const std::string& value) {
  const std::string parameter = sentence.parameters[0].text;
  sentence.parameters.erase(sentence.parameters.begin());
  for_each_sort_or_regex(sentence, [&](std::string& text, bool is_regex) {
    if (is_regex) {
      const size_t at = text.find("{" + parameter + "}");
      if (at != std::string::npos) text.replace(at, parameter.size() + 2, value);
    } else if (text == parameter) {
      text = value;
    } else if (text == machine_integer_sort(parameter)) {
      text = machine_integer_sort(value);
    }
  });
  return sentence;
}

class Instantiator {
 public:
  explicit Instantiator(Loading& loading) : loading_(loading) {}

  void run() {
    for_each_plain_sentence([&](const SyntaxSentence& sentence) { note_width(sentence.sort); });
    for (ModuleId id : loading_.written.ids()) {
      const outer::ModuleSyntax& module = *loading_.written[id];
      if (std::ranges::none_of(module.syntax, is_family)) continue;
      outer::ModuleSyntax& plain = loading_.instantiated.emplace_back(module);
      plain.syntax.clear();
      for (const SyntaxSentence& sentence : module.syntax) add_instances(sentence, plain.syntax);
      loading_.written[id] = &plain;
    }
  }

 private:
  template <class Visit>
  void for_each_plain_sentence(Visit visit) const {
    for (const outer::ModuleSyntax* module : loading_.written) {
      if (module->in_prelude) continue;
      for (const SyntaxSentence& sentence : module->syntax) {
        if (sentence.parameters.empty()) visit(sentence);
      }
    }
  }

  void note_width(const outer::Name& sort) {
    if (!sort.text.starts_with(kcore::kMachineIntegerPrefix)) return;
    const std::optional<uint32_t> width = kcore::machine_integer_width(sort.text);
    if (!width || sort.text != machine_integer_sort(std::to_string(*width))) {
      throw kcore::Error(sort.span,
                         fmt::format("the width of a machine integer is a number from 1 to {}, as in MInt{{8}}",
                                     kcore::kMaxMachineIntegerWidth));
    }
    widths_.insert(std::to_string(*width));
    if (widths_.size() > kMaxWidths) {
      throw kcore::Error(sort.span, fmt::format("a definition may have at most {} widths of MInt", kMaxWidths));
    }
  }

  // KItem, and the definition's own sorts of terms: all of them, or those with an attribute.
  Values sorts_with(const std::string& attribute) const {
    Values sorts{"KItem"};
    Values unfit{"K", "KResult", "#Layout"};
    for_each_plain_sentence([&](const SyntaxSentence& sentence) {
      if (attribute.empty() || sentence.attributes.has(attribute)) sorts.insert(sentence.sort.text);
      if (sentence.synonym_of || sentence.attributes.has("hook")) unfit.insert(sentence.sort.text);
    });
    std::erase_if(sorts, [&](const std::string& name) {
      const SortId sort = loading_.definition.signature.find_sort(name).value_or(SortId::KItem);
      return unfit.contains(name) || kcore::is_built_in(sort) || sort == SortId::Bag;
    });
    return sorts;
  }

  void add_instances(const SyntaxSentence& sentence, std::vector<SyntaxSentence>& sentences) const {
    if (!is_family(sentence)) return sentences.push_back(sentence);
    if (sentence.parameters.size() > 2) {
      throw kcore::Error(sentence.parameters[2].span, "a sentence about MInt may have at most two parameters");
    }
    const kcore::Attribute* for_sorts = for_sorts_attribute(sentence);
    for (const std::string& value : for_sorts ? sorts_with(for_sorts->value) : widths_) {
      add_instances(instance_of(sentence, value), sentences);
    }
  }

  Loading& loading_;
  Values widths_;
};

}  // namespace

void instantiate_families(Loading& loading) { Instantiator(loading).run(); }

}  // namespace kparse::load
