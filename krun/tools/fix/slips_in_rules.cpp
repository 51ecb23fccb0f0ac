// The slips that people make in a rule. No candidate removes a name, or invents one: that would load, and be wrong.
#include <fmt/core.h>

#include <algorithm>
#include <set>

#include "kparse/inner/characters.hpp"
#include "kparse/inner/errors/hints.hpp"
#include "kparse/inner/errors/wording.hpp"
#include "kparse/outer/rough_tokens.hpp"
#include "kparse/text/spelling.hpp"
#include "kparse/text/text.hpp"
#include "krun/tools/fix/token_edits.hpp"

namespace krun {
namespace {

using kcore::Certainty;
using kcore::MessageCode;
using kcore::ProductionItem;

struct Confusion {
  std::vector<std::string_view> written;
  std::vector<std::string> meant;
};

const std::vector<Confusion>& confusions() {
  static const std::vector<Confusion> all{
      {{"=", "->", "-->", "==>", ">=", "<=", "=>>", ">"}, {"=>"}},
      {{"->", "|-", "|>", "<-", "|=>"}, {"|->"}},
      {{"|->", "->", ":=", "<=", "="}, {"<-"}},
      {{"->", "-->", "~", "~~>", "~>>"}, {"~>"}},
      {{"..", "....", "....."}, {"..."}},
      {{"if", "where", "provided", "require", "when"}, {"requires"}},
      {{"==Int", "==Bool", "==String", "==Map", "==List", "==Set"}, {"==K"}},
      {{"=/=Int", "=/=Bool", "=/=String"}, {"=/=K"}},
      {{"+Int"}, {"+String"}},
      {{"ListItem"}, {"SetItem"}},
      {{"SetItem"}, {"ListItem"}},
      {{".", ".K", ".Map", ".List", ".Set", ".Bag"}, {".K", ".Map", ".List", ".Set", ".Bag"}}};
  return all;
}

bool is_variable_name(std::string_view token) { return !token.empty() && kparse::is_upper(token[0]); }

class RuleSlips {
 public:
  RuleSlips(const kcore::Definition& definition, kcore::Span text, const kcore::Diagnostic& error)
      : definition_(definition), code_(error.code), edits_(text, text.file->offset(error.begin)) {
    for (const kcore::Production& production : definition.productions) {
      for (const ProductionItem& item : production.items) {
        if (item.kind == ProductionItem::Kind::Terminal) terminals_.insert(item.text);
      }
    }
  }

  Candidates find() {
    if (code_ == MessageCode::UnboundVariable) {
      rename_unbound_variable();
      return edits_.take();
    }
    edits_.undo_repeats();
    edits_.undo_splits();
    for (size_t index = 0; index < edits_.size(); ++index) {
      replace_confused(index);
      replace_tag(index);
      respell_operator(index);
      if (edits_[index] != "=>") continue;
      bracket_rewrite(index);
      fill_right_side(index);
    }
    respell_near_error();
    close_up_casts();
    remove_stray_mark();
    insert_closers();
    // Two readings stay two, whatever mark is put between their parts.
    if (code_ != MessageCode::Ambiguous) insert_marks();
    return edits_.take();
  }

 private:
  using Kind = Candidate::Kind;

  void rename_unbound_variable() {
    const size_t error = edits_.at_error();
    const std::string_view unbound = edits_[error];
    if (!is_variable_name(unbound)) return;
    for (size_t index = 0; index < edits_.size(); ++index) {
      const std::string name(edits_[index]);
      const bool is_named = is_variable_name(name) && edits_[index - 1] != ":" && !terminals_.contains(name);
      if (!is_named || name == unbound) continue;
      const bool differs_in_end = (name.starts_with(unbound) && name.size() == unbound.size() + 1) ||
                                  unbound.substr(0, unbound.size() - 1) == name;
      const bool is_near = !kparse::nearest_name(unbound, {name}).empty();
      if (edits_.count(name) > 1) {
        if (is_near || differs_in_end) edits_.add(Kind::Omission, renaming(unbound, name), Certainty::Likely);
        continue;
      }
      // Either may take the other's name. The one that the rest of the file has is the right one.
      const Kind kind = is_near || differs_in_end ? Kind::Typing : Kind::Omission;
      const Certainty certainty = is_near && !kparse::is_digit(name.back()) ? Certainty::Certain : Certainty::Likely;
      if (kind == Kind::Typing && uses_in_file(unbound) > uses_in_file(name)) {
        edits_.add(kind, renaming(name, std::string(unbound)), certainty,
                   fmt::format("the variable {} is spelt {} in the rest of its rule", name, unbound));
      } else {
        edits_.add(kind, renaming(unbound, name), certainty);
      }
    }
    if (const std::string lower = kparse::lower_case(unbound); terminals_.contains(lower))
      edits_.add(Kind::Typing, renaming(unbound, lower), Certainty::Certain);
  }

