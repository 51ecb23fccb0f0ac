#include "kparse/load/evidence.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <set>

#include "kparse/inner/characters.hpp"
#include "kparse/load/written.hpp"

namespace kparse::load {
namespace {

using kcore::Span;
using outer::Bubble;
using outer::ModuleSyntax;
using outer::ProductionSyntax;
using outer::SyntaxSentence;

struct Sign {
  Span span;
  std::string what;
};
using MaybeSign = std::optional<Sign>;

bool is_one_of(std::string_view word, std::initializer_list<std::string_view> words) {
  return std::ranges::find(words, word) != words.end();
}

bool is_built_in_sort(std::string_view name) {
  return is_one_of(name, {"Int", "Bool", "String", "Id", "Float", "Map", "Set", "List"});
}

bool is_sort_of_2016(std::string_view name) {
  return is_one_of(name, {"BagItem", "KLabel", "KList", "#Int", "#Bool", "#String", "#Id", "#Float"});
}

class DialectFinder {
 public:
  explicit DialectFinder(outer::Library& library) : library_(library) {
    for (const ModuleSyntax& module : library.modules()) {
      for (const SyntaxSentence& sentence : module.syntax) own_sorts_.insert(sentence.sort.text);
      for_each_production(module, [&](const SyntaxSentence&, const ProductionSyntax& production) {
        for (const outer::ItemSyntax& item : production.items) {
          if (item.kind == kcore::ProductionItem::Kind::Terminal) own_terminals_.insert(item.text);
          has_own_tokens_ |= item.kind == kcore::ProductionItem::Kind::Regex;
        }
        has_newer_attribute_ |= is_newer_than_2016(production.attributes);
      });
      for (const outer::ImportSyntax& import : module.imports) note_import(import.module);
    }
  }

  Evidence run() {
    MaybeSign old =
        library_.token_in_braces() ? Sign{library_.token_in_braces(), "this way to declare tokens"} : old_import_;
    if (!old && !imports_literals_) old = find_in_modules(&DialectFinder::builtin_without_import);
    if (!old && !has_newer_attribute_) old = find_in_modules(&DialectFinder::notation_of_2016);
    if (old) return {"k2016", old->what + " is from the K of 2016", old->span};

    MaybeSign dated = find_in_modules(&DialectFinder::idiom_of_2016);
    if (const Span keyword = library_.old_keyword(); !dated && keyword) dated = {keyword, quoted(keyword.text())};
    const bool may_be_older = dated || !imports_builtins_;
    if (!dated) dated = find_in_modules(&DialectFinder::attribute_of_k5);
    if (dated) return {"k5", dated->what + " ended before K 7", dated->span, may_be_older};
    return {.may_be_older = may_be_older};
  }

 private:
  static std::string quoted(std::string_view text) { return fmt::format("`{}`", text); }

  static bool is_newer_than_2016(const kcore::Attributes& attributes) {
    return std::ranges::any_of(attributes.all, [](const kcore::Attribute& attribute) {
      return is_one_of(attribute.name, {"symbol", "group", "overload", "total", "functional"});
    });
  }

  void note_import(const outer::Name& name) {
    const ModuleSyntax* module = library_.find(name.text);
    if (module && !module->in_prelude) return;
    if (name.text.ends_with("-HOOKS") || (module && module->attributes.has("k2016"))) {
      if (!old_import_) old_import_ = {name.span, "the module " + name.text};
      return;
    }
    // In 2016 these had to be asked for too.
    if (!module || is_one_of(name.text, {"SUBSTITUTION", "UNIFICATION"})) return;
    imports_builtins_ = true;
    imports_literals_ |= !is_one_of(name.text, {"LIST", "MAP", "SET", "ARRAY"});
  }

  MaybeSign find_in_modules(MaybeSign (DialectFinder::*find)(const ModuleSyntax&) const) const {
    for (const ModuleSyntax& module : library_.modules()) {
      if (MaybeSign sign = (this->*find)(module)) return sign;
    }
    return std::nullopt;
  }

  template <class Predicate>
  const outer::Name* undeclared_sort(const ModuleSyntax& module, Predicate is_wanted) const {
    const outer::Name* found = nullptr;
    for_each_production(module, [&](const SyntaxSentence&, const ProductionSyntax& production) {
      for (const outer::ItemSyntax& item : production.items) {
        if (!found && is_wanted(item.sort.text) && !own_sorts_.contains(item.sort.text)) found = &item.sort;
      }
    });
    return found;
  }

