// KAST as text:  `_+_`(#token("1","Int"),f(.KList))~>.K
#include <fmt/core.h>

#include "kcore/builtins/literals.hpp"
#include "kcore/model/diagnostic.hpp"
#include "kcore/term/sequence.hpp"
#include "kparse/inner/characters.hpp"
#include "krun/tools/kast/labelled_terms.hpp"

namespace krun {
namespace {

class KastTextReader {
 public:
  KastTextReader(const kcore::Definition& definition, const kcore::SourceFile& file)
      : terms_(definition), file_(file), text_(file.text()) {}

  kcore::Term read() {
    std::vector<OpenLabel> open(1);
    while (true) {
      if (kcore::Term leaf = take_leaf()) {
        open.back().items.push_back(std::move(leaf));
      } else {
        open.push_back(take_label());
        if (!take(".KList") && !take(".::KList") && !is_at(")")) continue;
      }
      // After an item comes another item, another argument, or the end of some labels.
      while (!take("~>")) {
        OpenLabel& inner = open.back();
        if (!inner.items.empty()) inner.arguments.push_back(kcore::make_sequence(std::exchange(inner.items, {})));
        if (open.size() == 1) return at_end(std::move(inner.arguments[0]));
        if (take(",")) break;
        expect(")");
        kcore::Term term = terms_.apply(inner.label, inner.arguments, inner.place);
        open.pop_back();
        open.back().items.push_back(std::move(term));
      }
    }
  }

 private:
  struct OpenLabel {
    std::string label;
    kcore::Span place;
    std::vector<kcore::Term> arguments;
    std::vector<kcore::Term> items;  // of the argument that is being read
  };

  kcore::Span since(size_t begin) const { return {&file_, static_cast<uint32_t>(begin), static_cast<uint32_t>(at_)}; }
  [[noreturn]] void fail(std::string_view wanted) const {
    throw kcore::Error(since(at_), fmt::format("expected {} in this KAST", wanted));
  }

  bool is_at(std::string_view word) {
    at_ = kparse::skip_while(text_, at_, kparse::is_space);
    return text_.substr(at_).starts_with(word);
  }

  bool take(std::string_view word) {
    if (!is_at(word)) return false;
    at_ += word.size();
    return true;
  }

  void expect(std::string_view word) {
    if (!take(word)) fail(fmt::format("`{}`", word));
  }

  kcore::Term at_end(kcore::Term whole) const {
    if (at_ != text_.size()) fail("the end");
    return whole;
  }

  std::string take_string() {
    const size_t end = is_at("\"") ? kparse::quotation_end(text_, at_) : at_;
    const auto value = end == at_ ? std::nullopt : kcore::parse_string_literal(text_.substr(at_, end - at_));
    if (!value) fail("a string");
    at_ = end;
    return std::string(value->bytes());
  }

  // No term if a label comes next.
  kcore::Term take_leaf() {
    if (take(".K") || take(".::K")) return kcore::empty_sequence();
    const size_t begin = at_;
    if (!take("#token(")) return {};
    const std::string text = take_string();
    expect(",");
    const std::string sort = take_string();
    expect(")");
    return terms_.token(text, sort, since(begin));
  }

  OpenLabel take_label() {
    const size_t begin = at_;
    OpenLabel open;
    if (take("`")) {
      for (; at_ < text_.size() && text_[at_] != '`'; ++at_) {
        if (text_[at_] == '\\' && at_ + 1 < text_.size()) ++at_;
        open.label += text_[at_];
      }
      expect("`");
    } else {
      at_ = kparse::skip_while(text_, at_ + (kparse::peek(text_, at_) == '#'), kparse::is_alphanumeric);
      open.label = text_.substr(begin, at_ - begin);
    }
    if (open.label.empty()) fail("a label or #token");
    open.place = since(begin);
    // The arguments settle a label's sort parameters.
    if (is_at("{")) at_ = kparse::skip_while(text_, at_, [](char character) { return character != '('; });
    expect("(");
    return open;
  }

  LabelledTerms terms_;
  const kcore::SourceFile& file_;
  std::string_view text_;
  size_t at_ = 0;
};

}  // namespace

kcore::Term read_kast(const kcore::Definition& definition, const kcore::SourceFile& file) {
  return KastTextReader(definition, file).read();
}

}  // namespace krun