  size_t uses_in_file(std::string_view name) const {
    return std::ranges::count(kparse::outer::rough_tokens(whole(*edits_.token(0).file)), name, &kcore::Span::text);
  }

  kcore::Fix renaming(std::string_view name, const std::string& other) const {
    kcore::Fix fix(fmt::format("write `{}` for `{}`", other, name), {});
    for (size_t index = 0; index < edits_.size(); ++index) {
      if (edits_[index] == name) fix.edits.emplace_back(edits_.token(index), other);
    }
    return fix;
  }

  void replace_confused(size_t index) {
    for (const Confusion& confusion : confusions()) {
      if (std::ranges::count(confusion.written, edits_[index]) == 0) continue;
      for (const std::string& meant : confusion.meant) edits_.replace(Kind::Typing, index, meant, Certainty::Certain);
    }
    // Nobody computes on a left side.
    bool is_after_arrow = false;
    for (size_t before = 0; before < index; ++before) is_after_arrow |= edits_[before] == "=>";
    if (!is_after_arrow) return;
    const std::string_view stem = kparse::builtin_stem(edits_[index]);
    for (const char* sort : {"Int", "Bool", "String", "K"}) {
      const std::string builtin = fmt::format("{}{}", stem, sort);
      if (!stem.empty() && terminals_.contains(builtin))
        edits_.replace(Kind::Typing, index, builtin, Certainty::Certain);
    }
  }

  // The partner of a tag that has none.
  std::set<std::string> missing_tags() const {
    std::set<std::string> missing;
    for (size_t index = 0; index < edits_.size(); ++index) {
      const std::string_view cell = kparse::outer::cell_of_tag(edits_[index]);
      const std::string partner = fmt::format("<{}{}>", edits_[index].starts_with("</") ? "" : "/", cell);
      if (!cell.empty() && edits_.count(partner) < edits_.count(edits_[index])) missing.insert(partner);
    }
    return missing;
  }

  void replace_tag(size_t index) {
    if (kparse::outer::cell_of_tag(edits_[index]).empty()) return;
    for (const std::string& tag : missing_tags()) edits_.replace(Kind::Typing, index, tag, Certainty::Certain);
  }

  void bracket_rewrite(size_t arrow) {
    constexpr size_t kWidestSide = 6;
    const auto is_edge = [&](size_t index) {
      return index >= edits_.size() || edits_[index] == "..." || !kparse::outer::cell_of_tag(edits_[index]).empty();
    };
    for (size_t first = arrow - 1; arrow - first <= kWidestSide && !is_edge(first); --first) {
      for (size_t last = arrow + 1; last - arrow <= kWidestSide && !is_edge(last); ++last) {
        const kcore::Span rewrite{edits_.token(first).file, edits_.token(first).begin, edits_.token(last).end};
        kcore::Fix fix = kparse::bracketing(rewrite);
        fix.title = "put the rewrite in brackets, since `=>` binds loosest: " + fix.title;
        edits_.add(last - first == 2 ? Kind::Omission : Kind::Rare, std::move(fix), Certainty::Likely);
      }
    }
  }

  void fill_right_side(size_t arrow) {
    if (!is_among(edits_[arrow + 1], {"", "...", ")", "requires"}) && !edits_[arrow + 1].starts_with("</")) return;
    for (const char* nothing : {".K", ".Map", ".List", ".Set", ".Bag"})
      edits_.append(nothing[1] == 'K' ? Kind::Typing : Kind::Omission, arrow, nothing, Certainty::Likely);
  }

  void respell_near_error() {
    constexpr size_t kReach = 3;
    const std::vector<std::string> words(terminals_.begin(), terminals_.end());
    for (size_t index = std::max(edits_.at_error(), kReach) - kReach;
         index < std::min(edits_.at_error() + kReach, edits_.size()); ++index) {
      const std::string word(edits_[index]);
      if (word.size() < 3 || word[0] == '"' || terminals_.contains(word) || edits_.count(word) > 1 ||
          edits_[index - 1] == ":")
        continue;
      if (const std::string near = kparse::nearest_name(word, words);
          !near.empty() && kparse::outer::cell_of_tag(word).empty())
        edits_.replace(
            Kind::Typing, index, near,
            kparse::is_letter(word.back()) && !is_variable_name(word) ? Certainty::Certain : Certainty::Likely);
    }
  }

  // `+Itn` and `+Integer` are read as `+` and a variable.
  void respell_operator(size_t index) {
    const std::string mark(edits_[index]);
    const std::string_view name = edits_[index + 1];
    if (name.size() < 3 || !kparse::is_operator_character(mark.back()) || edits_.count(name) > 1) return;
    const kcore::Span written{edits_.token(index).file, edits_.token(index).begin, edits_.token(index + 1).end};
    if (written.text().size() > mark.size() + name.size()) return;
    for (const std::string sort : {"Int", "Bool", "String", "Float", "Map", "Set", "List"}) {
      const bool is_near = name.starts_with(sort) || !kparse::nearest_name(name, {sort}).empty();
      if (!is_near || !terminals_.contains(mark + sort)) continue;
      Candidate& candidate = edits_.add(Kind::Recognised, {written, mark + sort}, Certainty::Certain,
                                        fmt::format("there is no operator `{}`", written.text()));
      candidate.replaces_error_on_its_line = true;
    }
  }

