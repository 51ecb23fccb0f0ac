#include "kparse/kmaude/term_parser.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "kparse/kmaude/words.hpp"

namespace kparse::kmaude {
namespace {

// These bound the depth of the recursion and the time.
constexpr size_t kMaxWords = 600;
constexpr size_t kMaxAttempts = 2'000'000;

struct Range {
  size_t begin;
  size_t end;
  auto operator<=>(const Range&) const = default;  // NOLINT(modernize-use-nullptr): it misreads <=>
};

// The first way to read some words, and the place within them that has a second.
struct Reading {
  NodePointer node;
  Span ambiguity;

  void add(const Reading& other) {
    if (!node) {
      *this = other;
    } else if (other.node) {
      ambiguity = node->span;
    }
  }
};

// Top-down from the wanted sort, remembering each answer. An argument is always whole brackets, which leaves few ways
// to cut a term.
class TermParser {
 public:
  TermParser(const Language& language, std::vector<Word> words) : language_(language), words_(std::move(words)) {
    const auto occurs = [&](const std::string& piece) {
      return piece == "_" ||
             std::any_of(words_.begin(), words_.end(), [&](const Word& word) { return word.text == piece; });
    };
    for (const Operator& one : language.operators) {
      if (std::all_of(one.pieces.begin(), one.pieces.end(), occurs)) operators_.push_back(&one);
    }
  }

  NodePointer run(const std::vector<Sort>& sorts) {
    Reading reading;
    for (const Sort& sort : sorts) reading.add(parse({0, words_.size()}, sort, kLoosest));
    if (!reading.node) throw explanation(sorts.front());
    if (!reading.ambiguity) return reading.node;
    throw kcore::Error(reading.ambiguity,
                       "this term can be read in two ways; add parentheses, or give its operators 'prec' and 'gather'");
  }

 private:
  Span span(Range range) const {
    return {words_[range.begin].span.file, words_[range.begin].span.begin, words_[range.end - 1].span.end};
  }

  Reading leaf(Node node, Range range) const {
    node.span = span(range);
    return {std::make_shared<Node>(std::move(node))};
  }

  Reading parse(Range range, const Sort& wanted, int limit) {
    const auto [entry, is_new] = known_.try_emplace({range, wanted, limit});
    if (!is_new || limit < 0) return entry->second;
    Reading reading = parse_atom(range, wanted);
    for (const Operator* one : operators_) {
      if (one->precedence > limit || !may_give(*one, wanted)) continue;
      if (one->pieces.back() != "_" && one->pieces.back() != words_[range.end - 1].text) continue;
      Node partial{.operation = one, .sort = one->result == "?Wanted" ? wanted : one->result, .span = span(range)};
      match(partial, 0, range, wanted, {}, reading);
    }
    const Collection collection = collection_of(wanted);
    if (!reading.node && (collection == Collection::List || collection == Collection::Set)) {
      reading = parse(range, element_of(wanted), limit);
      if (reading.node)
        reading.node = leaf({.kind = Node::Kind::Item, .sort = wanted, .children = {reading.node}}, range).node;
    }
    return entry->second = reading;
  }

  bool may_give(const Operator& one, const Sort& wanted) const {
    if (one.result != "?Wanted") return language_.sorts.fits(one.result, wanted);
    const Collection collection = wanted == "?Top" ? Collection::Bag : collection_of(wanted);
    if (one.meaning == Operator::Meaning::List) return collection == Collection::List;
    if (one.meaning == Operator::Meaning::Soup) return collection != Collection::List && collection != Collection::None;
    return !wanted.starts_with('?') || wanted == "?Top" || wanted == "?Any" || wanted == "?Condition";
  }

  // Matches the operator's pieces from `piece` on against `rest`, and adds each complete match to `found`.
  void match(Node& partial, size_t piece, Range rest, const Sort& wanted, Span ambiguity, Reading& found) {
    const Operator& one = *partial.operation;
    for (; piece < one.pieces.size() && one.pieces[piece] != "_"; ++piece, ++rest.begin) {
      if (rest.begin == rest.end || words_[rest.begin].text != one.pieces[piece]) return;
    }
    if (piece == one.pieces.size()) {
      if (rest.begin == rest.end) found.add({finished(partial), ambiguity});
      return;
    }
    const size_t index = partial.children.size();
    Sort sort = one.arguments[index];
    if (sort == "?Wanted") sort = one.meaning == Operator::Meaning::Soup && wanted == "?Top" ? "Bag" : wanted;
    if (sort == "?Same") sort = language_.sorts.kind_of(partial.children.back()->sort);
    const bool is_last = piece + 1 == one.pieces.size();
    for (size_t end = rest.begin; end < rest.end && !closes(words_[end].text);) {
      if (++attempts_ > kMaxAttempts)
        throw kcore::Error(span({0, words_.size()}), "this term has too many readings to try; add parentheses");
      end = words_[end].end;
      if (is_last ? end != rest.end : end >= rest.end) continue;
      if (!is_last && one.pieces[piece + 1] != "_" && one.pieces[piece + 1] != words_[end].text) continue;
      const Reading argument = parse({rest.begin, end}, sort, one.limits[index]);
      if (!argument.node) continue;
      partial.children.push_back(argument.node);
      match(partial, piece + 1, {end, rest.end}, wanted, ambiguity ? ambiguity : argument.ambiguity, found);
      partial.children.pop_back();
    }
  }