  // Calls `test` on each word of the module's rules and configurations, until one is a sign.
  template <class Test>
  MaybeSign find_word(const ModuleSyntax& module, Test test) const {
    for (const Bubble& bubble : module.bubbles) {
      for (const Span word : words_of(bubble.text)) {
        if (!own_terminals_.contains(word.text()) && test(word)) return Sign{word, quoted(word.text())};
      }
    }
    return std::nullopt;
  }

  // A configuration brings Map with it in later versions, and a definition that imports collections has them.
  bool needs_import(std::string_view sort) const {
    if (!is_built_in_sort(sort) || own_sorts_.contains(sort)) return false;
    if (sort == "Map" && has_newer_attribute_) return false;
    return !imports_builtins_ || (!has_newer_attribute_ && !is_one_of(sort, {"Map", "Set", "List"}));
  }

  MaybeSign builtin_without_import(const ModuleSyntax& module) const {
    const auto sign = [](Span span) { return Sign{span, quoted(span.text()) + " without an import"}; };
    if (const outer::Name* sort = undeclared_sort(module, [&](std::string_view name) { return needs_import(name); })) {
      return sign(sort->span);
    }
    const MaybeSign word = find_word(module, [&](Span span) { return is_built_in_word(span); });
    return word ? std::optional(sign(word->span)) : std::nullopt;
  }

  // `X:Int`, `.Map`, `+Int`, `ListItem` or a literal.
  bool is_built_in_word(Span span) const {
    const std::string_view word = span.text();
    const char before = span.file->text()[span.begin - 1];
    if (is_digit(word[0])) return !has_own_tokens_ && needs_import("Int");
    if (word == "true" || word == "false") return !has_own_tokens_ && needs_import("Bool");
    if (word == "ListItem" || word == "SetItem") return needs_import("List");
    if (own_terminals_.contains(std::string(1, before)) || own_terminals_.contains(before + std::string(word)))
      return false;
    return (before == ':' || before == '.' || is_operator_character(before)) && needs_import(word);
  }

  MaybeSign notation_of_2016(const ModuleSyntax& module) const {
    if (const outer::Name* sort = undeclared_sort(module, is_sort_of_2016)) {
      return Sign{sort->span, "the sort " + sort->text};
    }
    if (module.span.text().find("KL") == std::string_view::npos &&
        module.span.text().find(",,") == std::string_view::npos)
      return std::nullopt;
    return find_word(module, [&](Span span) {
      const bool is_cast = span.file->text()[span.begin - 1] == ':' && !own_sorts_.contains(span.text());
      return span.text() == ",," || (is_cast && is_sort_of_2016(span.text()));
    });
  }

  MaybeSign idiom_of_2016(const ModuleSyntax& module) const {
    for (const Bubble& bubble : module.bubbles) {
      for (const char* name : {"structural", "transition"}) {
        if (const kcore::Attribute* tag = bubble.attributes.find(name))
          return Sign{tag->span, fmt::format("[{}]", name)};
      }
    }
    if (module.span.text().find("when") == std::string_view::npos) return std::nullopt;
    return find_word(module, [](Span word) { return word.text() == "when"; });
  }

  MaybeSign attribute_of_k5(const ModuleSyntax& module) const {
    MaybeSign sign;
    for (const Bubble& bubble : module.bubbles) {
      const kcore::Attribute* macro = bubble.attributes.find("macro");
      if (macro && !sign) sign = {macro->span, "[macro] on a rule"};
    }
    for_each_production(module, [&](const SyntaxSentence&, const ProductionSyntax& production) {
      const kcore::Attribute* functional = production.attributes.find("functional");
      if (functional && !sign) sign = {functional->span, "[functional]"};
    });
    return sign;
  }

  outer::Library& library_;
  std::set<std::string_view> own_sorts_;
  std::set<std::string_view> own_terminals_;
  bool has_own_tokens_ = false;
  bool has_newer_attribute_ = false;
  bool imports_builtins_ = false;
  bool imports_literals_ = false;  // some builtin other than a collection
  MaybeSign old_import_;
};

}  // namespace

Evidence find_dialect(outer::Library& library) { return DialectFinder(library).run(); }

}  // namespace kparse::load
