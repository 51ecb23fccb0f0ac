// The slips that leave a declaration well formed, and so show only where it is used.
#include <fmt/core.h>

#include <algorithm>

#include "kparse/blame/blame.hpp"
#include "kparse/inner/characters.hpp"
#include "kparse/outer/rough_tokens.hpp"
#include "kparse/text/spelling.hpp"
#include "krun/tools/fix/token_edits.hpp"

namespace krun {
namespace {

using kcore::Certainty;
using kcore::ProductionItem;
using kcore::Span;

class DistantSlips {
 public:
  DistantSlips(const kcore::Definition& definition, const kcore::Diagnostics& all)
      : definition_(definition), all_(all) {
    for (const kcore::Module& module : definition.modules) {
      if (!module.in_prelude && module.span && std::ranges::count(files_, module.span.file) == 0)
        files_.push_back(module.span.file);
    }
    for (const kcore::UnreadRule& unread : definition.unread_rules) {
      if (unread.reason != kcore::UnreadRule::Reason::Faulty) continue;
      ++faulty_rules_;
      std::ranges::copy(kparse::outer::rough_tokens(unread.rule.text), std::back_inserter(tokens_of_faulty_rules_));
    }
  }

  Candidates find(const kcore::Diagnostic& error) {
    for (const kcore::Fix& guess : error.guesses) reverse(guess);
    if (tokens_of_faulty_rules_.empty()) return std::move(candidates_);
    unexpected_words_ = unexpected_words();
    for (const kcore::Production* production : kparse::unused_productions(definition_, all_)) mend(*production);
    respell_lone_sorts();
    return std::move(candidates_);
  }

 private:
  using Kind = Candidate::Kind;
  using Place = Candidate::Place;

  // Comments and labels count too: they show how the author spells it.
  std::vector<Span> places_of(std::string_view word) const {
    std::vector<Span> places;
    const auto continues = [](char c) { return kparse::is_word_character(c) || c == '-'; };
    for (const kcore::SourceFile* file : files_) {
      const std::string_view text = file->text();
      for (size_t at = 0; (at = text.find(word, at)) != std::string_view::npos; ++at) {
        if (!continues(kparse::peek(text, at - 1)) && !continues(kparse::peek(text, at + word.size())))
          places.push_back(span_in(*file, text.substr(at, word.size())));
      }
    }
    return places;
  }

  void respell(Kind kind, Span declared, const std::string& meant, bool is_likelier) {
    kcore::Fix fix(declared, meant);
    candidates_.push_back({std::move(fix), kind,
                           fmt::format("this is spelt `{}` here, but `{}` where it is used", declared.text(), meant), 0,
                           is_likelier ? Place::SuspectDeclaration : Place::Declaration});
  }

  // Where a name is nearly one that stands only in its declaration, that may be the misspelt one.
  void reverse(const kcore::Fix& guess) {
    const kcore::Edit& edit = guess.edits[0];
    const auto file = std::ranges::find(files_, edit.path, &kcore::SourceFile::path);
    if (file == files_.end() || edit.text.empty() || !kparse::is_letter(edit.text[0])) return;
    const std::string written(Span{*file, (*file)->offset(edit.begin), (*file)->offset(edit.end)}.text());
    const std::vector<Span> declared = places_of(edit.text);
    if (declared.size() != 1 || kparse::nearest_name(written, {edit.text}).empty()) return;
    respell(Kind::Recognised, declared[0], written, places_of(written).size() > 1);
  }

  void respell_lone_sorts() {
    std::vector<std::string> names;
    for (uint32_t sort = 0; sort < definition_.signature.sort_count(); ++sort)
      names.push_back(definition_.signature.name(kcore::SortId{sort}));
    for (const kcore::Module& module : definition_.modules) {
      for (const kcore::SortDeclaration& sort : module.sorts) {
        const std::string near = module.in_prelude ? "" : kparse::nearest_name(sort.span.text(), names);
        if (!near.empty() && places_of(sort.span.text()).size() == 1) respell(Kind::Omission, sort.span, near, true);
      }
    }
  }