  static bool closes(std::string_view word) { return bracket_step(word) < 0; }

  // Where any sort is wanted, an operator that has the wanted sort takes its argument's.
  static NodePointer finished(Node node) {
    if (node.operation->result == "?Wanted" && node.sort.starts_with('?')) {
      node.sort = node.children.empty() ? "Bag" : node.children[node.means(Operator::Meaning::Choice) ? 1 : 0]->sort;
    }
    return std::make_shared<Node>(std::move(node));
  }

  Reading parse_atom(Range range, const Sort& wanted) {
    const Word& first = words_[range.begin];
    if (first.end != range.end) return {};
    if (range.end - range.begin > 1) return language_.sorts.fits("Bag", wanted) ? parse_cell(range) : Reading();
    if (first.atom) return {language_.sorts.fits(first.atom->sort, wanted) ? first.atom : nullptr};
    const Sort sort = wanted == "?Any" || wanted == "?Top" ? "K" : wanted;
    if (first.text == "_" && !sort.starts_with('?'))
      return leaf({.kind = Node::Kind::Variable, .name = "_", .sort = sort}, range);
    const bool can_be_empty = sort == "K" || collection_of(sort) != Collection::None;
    return first.text == "." && can_be_empty ? leaf({.kind = Node::Kind::Dot, .sort = sort}, range) : Reading();
  }

  // The words between a cell's tags and its `...`.
  Range content_of(Range cell) const {
    Range content{cell.begin + 1, cell.end - 1};
    if (words_[content.begin].text == "...") ++content.begin;
    if (content.begin < content.end && words_[content.end - 1].text == "...") --content.end;
    return content;
  }

  Reading parse_cell(Range range) {
    const auto label = language_.cells.find(tag_name(words_[range.begin].text));
    if (label == language_.cells.end()) return {};
    const Range content = content_of(range);
    Node cell{.kind = Node::Kind::Cell,
              .name = label->first,
              .sort = "Bag",
              .open_left = content.begin != range.begin + 1,
              .open_right = content.end != range.end - 1,
              .is_repeated = words_[range.begin].text.ends_with("*>")};
    if (content.begin == content.end) return cell.open_left ? leaf(std::move(cell), range) : Reading();
    const Reading inside = parse(content, label->second.content, kLoosest);
    if (!inside.node) return {};
    cell.children = {inside.node};
    return {leaf(std::move(cell), range).node, inside.ambiguity};
  }

  // Blames the first innermost cell whose content is no term, or else the whole.
  kcore::Error explanation(const Sort& statement) {
    constexpr std::string_view kCauses =
        "check the sorts of its variables, and add parentheses where precedences forbid it";
    std::optional<Range> faulty;
    for (size_t index = 0; index < words_.size() && (!faulty || index < faulty->end); ++index) {
      const Range range{index, words_[index].end};
      if (range.end - index > 1 && !tag_name(words_[index].text).empty() && !parse_cell(range).node) faulty = range;
    }
    if (faulty) {
      const std::string_view name = tag_name(words_[faulty->begin].text);
      const Range content = content_of(*faulty);
      const Sort& sort = language_.cells.find(name)->second.content;
      return {span(content.begin < content.end ? content : *faulty),
              fmt::format("<{}> holds {}, and this cannot be read as such: {}", name,
                          sort == "Bag" ? "cells" : "a term of sort " + sort, kCauses)};
    }
    const char* form = statement.ends_with("Equation") ? "'TERM = TERM'"
                       : statement.ends_with("Rule")   ? "'TERM => TERM'"
                                                       : "a term";
    return {span({0, words_.size()}), fmt::format("this cannot be read as {}: {}", form, kCauses)};
  }

  const Language& language_;
  std::vector<Word> words_;
  std::vector<const Operator*> operators_;  // those whose tokens all occur
  std::map<std::tuple<Range, Sort, int>, Reading> known_;
  size_t attempts_ = 0;
};

}  // namespace

const Node& bare(const Node& node) { return node.means(Operator::Meaning::Itself) ? bare(*node.children[0]) : node; }

NodePointer parse_term(const Language& language, const Variables& variables, Tokens tokens,
                       const std::vector<Sort>& sorts) {
  if (tokens.size() > kMaxWords)
    throw kcore::Error(tokens[kMaxWords], fmt::format("a statement may have at most {} tokens", kMaxWords));
  return TermParser(language, read_words(language, variables, tokens)).run(sorts);
}

}  // namespace kparse::kmaude
