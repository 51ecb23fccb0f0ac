// What may be typed at a place. The text there is unfinished, so this goes by the tokens before it and parses nothing.
#include <algorithm>
#include <set>

#include "kparse/inner/characters.hpp"
#include "kparse/load/attributes.hpp"
#include "kparse/outer/library.hpp"
#include "kparse/outer/rough_tokens.hpp"
#include "krun/tools/editor/answers.hpp"

namespace krun {
namespace {

using kcore::Span;
using kparse::load::Place;

class Completer {
 public:
  Completer(const kcore::Definition& definition, const kcore::SourceFile& file, uint32_t offset)
      : definition_(definition) {
    const std::string_view text = file.text();
    uint32_t begin = offset;
    const auto is_in_name = [&](uint32_t at) {
      return kparse::is_word_character(text[at]) || (text[at] == '-' && at > 0 && kparse::is_letter(text[at - 1]));
    };
    while (begin > 0 && is_in_name(begin - 1)) --begin;
    result_.replaced = {&file, begin, offset};
    before_ = text.substr(0, begin);
    for (const Span token : kparse::outer::rough_tokens({&file, 0, begin})) {
      if (kSentenceWords.contains(token.text())) sentence_.clear();
      sentence_.push_back(token);
    }
  }

  Completions find() {
    const std::string_view keyword = sentence_.empty() ? "" : sentence_[0].text();
    const bool has_term = keyword == "rule" || keyword == "context" || keyword == "claim" || keyword == "configuration";
    if (keyword.starts_with("import") && sentence_.size() == 1) {
      add_modules();
    } else if (has_term && (before_.ends_with('<') || before_.ends_with("</"))) {
      add_cells();
    } else if (has_term && (before_.ends_with(':') || before_.ends_with(":>"))) {
      add_sorts();
    } else if (keyword == "configuration" && before_.rfind('<') + 1 > before_.rfind('>') + 1) {
      add_attributes(Place::Cell);
    } else if (is_in_attributes()) {
      add_attributes(has_term                                     ? Place::Rule
                     : keyword == "module"                        ? Place::Module
                     : kparse::outer::has_token(sentence_, "::=") ? Place::Production
                                                                  : Place::Sort);
    } else {
      if (keyword == "syntax") add_sorts();
      if (has_term) add_words_of_rules();
      if (before_.find_last_not_of(" \t") == before_.rfind('\n')) {
        for (const std::string_view word : kSentenceWords) add(std::string(word), Mention::Kind::Keyword);
      }
    }
    return std::move(result_);
  }

 private:
  static inline const std::set<std::string_view> kSentenceWords{
      "module", "endmodule", "imports", "import", "syntax", "rule", "context", "claim", "configuration"};

  void add(const std::string& label, Mention::Kind kind, std::string detail = "", const std::string& ending = "") {
    if (labels_.insert(label).second) result_.items.push_back({label, kind, std::move(detail), label + ending});
  }

  // The bracket of `M[key` touches its map, and that of a label follows the keyword.
  bool is_in_attributes() const {
    for (size_t index = sentence_.size(); index-- > 2;) {
      if (sentence_[index].text() == "]") return false;
      if (sentence_[index].text() == "[")
        return sentence_[0].text() == "syntax" || sentence_[index - 1].end < sentence_[index].begin;
    }
    return false;
  }

  void add_modules() {
    kcore::Host no_files;
    const kparse::LoadOptions options;
    kcore::Diagnostics known_already;
    kparse::outer::Library library(no_files, options, known_already);
    library.read(kparse::make_source("", ""), false);
    for (const kcore::Module& module : definition_.modules) {
      if (!module.in_prelude) add(module.name, Mention::Kind::Module);
    }
    std::string_view previous;
    for (const Span token : kparse::outer::rough_tokens(whole(*result_.replaced.file))) {
      if (std::exchange(previous, token.text()) == "module") add(std::string(token.text()), Mention::Kind::Module);
    }
    for (const std::string& name : library.module_names()) {
      const kcore::Attributes& attributes = library.find(name)->attributes;
      if (!attributes.has("internal") && !attributes.has("unsupported")) add(name, Mention::Kind::Module, "built in");
    }
  }

  void add_cells() {
    const bool is_closed = kparse::peek(result_.replaced.file->text(), result_.replaced.end) == '>';
    for (const kcore::CellDeclaration& cell : definition_.configuration.cells) {
      if (cell.name == "generatedTop") continue;
      add(cell.name, Mention::Kind::Cell, cell.initial ? definition_.signature.name(cell.content_sort) : "cells",
          is_closed ? "" : ">");
    }
  }

  void add_sorts() {
    for (const char* name : {"K", "KItem", "KResult"}) add(name, Mention::Kind::Sort, "built in");
    for (const kcore::Module& module : definition_.modules) {
      for (const kcore::SortDeclaration& declaration : module.sorts) {
        const std::string& name = definition_.signature.name(declaration.sort);
        if (!name.starts_with('#')) add(name, Mention::Kind::Sort, module.name);
      }
    }
  }

  void add_attributes(Place place) {
    for (const std::string& name : kparse::load::meaningful_attributes(place)) add(name, Mention::Kind::Attribute);
  }

  void add_words_of_rules() {
    for (size_t index = 1; index < sentence_.size(); ++index) {
      const std::string word(sentence_[index].text());
      if (kparse::is_upper(word[0]) && !definition_.signature.find_sort(word) &&
          kparse::peek(before_, sentence_[index].end) != '(')
        add(word, Mention::Kind::Variable);
    }
    add("requires", Mention::Kind::Keyword);
    for (const kcore::Production& production : definition_.productions) {
      for (const kcore::ProductionItem& item : production.items) {
        if (item.kind != kcore::ProductionItem::Kind::Terminal || !kparse::is_letter(item.text[0])) continue;
        add(item.text, production.attributes.has("function") ? Mention::Kind::Function : Mention::Kind::Construct,
            kparse::one_line(production.span.text(), kDetailWidth));
      }
    }
  }

  static constexpr size_t kDetailWidth = 60;

  const kcore::Definition& definition_;
  std::string_view before_;     // up to the word that is being typed
  std::vector<Span> sentence_;  // its tokens so far
  std::set<std::string> labels_;
  Completions result_;
};

}  // namespace

Completions completions_at(Analysis& analysis, const kcore::SourceFile& file, uint32_t offset) {
  return Completer(analysis.definition(), file, offset).find();
}

}  // namespace krun