  bool is_terminal(std::string_view word) const {
    return std::ranges::any_of(definition_.productions, [&](const kcore::Production& production) {
      return std::ranges::any_of(production.items, [&](const ProductionItem& item) {
        return item.kind == ProductionItem::Kind::Terminal && item.text == word;
      });
    });
  }

  // The tokens at which the errors are, as far as they could be terminals of the language.
  std::vector<std::string> unexpected_words() const {
    std::vector<std::string> words;
    for (const Span token : tokens_of_faulty_rules_) {
      const auto is_at_token = [&](const kcore::Diagnostic& one) {
        return one.is_within({token.file, token.begin, token.end - 1});
      };
      const bool is_unexpected = std::ranges::any_of(all_, [&](const kcore::Diagnostic& one) {
        return is_at_token(one) || std::ranges::any_of(one.notes, is_at_token);
      });
      const std::string word(token.text());
      const bool is_notation =
          is_among(word, {"=>", "~>", "...", "_", "requires", "|->", ":", ">", "(", ")", "[", "]"}) ||
          !kparse::outer::cell_of_tag(word).empty();
      const bool is_name = kparse::is_upper(word[0]) || kparse::is_digit(word[0]) || word[0] == '"';
      if (is_unexpected && !is_notation && !is_name && std::ranges::count(words, word) == 0) words.push_back(word);
    }
    return words;
  }

  void mend(const kcore::Production& production) {
    const bool has_terminal =
        std::ranges::count(production.items, ProductionItem::Kind::Terminal, &ProductionItem::kind) > 0;
    const bool is_in_faulty_rule = std::ranges::all_of(production.items, [&](const ProductionItem& item) {
      return item.kind != ProductionItem::Kind::Terminal ||
             kparse::outer::has_token(tokens_of_faulty_rules_, item.text);
    });
    if (!is_in_faulty_rule) return;
    TokenEdits edits(production.span, production.span.begin);
    // With one rule at fault, a repeated sort is as likely an argument that the rule lacks.
    if (!has_terminal || faulty_rules_ > 1 || repeats_terminal(production)) edits.undo_repeats();
    for (size_t index = 1; index < edits.size() && !production.call_syntax && (!has_terminal || edits.size() == 2);
         ++index)
      edits.prepend(Kind::Omission, index, "|", Certainty::Likely);
    for (const std::string& word : unexpected_words_) insert_terminal(production, word, edits);
    for (Candidate& candidate : edits.take()) {
      // A change to the language is for its author to confirm, and an edit of the rule comes first.
      candidate.fix.is_certain = false;
      candidate.place = candidate.kind == Kind::Recognised ? Place::SuspectDeclaration : Place::Declaration;
      candidates_.push_back(std::move(candidate));
    }
  }

  static bool repeats_terminal(const kcore::Production& production) {
    return std::ranges::adjacent_find(production.items, [](const ProductionItem& one, const ProductionItem& next) {
             return one.kind == ProductionItem::Kind::Terminal && next.kind == one.kind && one.text == next.text;
           }) != production.items.end();
  }

  void insert_terminal(const kcore::Production& production, const std::string& word, TokenEdits& edits) const {
    if (production.call_syntax || is_terminal(word)) return;
    if (edits[0] == "(" && kparse::is_letter(word[0])) {
      edits.add(Kind::Recognised, {production.span.at_begin(), word}, Certainty::Likely,
                fmt::format("the name `{}` is missing here", word));
      return;
    }
    edits.prepend(Kind::Omission, 0, '"' + word + '"', Certainty::Likely);
    for (size_t index = 0; index < edits.size(); ++index)
      edits.append(Kind::Omission, index, '"' + word + '"', Certainty::Likely);
  }

  const kcore::Definition& definition_;
  const kcore::Diagnostics& all_;
  std::vector<const kcore::SourceFile*> files_;
  size_t faulty_rules_ = 0;
  std::vector<Span> tokens_of_faulty_rules_;
  std::vector<std::string> unexpected_words_;
  Candidates candidates_;
};

}  // namespace

Candidates candidates_elsewhere(const kcore::Definition& definition, const kcore::Diagnostics& all,
                                const kcore::Diagnostic& error) {
  return DistantSlips(definition, all).find(error);
}

}  // namespace krun