  void close_up_casts() {
    kcore::Fix fix("write each sort without spaces, as in `X:Int`", {});
    for (size_t index = 1; index + 1 < edits_.size(); ++index) {
      const kcore::Span colon{edits_.token(index).file, edits_.token(index - 1).end, edits_.token(index + 1).begin};
      const bool is_cast = edits_[index] == ":" && definition_.signature.find_sort(edits_[index + 1]);
      if (is_cast && kparse::trimmed(colon.text()) == ":" && colon.text().back() != ':')
        fix.edits.emplace_back(colon, ":");
    }
    if (!fix.edits.empty()) edits_.add(Kind::Recognised, std::move(fix), Certainty::Certain);
  }

  void remove_stray_mark() {
    for (const size_t index : {edits_.at_error(), edits_.at_error() - 1}) {
      const bool is_stop = is_among(edits_[index], {";", ",", "."});
      const bool is_lone_closer = edits_[index].starts_with("</") || is_among(edits_[index], {")", "]", "}"});
      const Certainty certainty = is_stop && index + 1 == edits_.size() ? Certainty::Certain : Certainty::Likely;
      if (is_stop || is_lone_closer) edits_.remove(Kind::Omission, index, certainty);
    }
  }

  void insert_everywhere(Kind kind, const std::string& text, Certainty certainty) {
    const bool opens = is_among(text, {"(", "[", "{"}) || (!kparse::outer::cell_of_tag(text).empty() && text[1] != '/');
    for (size_t index = 0; index < edits_.size(); ++index) {
      if (opens) edits_.prepend(kind, index, text, certainty);
      if (!opens) edits_.append(kind, index, text, certainty);
    }
  }

  void insert_closers() {
    for (const std::string& tag : missing_tags())
      insert_everywhere(Kind::Omission, tag, tag[1] == '/' ? Certainty::Certain : Certainty::Likely);
    for (const auto& [open, close] : {std::pair("(", ")"), std::pair("[", "]"), std::pair("{", "}")}) {
      if (edits_.count(open) == edits_.count(close)) continue;
      insert_everywhere(Kind::Omission, edits_.count(open) > edits_.count(close) ? close : open, Certainty::Certain);
    }
  }

  // The terminals that belong with those that the rule has, and K's own marks.
  void insert_marks() {
    std::set<std::string> marks{","};
    if (edits_.count("=>") == 0) marks.insert("=>");
    if (edits_.count("[") > 0) marks.insert("<-");
    for (const kcore::Production& production : definition_.productions) {
      if (production.module == kcore::ModuleId::None || definition_.modules[production.module].in_prelude) continue;
      const auto is_in_rule = [&](const ProductionItem& item) {
        return item.kind == ProductionItem::Kind::Terminal && !is_among(item.text, {"(", ")", ","}) &&
               edits_.count(item.text) > 0;
      };
      if (std::ranges::none_of(production.items, is_in_rule)) continue;
      for (const ProductionItem& item : std::span(production.items).subspan(1)) {
        if (item.kind == ProductionItem::Kind::Terminal && item.text.find_first_of("()[]{}.") == std::string::npos &&
            !item.text.empty())
          marks.insert(item.text);
      }
    }
    for (const std::string& mark : marks)
      insert_everywhere(
          Kind::Omission, mark,
          is_among(mark, {";", "=>"}) || kparse::is_letter(mark[0]) ? Certainty::Certain : Certainty::Likely);
    for (const char* mark : {"...", "=>", "requires"}) insert_everywhere(Kind::Rare, mark, Certainty::Likely);
    insert_colon_of_cast();
  }

  void insert_colon_of_cast() {
    for (size_t index = 1; index < edits_.size(); ++index) {
      if (!(is_variable_name(edits_[index - 1]) || edits_[index - 1] == "_") ||
          !definition_.signature.find_sort(edits_[index]))
        continue;
      const kcore::Span both{edits_.token(index).file, edits_.token(index - 1).begin, edits_.token(index).end};
      edits_.add(Kind::Typing, {both, fmt::format("{}:{}", edits_[index - 1], edits_[index])}, Certainty::Likely);
    }
  }

  const kcore::Definition& definition_;
  MessageCode code_;
  TokenEdits edits_;
  std::set<std::string> terminals_;
};

}  // namespace

Candidates candidates_in_rule(const kcore::Definition& definition, kcore::Span text, const kcore::Diagnostic& error) {
  return RuleSlips(definition, text, error).find();
}

}  // namespace krun
